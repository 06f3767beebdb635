package vm

import (
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/storage"
)

// The fields of a node's object. Operands follow: array, index and values for a
// step, the length for Allocating, the captures of both sides for Forking, the
// value for Done, the instruction's operands for Stuck, the Limit for Limited.
const (
	ownerField = iota
	frameField
	siteField
	operandFields
)

// stop makes the node for an instruction that needs the machine.
func (g *Graph) stop(pc, base int) NodeID {
	in, registers := &g.code.Instrs[pc], g.stack[base:]
	operand := func(o bytecode.Operand) Value { return g.intern(g.operand(registers, o)) }
	switch in.Op {
	case bytecode.Fork:
		var buffer [8]Value
		captured := buffer[:0]
		for _, side := range [...]bytecode.Operand{in.A, in.B} {
			for _, capture := range g.code.Functions[side].Captures {
				captured = append(captured, operand(capture.Outer))
			}
		}
		return g.suspend(Forking, pc, base, captured...)
	case bytecode.Alloc:
		length := operand(in.A)
		switch {
		case !g.isInteger(length) || g.isNegative(length):
			return g.stuck(pc, base)
		case !length.isSmall() || length.small() > MaxArrayLength:
			return g.limited(ArrayLengthLimit)
		}
		return g.suspend(Allocating, pc, base, length)
	}

	array, index := operand(in.A), operand(in.B)
	if !g.inRange(array, index) {
		return g.stuck(pc, base)
	}
	switch in.Op {
	case bytecode.Load:
		return g.suspend(Loading, pc, base, array, index)
	case bytecode.Store:
		return g.suspend(Storing, pc, base, array, index, operand(in.C))
	default:
		return g.suspend(Swapping, pc, base, array, index, operand(in.C), operand(in.D))
	}
}

func (g *Graph) inRange(array, index Value) bool {
	return g.kindOf(array) == arrayObject && index.isSmall() && uint64(index.small()) < uint64(g.array(array).length)
}

func (g *Graph) stuck(pc, base int) NodeID {
	var values []Value
	for _, operand := range g.code.Reads(g.code.Instrs[pc]) {
		values = append(values, g.intern(g.operand(g.stack[base:], operand)))
	}
	return g.suspend(Stuck, pc, base, values...)
}

func (g *Graph) limited(limit Limit) NodeID {
	return g.node(Limited, 0, Unit, Unit, smallInt(int64(limit)))
}

// suspend interns the running task, which stands at pc.
func (g *Graph) suspend(kind NodeKind, pc, base int, operands ...Value) NodeID {
	frame := g.caller
	for _, waiting := range g.calls {
		frame = g.frame(frame, waiting.pc, waiting.base)
	}
	if !g.returnsAtOnce(pc) || kind == Stuck {
		frame = g.frame(frame, pc, base)
	}
	if g.depth(frame) > MaxStackDepth {
		return g.limited(StackDepthLimit)
	}
	return g.node(kind, pc, frame, g.site(pc, g.stack[base:]), operands...)
}

// returnsAtOnce reports whether the frame at pc only hands on the value it gets.
func (g *Graph) returnsAtOnce(pc int) bool {
	in, next := &g.code.Instrs[pc], &g.code.Instrs[pc+1]
	return next.Op == bytecode.Return && (next.A == in.Dest || in.Op == bytecode.Store && next.A < 0 && g.constants[^next.A] == Unit)
}

func (g *Graph) frame(caller Value, pc, base int) Value {
	g.fields = append(g.fields[:0], caller)
	for _, register := range g.code.Points[pc].Saved {
		g.fields = append(g.fields, g.intern(g.stack[base+int(register)]))
	}
	g.work += int64(len(g.fields) / 8)
	frame, isNew := g.find(frameObject, pc, g.fields)
	if isNew {
		g.setNote(frame, g.depth(caller)+1)
	}
	return frame
}

func (g *Graph) depth(frame Value) uint32 {
	if frame == Unit {
		return 0
	}
	return g.object(frame).note()
}

// node interns a state of the running task.
func (g *Graph) node(kind NodeKind, pc int, frame, site Value, operands ...Value) NodeID {
	key := int64(g.owner)<<8 | int64(kind)
	isPooled := g.pool != 0 && kind != Joining
	if isPooled {
		key = -(int64(g.pool)<<8 | int64(kind))
	}
	g.fields = append(append(g.fields[:0], smallInt(key), frame, site), operands...)
	hasPrivate := false
	switch {
	case isPooled && kind == Done:
		g.fields[operandFields] = Unit // nothing reads it
	case len(g.private) > 0 && kind <= Forking:
		state := g.privateState(g.fields)
		hasPrivate = state != Unit
		if hasPrivate {
			g.fields = append(g.fields, state)
		}
	}
	v, isNew := g.find(nodeObject, pc, g.fields)
	if isNew {
		n := Node{Kind: kind, Owner: g.owner, task: g.task, pool: g.pool, object: uint32(v.offset()), hasPrivate: hasPrivate}
		g.setNote(v, uint32(g.addNode(n, pc, g.fields[operandFields:][:len(operands)])))
	} else if isPooled {
		g.meet(NodeID(g.object(v).note()))
	}
	return NodeID(g.object(v).note())
}

func (g *Graph) addNode(n Node, pc int, operands []Value) NodeID {
	id := NodeID(len(g.nodes))
	n.ignoresInput = g.code.Instrs[pc].Unused
	f := nodeFact(id)
	switch {
	case n.Kind == Done:
		n.operand = operands[0]
		if n.pool != 0 {
			f = fact{} // a pool is the tasks that have not finished
		}
	case n.Kind == Forking:
		n.publishes = n.hasPrivate
	case !n.Kind.IsStep():
	case g.holds(operands[0], holdsPrivate):
		n.Kind, n.Cell, n.isPrivate = Loading, privateCell, true
	default:
		array := g.array(operands[0])
		n.Cell = array.first + Cell(operands[1].small())
		if written := operands[len(operands)-1]; n.Kind != Loading {
			n.operand, n.publishes = operands[2], g.holds(written, holdsPrivate)
			array.mayHoldArrays = array.mayHoldArrays || g.holds(written, holdsArray)
		}
	}
	g.nodes, g.facts = append(storage.Grow(g.nodes, 1), n), append(storage.Grow(g.facts, 1), f)
	g.work++
	return id
}
