package vm

import (
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/syntax"
)

// straight is the heap of a run in which the interpreter takes the steps itself.
// With no node, trail or fingerprint for each step, it is many times faster than
// a Machine, and can tell nothing but the value.
type straight struct {
	cells []Value
	steps int64
	hash  uint64 // of the cells; enough to suspect a cycle
}

func (s *straight) write(cell int64, v Value) {
	s.hash += uint64(v-s.cells[cell]) * mix(uint64(cell)+1)
	s.cells[cell] = v
}

// RunStraight runs a program with the left side of each par before the right. ok
// is false unless that reaches a value; a Machine then has to tell what happens.
// mayGoOn is asked now and then, and told the memory in use.
func RunStraight(program *syntax.Program, maxBytes int64, mayGoOn func(bytes int64) bool) (result syntax.Result, steps int64, ok bool) {
	g, heap := NewGraph(bytecode.CompileSequential(program), maxBytes), &straight{}
	g.straight = heap
	var checkpoint NodeID
	var hashThen uint64
	for id, stops := g.start, 1; id != checkpoint || heap.hash != hashThen; stops++ {
		if stops&(stops-1) == 0 {
			checkpoint, hashThen = id, heap.hash
		}
		input := Unit
		switch n := &g.nodes[id]; {
		case n.Kind == Done:
			return (&Machine{graph: g, cells: heap.cells}).Result(n.operand), heap.steps, true
		case n.Kind != Busy && n.Kind != Allocating || !mayGoOn(g.Bytes()):
			return result, 0, false
		case n.Kind == Allocating:
			name, fits := g.arrayNamed(Main, uint32(len(g.arrays)), g.operands(id)[0])
			if !fits {
				return result, 0, false
			}
			heap.cells, input = storage.Extend(heap.cells, g.cells), g.arrays[name].value
		}
		id = g.resume(Main, 0, g.objectOf(id).fields()[frameField], input)
	}
	return result, 0, false
}

// stepAtOnce does a load, store or CAS, and reports whether it could.
func (g *Graph) stepAtOnce(in *bytecode.Instr, registers []Value) bool {
	if g.straight == nil || in.Op < bytecode.Load || in.Op > bytecode.CAS {
		return false
	}
	array, index := g.operand(registers, in.A), g.operand(registers, in.B)
	if !g.inRange(array, index) {
		return false
	}
	heap := g.straight
	at := int64(g.array(array).first) + index.small()
	switch heap.steps++; {
	case in.Op == bytecode.Load:
		registers[in.Dest] = heap.cells[at]
	case in.Op == bytecode.Store:
		heap.write(at, g.intern(g.operand(registers, in.C)))
	case g.equal(heap.cells[at], g.intern(g.operand(registers, in.C))):
		heap.write(at, g.intern(g.operand(registers, in.D)))
		registers[in.Dest] = trueValue
	default:
		registers[in.Dest] = falseValue
	}
	return true
}
