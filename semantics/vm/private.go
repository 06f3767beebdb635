package vm

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/musketlang/musket/semantics/bytecode"
)

// A small array that a task of a pool has made is private until the task writes it to a
// shared cell, or forks. A private array has no name and no cells: its contents are part
// of the task's node. So tasks that each make their own array still have the same nodes.
// When one is published, all the private arrays of its task get names, and cells.
//
// The running task's are in interpreter.private: each array, followed by its contents.
// An array there is a stand-in, which is told by its task being NoTask.
const (
	privateArrays = 4 // of one task
	privateLength = 8
)

// become makes the task at a node the running one.
func (g *Graph) become(id NodeID) {
	n := &g.nodes[id]
	g.task, g.owner, g.pool, g.private = n.task, n.Owner, n.pool, g.private[:0]
	if n.hasPrivate {
		fields := g.objectOf(id).fields()
		g.private = append(g.private, g.object(fields[len(fields)-1]).fields()...)
	}
}

// eachPrivate lists the private arrays among some words, with their contents.
func (g *Graph) eachPrivate(words []Value) iter.Seq2[Value, []Value] {
	return func(yield func(Value, []Value) bool) {
		for len(words) > 0 {
			end := 1 + int(g.array(words[0]).length)
			if !yield(words[0], words[1:end]) {
				return
			}
			words = words[end:]
		}
	}
}

// allocatePrivately does the instruction at pc if it is an alloc of an array that can be private.
func (g *Graph) allocatePrivately(pc, base int) bool {
	in, registers := &g.instrs[pc], g.stack[base:]
	if g.pool == 0 || in.Op != bytecode.Alloc {
		return false
	}
	length := g.operand(registers, in.A)
	if !length.isSmall() || uint64(length.small()) > privateLength {
		return false
	}
	var taken uint
	for array := range g.eachPrivate(g.private) {
		taken |= 1 << g.array(array).ordinal
	}
	slot := bits.TrailingZeros(^taken)
	if slot == privateArrays {
		return false
	}
	id, fits := g.arrayNamed(NoTask, uint32(slot), length)
	if !fits {
		return false
	}
	registers[in.Dest] = g.arrays[id].value
	g.private = append(append(g.private, g.arrays[id].value), make([]Value, length.small())...)
	return true
}

// privateState is the running task's private arrays that some values reach, as one
// value, or Unit if there are none.
func (g *Graph) privateState(roots []Value) Value {
	reached := map[Value]bool{}
	for pending := slices.Clone(roots); len(pending) > 0; {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !g.holds(v, holdsPrivate) || reached[v] {
			continue
		}
		reached[v] = true
		g.work++
		if g.kindOf(v) == arrayObject {
			pending = append(pending, g.contentsOf(v)...)
		} else {
			pending = append(pending, g.object(v).fields()...)
		}
	}
	var live []Value
	for array, contents := range g.eachPrivate(g.private) {
		if reached[array] {
			live = append(append(live, array), contents...)
		}
	}
	if live == nil {
		return Unit
	}
	state, _ := g.find(privateObject, 0, live)
	return state
}

func (g *Graph) contentsOf(private Value) []Value {
	for array, contents := range g.eachPrivate(g.private) {
		if array == private {
			return contents
		}
	}
	panic("a private array has outlived its task's node")
}

// stepPrivately takes the step at a node of the running task, and gives its value.
func (g *Graph) stepPrivately(id NodeID) Value {
	operands := g.operands(id)
	cell := &g.contentsOf(operands[0])[operands[1].small()]
	switch g.instrs[g.objectOf(id).header().label()].Op {
	case bytecode.Load:
		return *cell
	case bytecode.Store:
		*cell = operands[2]
		return Unit
	}
	swaps := g.equal(*cell, operands[2])
	if swaps {
		*cell = operands[3]
	}
	return boolean(swaps)
}

// publish gives names and cells to the private arrays of the task at a node, and
// returns the same node with those in their place. If the pool has twins, the names
// are the pool's, so that they do not tell which task made the arrays.
func (m *Machine) publish(t Task, id NodeID) NodeID {
	g := m.graph
	namer := t
	if root := &g.nodes[g.nodes[id].pool]; root.poolHasTwins {
		namer, g.hasPublished = root.task, true
	}
	m.collectAfter(namer)
	g.become(id)
	renamed, names := map[Value]Value{}, make([]Value, 0, privateArrays)
	for private, contents := range g.eachPrivate(g.private) {
		name, fits := m.newArray(namer, smallInt(int64(len(contents))))
		if !fits {
			return g.halted(id, MemoryLimit)
		}
		renamed[private], names = g.arrays[name].value, append(names, g.arrays[name].value)
	}
	for private, contents := range g.eachPrivate(g.private) {
		a := g.array(renamed[private])
		for i, content := range contents {
			content = g.rename(content, renamed)
			a.mayHoldArrays = a.mayHoldArrays || g.holds(content, holdsArray)
			g.published.Set(uint(a.first) + uint(i))
			m.write(a.first+Cell(i), content)
		}
	}
	key, _ := g.find(privateObject, 1, names)
	if next := g.byInput.get(id, key); next != 0 {
		return next
	}
	o := g.objectOf(id)
	fields := slices.Clone(o.fields()[:len(o.fields())-1])
	for i := frameField; i < len(fields); i++ {
		fields[i] = g.rename(fields[i], renamed)
	}
	g.private, g.namesVary = g.private[:0], true
	next := g.link(id, g.node(g.nodes[id].Kind, o.header().label(), fields[frameField], fields[siteField], fields[operandFields:]...))
	g.byInput.put(id, key, next)
	return next
}

// rename puts arrays in the place of private ones, without recursion. It adds to renamed.
func (g *Graph) rename(root Value, renamed map[Value]Value) Value {
	if !g.holds(root, holdsPrivate) {
		return root
	}
	for stack := []Value{root}; len(stack) > 0; {
		height, v := len(stack), stack[len(stack)-1]
		if renamed[v] != Unit {
			stack = stack[:height-1]
			continue
		}
		o := g.object(v)
		fields := slices.Clone(o.fields())
		for i, field := range fields {
			if g.holds(field, holdsPrivate) {
				fields[i] = renamed[field]
				if fields[i] == Unit {
					stack = append(stack, field)
				}
			}
		}
		if len(stack) == height {
			twin, isNew := g.find(o.header().kind(), o.header().label(), fields)
			if isNew {
				g.setNote(twin, o.note())
			}
			renamed[v] = twin
			g.work++
		}
	}
	return renamed[root]
}
