package syntax

import (
	"fmt"
	"slices"
)

// drop warns if the value of e, which nothing uses, is a function or a comparison.
func (l *linter) drop(e *Expr, value *sketch) {
	switch {
	case isComparison(e):
		l.dropComparison(e)
	case value.is(aFunction):
		l.warn(e.Span, quote(e)+" is a function, and is dropped without being called", howToCall(e, value))
	case value.is(aFork), value.given > 0:
		value.discard()
	}
}

// discard tells the parameters behind a value that it is dropped. The functions
// that a fork gives have their warnings already.
func (s *sketch) discard() {
	if s.discarded {
		return
	}
	s.discarded = true
	switch {
	case s.is(aParameter) && s.param.inScope:
		s.param.dropsAfter = max(s.param.dropsAfter, s.given)
	case s.is(aFork):
		s.parts[0].discard()
		s.parts[1].discard()
	}
}

// dropResult follows a function that calls its argument and drops the result.
func (l *linter) dropResult(caller, arg *Expr, value *sketch, given int) {
	result := value.after(given, arg)
	switch {
	case given > 0 && result.is(aScalar) && isComparison(result.site) && within(result.site, arg):
		l.dropComparison(result.site)
	case !result.is(aFunction):
		result.discard()
	case given == 0:
		l.warn(arg.Span, fmt.Sprintf("%s is a function, and %s drops it without calling it", quote(arg), quote(caller)), howToCall(arg, result))
	case result.site != arg && within(result.site, arg):
		l.warn(result.site.Span, fmt.Sprintf("%s is a function, and %s drops it without calling it", quote(result.site), quote(caller)),
			howToCall(result.site, result))
	default:
		l.warn(arg.Span, fmt.Sprintf("%s gives %s %s, and drops the function that results without calling it", quote(caller), quote(arg), arguments(given)),
			howToCall(arg, result))
	}
}

// fork suspects each operand that is a function, until its part of the pair is
// called or passed on. An operand with no expression was judged elsewhere.
func (l *linter) fork(e *Expr, left, right *sketch, operands []*Expr) *sketch {
	pair := newSketch(aFork, e, left, right)
	for i, part := range pair.parts {
		operand := operands[i]
		if operand == nil || !part.is(aFunction) {
			continue
		}
		hint := howToCall(operand, part)
		if operand.Kind == Fun && e.Kind == Par {
			hint = "par runs expressions, so write the bodies themselves: par (f x) (g y)"
		}
		pair.parts[i] = part.standIn()
		l.warnUnless(&pair.parts[i].used, operand.Span, "par does not call a function that it is given, so "+quote(operand)+" is dropped uncalled", hint)
	}
	return pair
}

func (l *linter) mainIsFunction(main *Expr, value *sketch, isDef bool) {
	last := main
	for last.Kind == Let {
		last = last.Args[1]
	}
	hint := howToCall(last, value)
	if isDef && main.Kind == Fun {
		hint = "write `def main = ...` with no parameter"
	}
	l.warn(last.Span, "main is a function, so its body never runs", hint)
}

// extraArguments warns of a call of what is no function. The first taken of args
// went to a function that gave this value.
func (l *linter) extraArguments(e, head *Expr, value *sketch, args []*Expr, values []*sketch, taken int) {
	before := head
	if taken > 0 {
		before = args[taken-1]
	}
	hint := ""
	if args[taken].Span.Line() > before.Span.Source.At(before.Span.End).Line() {
		hint = "is a `;` missing at the end of a line?"
	}
	switch {
	case value.is(aFork):
		if hint == "" {
			hint = "par takes two operands: write `par (f x) (g y)` for two calls, and `par a (par b c)` for three tasks"
		}
		l.warn(e.Span, "the pair from `par` is applied to "+quote(args[taken])+", but it is not a function", hint)
	case taken > 0 && value.is(aUnit, aScalar):
		if hint == "" && slices.ContainsFunc(values[:taken], func(s *sketch) bool { return s.is(aFunction) }) {
			hint = "put an argument that is a call in parentheses, as in `not (get r)`"
		}
		l.warn(e.Span, fmt.Sprintf("%s takes %s, but is given %d", quote(head), arguments(taken), len(args)), hint)
	}
}

func (l *linter) negativeArgument(e *Expr, left *sketch) {
	if e.Op == Sub && left.is(aFunction) {
		l.warn(e.Span, "this subtracts from "+quote(e.Args[0])+", which is a function", "put a negative argument in parentheses: f (-1)")
	}
}

// howToCall says what the function that e gives lacks.
func howToCall(e *Expr, function *sketch) string {
	lacks := "needs " + arguments(function.missing())
	if function.given > 0 {
		lacks = fmt.Sprintf("has %d of its %s", function.given, arguments(len(function.function.params)))
	}
	site := function.site
	switch {
	case site.Kind == Call && site.Args[1].Kind == Prod && function.given == 1:
		return "it " + lacks + "; write `f a b`, since `f (a, b)` passes one pair"
	case site.Kind == Call && site != e && site.Span.Source == e.Span.Source:
		return fmt.Sprintf("%s on line %d %s", quote(site), site.Span.Line(), lacks)
	}
	if function.function.params[function.given].value.name == "" {
		return "it " + lacks + "; write `()` after it"
	}
	return "it " + lacks
}

func within(inner, outer *Expr) bool {
	return inner.Span.Source == outer.Span.Source && outer.Span.Start <= inner.Span.Start && inner.Span.End <= outer.Span.End
}
