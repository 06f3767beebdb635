package vm

import (
	"slices"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// This file reads what only the code of bytecode.CompileTelling keeps alive.

// saved is the value of an operand in an interned frame, or Unit if that is dead.
func (g *Graph) saved(frame Value, operand bytecode.Operand) Value {
	if operand < 0 {
		return g.constants[^operand]
	}
	o := g.object(frame)
	if i, isSaved := slices.BinarySearch(g.code.Points[o.header().label()].Saved, operand); isSaved {
		return o.fields()[1+i]
	}
	return Unit
}

// Conditions lists the parts of the assertion at a Stuck node that were evaluated,
// with a function that gives the value of each term.
func (g *Graph) Conditions(id NodeID) (conditions []bytecode.Condition, valueOf func(bytecode.Term) Value) {
	o := g.objectOf(id)
	frame := o.fields()[frameField]
	valueOf = func(term bytecode.Term) Value { return g.saved(frame, term.Value) }
	for _, condition := range g.code.Points[o.header().label()].Conditions {
		if valueOf(condition.Term) != Unit {
			conditions = append(conditions, condition)
		}
	}
	return conditions, valueOf
}

// Round is the one index of a parfor that a task works for.
type Round struct {
	Variable string // "" if the body does not name it
	Index    Value
}

// mostAncestors bounds the search for rounds, which is made at every step that is told.
const mostAncestors = 128

// Rounds appends those of a task, innermost first.
func (m *Machine) Rounds(t Task, rounds []Round) []Round {
	g := m.graph
	for left := mostAncestors; g.code.Telling && t > Main && left > 0; t, left = g.names.Parent(t), left-1 {
		o := g.objectOf(m.At(g.names.Parent(t)))
		rounds = g.appendRound(rounds, o.header().label(), int(t&1), func(at bytecode.Operand) Value { return g.saved(o.fields()[frameField], at) })
	}
	return rounds
}

// Rounds is as for a Machine. The task must be ready, or Stuck, or wait for that one.
func (r *Runner) Rounds(t Task, rounds []Round) []Round {
	s := r.strandOf(t)
	for above := r.firstStuck; s == nil && above != nil; above = above.parent {
		if above.task == t {
			s = above
		}
	}
	for left := mostAncestors; r.graph.code.Telling && s != nil && s.parent != nil && left > 0; s, left = s.parent, left-1 {
		parent := s.parent
		rounds = r.graph.appendRound(rounds, parent.pc, int(s.side), func(at bytecode.Operand) Value { return parent.stack[parent.base+int(at)] })
	}
	return rounds
}

// parforBounds names the variables of the prelude that bound each side of its par.
var parforBounds = [2][2]string{{"i", "mid"}, {"mid", "j"}}

// appendRound adds a round if the Fork at pc is parfor's, and gives one side a single index.
func (g *Graph) appendRound(rounds []Round, pc, side int, register func(bytecode.Operand) Value) []Round {
	in := &g.code.Instrs[pc]
	if !in.Prelude || g.code.Points[pc].Function.Name != "parfor" {
		return rounds
	}
	var low, high, body Value
	for _, capture := range g.code.Functions[[...]bytecode.Operand{in.A, in.B}[side]].Captures {
		switch capture.Name {
		case parforBounds[side][0]:
			low = register(capture.Outer)
		case parforBounds[side][1]:
			high = register(capture.Outer)
		case "k":
			body = register(capture.Outer)
		}
	}
	if !(low & high).isSmall() || high.small()-low.small() != 1 {
		return rounds
	}
	return append(rounds, Round{g.nextParameter(body), low})
}

// nextParameter names what a function takes next, or is "".
func (g *Graph) nextParameter(function Value) string {
	next := bytecode.FirstParam
	for ; g.kindOf(function) == partialObject; next++ {
		function = g.object(function).fields()[0]
	}
	if g.kindOf(function) != closureObject {
		return ""
	}
	f := g.code.Functions[g.object(function).header().label()]
	if f.Prelude && f.Name != "" {
		return ""
	}
	return syntax.Printable(f.Variable(next).Name)
}
