package syntax

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// maxWarnings keeps a generated file from burying its answer.
const maxWarnings = 20

// linter warns of code that is legal but seldom intended. It evaluates each
// expression once, to a sketch, and a call uses what the function's body showed.
// What it cannot tell gives no warning.
type linter struct {
	scope    map[string][]*sketch
	warnings []suspicion

	clock       int      // orders allocations, parameters and the starts of functions
	oldestWrite int      // the birth of the oldest array that the code at hand writes
	branches    int      // the ifs around the code at hand
	accesses    []access // those of the function at hand
}

// suspicion is a warning, unless the rest of the program shows an excuse.
type suspicion struct {
	span          Span
	message, hint string
	excused       *bool
}

// fate is what becomes of the value of an expression.
type fate uint8

const (
	kept fate = iota
	dropped
	returned
	asserted
)

const noWrite = math.MaxInt

func lint(p *Program, mainIsDef bool) []*Error {
	l := &linter{scope: map[string][]*sketch{}, oldestWrite: noWrite}
	for _, g := range p.globals {
		value := l.eval(g.value, kept)
		if g.input != "" {
			value = newSketch(anything, variable(g.name, g.value.Span))
		}
		if g.value.Span.Source.Prelude && value.is(aFunction) {
			value.function.prelude = g.name
		}
		l.bind(g.name, value)
	}
	if result := l.eval(p.main, kept); result.is(aFunction) {
		l.mainIsFunction(p.main, result, mainIsDef)
	}
	return l.report(p.Sources)
}

func (l *linter) report(sources []*Source) (warnings []*Error) {
	l.warnings = slices.DeleteFunc(l.warnings, func(s suspicion) bool {
		return s.span.Source.Prelude || s.excused != nil && *s.excused
	})
	order := func(a, b suspicion) int {
		return cmp.Or(slices.Index(sources, a.span.Source)-slices.Index(sources, b.span.Source), a.span.Start-b.span.Start)
	}
	slices.SortStableFunc(l.warnings, order)
	l.warnings = slices.CompactFunc(l.warnings, func(a, b suspicion) bool { return order(a, b) == 0 })
	for i, s := range l.warnings {
		if i == maxWarnings {
			return append(warnings, s.span.Errorf("warning: %d more from here on are not shown", len(l.warnings)-i))
		}
		warnings = append(warnings, s.span.Errorf("warning: %s", s.message).withHint(s.hint))
	}
	return warnings
}

func (l *linter) warn(span Span, message, hint string) { l.warnUnless(nil, span, message, hint) }

func (l *linter) warnUnless(excused *bool, span Span, message, hint string) {
	l.warnings = append(l.warnings, suspicion{span, message, hint, excused})
}

func (l *linter) bind(name string, value *sketch) {
	value.name = cmp.Or(value.name, name)
	l.scope[name] = append(l.scope[name], value)
}

func (l *linter) unbind(name string) { l.scope[name] = l.scope[name][:len(l.scope[name])-1] }

func (l *linter) tick() int {
	l.clock++
	return l.clock
}

func (l *linter) eval(e *Expr, fate fate) *sketch {
	switch e.Kind {
	case Let:
		return l.lets(e, fate)
	case If:
		l.eval(e.Args[0], kept)
		l.branches++
		then, otherwise := l.eval(e.Args[1], fate), l.eval(e.Args[2], fate)
		l.branches--
		return either(e, then, otherwise)
	}
	value := l.evalPlain(e, fate)
	if fate == dropped {
		l.drop(e, value)
	}
	return value
}

// lets takes a chain in a loop, since chains are long.
func (l *linter) lets(e *Expr, fate fate) *sketch {
	var names []string
	for ; e.Kind == Let; e = e.Args[1] {
		if value := e.Args[0]; e.Name == "" && !isPatternPart(value) {
			l.eval(value, dropped)
		} else {
			l.bind(e.Name, l.eval(value, kept))
			names = append(names, e.Name)
		}
	}
	result := l.eval(e, fate)
	for _, name := range names {
		l.unbind(name)
	}
	return result
}

func isPatternPart(e *Expr) bool {
	return (e.Kind == Proj1 || e.Kind == Proj2) && e.Args[0].Kind == Var && Hidden(e.Args[0].Name)
}

func (l *linter) evalPlain(e *Expr, fate fate) *sketch {
	switch e.Kind {
	case Unit:
		return newSketch(aUnit, e)
	case Int:
		return literal(e)
	case Var:
		return l.variable(e, fate)
	case Fun:
		return l.function(e)
	case Call:
		return l.call(e)
	case Par:
		return l.fork(e, l.eval(e.Args[0], kept), l.eval(e.Args[1], kept), e.Args)
	case Assert:
		l.eval(e.Args[0], asserted)
		return newSketch(aUnit, e)
	case Prim:
		if e.Op == And || e.Op == Or {
			return l.connective(e, fate)
		}
	}
	operands := make([]*sketch, len(e.Args))
	for i, arg := range e.Args {
		operands[i] = l.eval(arg, kept)
	}
	return l.primitive(e, operands)
}

func (l *linter) variable(e *Expr, fate fate) *sketch {
	values := l.scope[e.Name]
	if len(values) == 0 {
		return newSketch(anything, e)
	}
	value := values[len(values)-1]
	if fate == returned && value.is(aFunction) && value.escaped {
		return newSketch(anything, e) // it was stored as well, so the caller need not keep it
	}
	return value
}

func (l *linter) primitive(e *Expr, operands []*sketch) *sketch {
	switch e.Kind {
	case Prim:
		l.negativeArgument(e, operands[0])
		l.unreadReference(e, operands)
		return operation(e, operands[0], operands[1])
	case Prod:
		return newSketch(aPair, e, operands...)
	case Proj1:
		return l.project(e, operands[0], 0)
	case Proj2:
		return l.project(e, operands[0], 1)
	case Alloc:
		return l.allocate(e, operands[0])
	case Length:
		length := newSketch(aScalar, e, operands...)
		length.number, length.isKnown = operands[0].knownLength()
		return length
	case Load:
		l.access(access{site: e, array: operands[0], index: operands[1]})
		return newSketch(anything, e)
	case Store, CAS:
		l.access(access{site: e, array: operands[0], index: operands[1]})
		l.write(operands[0])
		operands[len(operands)-1].escape()
		if e.Kind == Store {
			l.arrayElement(e)
			return newSketch(aUnit, e)
		}
	}
	scalar := newSketch(aScalar, e)
	scalar.isCAS = e.Kind == CAS
	return scalar
}

func (l *linter) project(e *Expr, pair *sketch, part int) *sketch {
	l.access(access{site: e, array: pair})
	if !pair.is(aPair, aFork) {
		pair.escape()
		return newSketch(anything, e)
	}
	pair.use()
	return pair.parts[part]
}

func (l *linter) allocate(e *Expr, length *sketch) *sketch {
	array := newSketch(anArray, e, length)
	array.born = l.tick()
	return array
}

func (l *linter) write(array *sketch) {
	array.written = true
	l.oldestWrite = min(l.oldestWrite, array.born)
}

func (l *linter) arrayElement(store *Expr) {
	element := store.Args[2]
	if store.Args[0].Name == ArrayLiteralName && element.Kind == Let && element.Name == "" && len(element.Args[0].Args) == 0 {
		l.warn(element.Span, "`;` here drops the value before it", "separate the elements of an array with `,`")
	}
}

func quote(e *Expr) string { return "`" + e.Span.Brief() + "`" }

func arguments(count int) string {
	if count == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", count)
}
