package bytecode

import (
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// CompileTelling is Compile for a run that will be told to a person. Its code takes the
// same steps, but keeps alive what an assertion has compared and the bounds of a parfor.
// That would set apart states that behave alike, so no search should use it.
func CompileTelling(program *syntax.Program) *Code {
	return compile(program, compiler{code: &Code{Telling: true}})
}

// Term is an expression, and where its value is.
type Term struct {
	Expr  *syntax.Expr
	Value Operand
}

// Condition is a part of what an assertion asserts: a comparison with its two sides, a
// call with its arguments, or any other Boolean. Its value is Unit if its branch was not taken.
type Condition struct {
	Term
	Operands []Term // but for literals
}

// mostConditions bounds those of one assertion, since each stays alive until it.
const mostConditions = 512

// evidence is what a scope of telling code has compiled so far.
type evidence struct {
	values map[*syntax.Expr]Operand
	// definitions holds the expression that was first bound to each register.
	definitions map[Operand]*syntax.Expr
}

func (s *scope) noteValue(e *syntax.Expr, at Operand) {
	if s.values == nil {
		s.evidence = evidence{map[*syntax.Expr]Operand{}, map[Operand]*syntax.Expr{}}
	}
	s.values[e] = at
	if at >= 0 && s.definitions[at] == nil {
		s.definitions[at] = e
	}
}

// noteConditions is called on the Assert just emitted, whose condition starts at an instruction.
func (s *scope) noteConditions(assertion *syntax.Expr, start int) {
	w := conditionWalk{scope: s, seen: map[Operand]bool{}, written: map[Operand]bool{}}
	for _, in := range s.instrs[start:] {
		w.written[in.Dest] = true
	}
	w.visit(assertion.Args[0])
	point := &s.points[len(s.points)-1]
	point.Conditions = w.found
	if w.branches {
		s.clearAt(start, assertion, slices.DeleteFunc(point.shown(), func(register Operand) bool { return !w.written[register] }))
	}
}

// clearAt inserts moves of Unit, for registers that a branch may leave unwritten.
func (s *scope) clearAt(start int, e *syntax.Expr, registers []Operand) {
	later, laterPoints := slices.Clone(s.instrs[start:]), slices.Clone(s.points[start:])
	s.instrs, s.points = s.instrs[:start], s.points[:start]
	for _, register := range registers {
		s.emit(e, Instr{Op: Move, Dest: register, A: s.literal(&syntax.Expr{Kind: syntax.Unit})})
	}
	for i := range later {
		if later[i].Op == Jump || later[i].Op == JumpUnless {
			later[i].B += Operand(len(registers))
		}
	}
	s.instrs, s.points = append(s.instrs, later...), append(s.points, laterPoints...)
}

// shown lists the operands that the conditions at a point need.
func (p *Point) shown() (operands []Operand) {
	for _, condition := range p.Conditions {
		operands = append(operands, condition.Value)
		for _, operand := range condition.Operands {
			operands = append(operands, operand.Value)
		}
	}
	return operands
}

// conditionWalk takes an asserted expression apart.
type conditionWalk struct {
	*scope
	found []Condition
	seen  map[Operand]bool
	// written holds the registers that the assertion itself computes.
	written  map[Operand]bool
	branches bool
}

func (w *conditionWalk) visit(e *syntax.Expr) {
	at := w.values[e]
	switch {
	case e.Kind == syntax.Let:
		w.visit(e.Args[1])
		return
	case at < 0 || w.seen[at] || len(w.found) >= mostConditions:
		return
	case e.Kind == syntax.Var && isLogical(w.definitions[at]):
		w.visit(w.definitions[at])
		return
	}
	w.seen[at] = true
	switch {
	case e.Kind == syntax.If && w.written[at], e.Kind == syntax.Prim && e.Op >= syntax.Or:
		w.branches = w.branches || e.Kind == syntax.If
		for _, part := range e.Args {
			w.visit(part)
		}
	case isLogical(e) && e.Args[0].Span == e.Span: // a != b is (a == b) == false
		w.add(e, e.Args[0].Args)
	case isLogical(e):
		w.add(e, e.Args)
	case e.Kind == syntax.Call:
		_, args := e.Spine()
		w.add(e, args)
	default:
		w.add(e, nil)
	}
}

// add lists a condition, and after it those of its operands that are conditions too.
func (w *conditionWalk) add(e *syntax.Expr, operands []*syntax.Expr) {
	condition := Condition{Term: Term{e, w.values[e]}}
	for _, operand := range operands {
		if !operand.IsValue() && operand.Kind != syntax.Fun && !isLogical(operand) {
			condition.Operands = append(condition.Operands, Term{operand, w.values[operand]})
		}
	}
	w.found = append(w.found, condition)
	for _, operand := range operands {
		if isLogical(operand) || operand.Kind == syntax.Var && isLogical(w.definitions[w.values[operand]]) {
			w.visit(operand)
		}
	}
}

// isLogical reports whether e is a comparison, an && or an ||.
func isLogical(e *syntax.Expr) bool { return e != nil && e.Kind == syntax.Prim && e.Op >= syntax.Eq }
