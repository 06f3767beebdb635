package vm

import (
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

// Straight runs a program with the left side of each par before the right. The
// interpreter takes the steps itself, with no node, trail or fingerprint for each.
// That is many times faster than a Machine, and can tell nothing but the value.
type Straight struct {
	MaxBytes int64
	// MayGoOn is asked now and then, and told the memory in use and the work done.
	MayGoOn func(bytes, work int64) bool
	// RaceFree gives up at the first race. If the run then reaches a value, every
	// schedule is a reordering of its independent steps.
	RaceFree bool

	cells []Value
	steps int64
	hash  uint64 // of the cells; enough to suspect a cycle
	races raceDetector
}

// Run reports whether it reached a value. If not, a Machine has to tell why.
func (s Straight) Run(program *syntax.Program) (result syntax.Result, steps int64, ok bool) {
	g := emptyGraph(bytecode.CompileSequential(program), newNames(), s.MaxBytes, thresholds.Shipped())
	g.straight = &s
	var checkpoint NodeID
	var hashThen uint64
	for id, stops := g.begin(), 1; (id != checkpoint || s.hash != hashThen) && !s.races.raced; stops++ {
		if stops&(stops-1) == 0 {
			checkpoint, hashThen = id, s.hash
		}
		input := Unit
		switch n := &g.nodes[id]; {
		case n.Kind == Done:
			return (&Machine{graph: g, cells: s.cells}).Result(n.operand), s.steps, true
		case n.Kind != Busy && n.Kind != Allocating || !s.MayGoOn(g.Bytes()+storage.Bytes(s.races.open), g.work):
			return result, 0, false
		case n.Kind == Allocating:
			name, fits := g.arrayNamed(Main, uint32(len(g.arrays)), g.operands(id)[0])
			if !fits {
				return result, 0, false
			}
			if s.cells, input = storage.Extend(s.cells, g.cells), g.arrays[name].value; s.RaceFree {
				s.races.marks = storage.Extend(s.races.marks, g.cells)
			}
		}
		id = g.resume(Main, 0, g.objectOf(id).fields()[frameField], input)
	}
	return result, 0, false
}

// doAtOnce does what would need a Machine, and reports whether it could.
func (g *Graph) doAtOnce(in *bytecode.Instr, registers []Value) bool {
	s := g.straight
	switch {
	case s == nil || in.Op == bytecode.Alloc:
		return false
	case in.Op >= bytecode.BeginLeft:
		if s.RaceFree {
			s.races.cross(in.Op)
		}
		return true
	}
	array, index := g.operand(registers, in.A), g.operand(registers, in.B)
	if !g.inRange(array, index) {
		return false
	}
	cell, writes := int64(g.array(array).first)+index.small(), in.Op == bytecode.Store
	switch s.steps++; in.Op {
	case bytecode.Load:
		registers[in.Dest] = s.cells[cell]
	case bytecode.Store:
		s.write(cell, g.intern(g.operand(registers, in.C)))
	default:
		if writes = g.equal(s.cells[cell], g.intern(g.operand(registers, in.C))); writes {
			s.write(cell, g.intern(g.operand(registers, in.D)))
		}
		registers[in.Dest] = boolean(writes)
	}
	if s.RaceFree {
		s.races.access(cell, writes)
	}
	return true
}

func (s *Straight) write(cell int64, v Value) {
	s.hash += uint64(v-s.cells[cell]) * mix(uint64(cell)+1)
	s.cells[cell] = v
}
