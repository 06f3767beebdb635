package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// access is something that a test on the left of && or || might be meant to
// prevent: the use of an array or a pair, or a call that always recurs.
type access struct {
	site      *Expr
	array     *sketch
	index     *sketch // nil if unknown, and for a pair
	recursion bool
	branches  int
}

// lookAtMost bounds the tests and accesses compared for one operator.
const lookAtMost = 16

func (l *linter) access(a access) {
	a.branches = l.branches
	l.accesses = append(l.accesses, a)
	isSureParameter := func(s *sketch) bool {
		return s.is(aParameter) && s.given == 0 && s.param.inScope && s.param.branches == l.branches
	}
	if isSureParameter(a.array) {
		a.array.param.isArray = true
	}
	if a.index == nil {
		return
	}
	if a.index.offset == 0 {
		a.index.base.indexes = true
	}
	if isSureParameter(a.index) {
		a.index.param.isIndex = true
	}
	l.coordinates(a.site, a.index.base, 3)
}

// coordinates takes the i and j of grid[i * n + j] for indices as well.
func (l *linter) coordinates(site *Expr, index *sketch, depth int) {
	if depth == 0 || index.site.Kind != Prim || index.site.Op != Add && index.site.Op != Mul {
		return
	}
	for _, part := range index.parts {
		if part.isKnown || part.isLimit() {
			continue
		}
		part.indexes = true
		l.accesses = append(l.accesses, access{site: site, array: newSketch(anything, site), index: part, branches: l.branches})
		l.coordinates(site, part.base, depth-1)
	}
}

// connective evaluates && or ||, and warns if it seems meant to stop early.
func (l *linter) connective(e *Expr, fate fate) *sketch {
	// Under assert, a false left side of && fails whatever the right side does.
	mustHold, operandFate := fate == asserted && e.Op == And, kept
	if mustHold {
		operandFate = asserted
	}
	left, leftWrites := l.evalNotingWrites(e.Args[0], operandFate)
	first := len(l.accesses)
	right, rightWrites := l.evalNotingWrites(e.Args[1], operandFate)
	accesses := l.accesses[first:min(first+lookAtMost, len(l.accesses))]
	// A query may write, to take a lock. In an assertion, or beside another, it is no update.
	mayBeQuery := (leftWrites || fate == asserted) && !right.isCAS &&
		!slices.ContainsFunc(accesses, func(a access) bool { return a.site.Kind == CAS || a.site.Kind == Store })

	switch {
	case e.Op == Or && (left.is(aUnit) || right.is(aUnit)):
		l.warn(e.Span, "`||` is Boolean or, and an operand here is not a Boolean", "write `par (a) (b)` to run a and b in parallel")
	case e.Args[0].Kind == Bool: // a constant guards nothing
	case rightWrites && !mustHold && !mayBeQuery:
		l.unguarded(e, e.Args[1], nil)
	default:
		l.guardedAccesses(e, left, accesses, mustHold)
	}
	return newSketch(aScalar, e, left, right)
}

// evalNotingWrites also reports whether e writes to an array that it did not make.
func (l *linter) evalNotingWrites(e *Expr, fate fate) (value *sketch, writes bool) {
	outerWrite, start := l.oldestWrite, l.tick()
	l.oldestWrite = noWrite
	value = l.eval(e, fate)
	writes = l.oldestWrite < start
	l.oldestWrite = min(l.oldestWrite, outerWrite)
	return value, writes
}

func (l *linter) guardedAccesses(e *Expr, left *sketch, accesses []access, mustHold bool) {
	if len(accesses) == 0 {
		return
	}
	tests := implied(left, e.Op == And)
	for _, a := range accesses {
		switch {
		case a.branches != l.branches:
		case a.recursion:
			l.unguarded(e, a.site, nil)
		case !mustHold || a.isOutOfRange():
			for _, t := range tests {
				if t.guardsIndex(a) {
					l.unguarded(e, a.site, t.excuse())
				} else if t.guardsArray(a) {
					l.unguarded(e, a.site, nil)
				}
			}
		}
	}
}

func (l *linter) unguarded(e, risk *Expr, excused *bool) {
	rewritten := "if a then b else false"
	if e.Op == Or {
		rewritten = "if a then true else b"
	}
	l.warnUnless(excused, e.Args[1].Span,
		fmt.Sprintf("`%v` evaluates both sides, the right one first, so %s does not guard %s", e.Op, quote(e.Args[0]), quote(risk)),
		fmt.Sprintf("for `a %v b` that stops early, write `%s`", e.Op, rewritten))
}

// test says that value is below, above or other than bound, where strict leaves
// out bound itself.
type test struct {
	value, bound *sketch
	relation     relation
	strict       bool
}

type relation int8

const below, otherThan, above relation = -1, 0, 1

// implied lists comparisons that hold when a condition has the given truth, each
// from both of its sides.
func implied(condition *sketch, truth bool) (tests []test) {
	budget := 2 * lookAtMost
	var visit func(s *sketch, truth bool)
	visit = func(s *sketch, truth bool) {
		budget--
		if budget < 0 || !s.is(aScalar) || len(s.parts) == 0 || s.site.Kind == Length {
			return
		}
		if s.site.Kind == Call { // not
			visit(s.parts[0], !truth)
			return
		}
		t := test{value: s.parts[0], bound: s.parts[1], strict: true}
		switch op := s.site.Op; {
		case op == And && truth, op == Or && !truth:
			visit(t.bound, truth)
			visit(t.value, truth)
			return
		case op == Eq && t.bound.site.Kind == Bool:
			visit(t.value, truth == t.bound.site.Bool)
			return
		case op == Eq && !truth:
		case op == Lt, op == Le, op == Gt, op == Ge:
			t.relation, t.strict = above, (op == Lt || op == Gt) == truth
			if (op == Lt || op == Le) == truth {
				t.relation = below
			}
		default:
			return
		}
		tests = append(tests, t, test{t.bound, t.value, -t.relation, t.strict})
	}
	visit(condition, truth)
	return tests
}

func (a access) isOutOfRange() bool {
	if a.index == nil || !a.index.isKnown {
		return false
	}
	length, isKnown := a.array.knownLength()
	return a.index.number < 0 || isKnown && a.index.number >= length
}

// guardsIndex reports whether the first value that the test keeps out would put
// the index out of range, as far as can be told.
func (t test) guardsIndex(a access) bool {
	if a.index == nil || !sameBase(t.value, a.index) {
		return false
	}
	past := a.index.offset - t.value.offset // that index, less the bound
	if !t.strict {
		past -= int64(t.relation)
	}
	length, hasLength := a.array.knownLength()
	switch index := t.bound.number + past; {
	case t.bound.isKnown && (index < 0 || t.relation == above):
		return index < 0 && t.relation != below
	case t.bound.isKnown && hasLength:
		return index >= length
	case t.relation == above:
		return t.bound.offset+past < 0
	case a.array.is(anArray) && sameBase(t.bound, a.array.parts[0]):
		return t.bound.offset+past >= a.array.parts[0].offset
	}
	return t.bound.offset+past >= 0 && (t.relation == below || t.bound.base.isLimit())
}

// excuse is set if the bound is itself an index: `i < j && a[i] > a[j]` guards nothing.
func (t test) excuse() *bool {
	if t.bound.isKnown {
		return nil
	}
	return &t.bound.base.indexes
}

// isLimit tells the n of `i != n` from the me of `i != me`, which keeps no index in range.
func (s *sketch) isLimit() bool {
	return s.site.Kind == Length || slices.Contains(limitNames, strings.ToLower(Spelling(s.name)))
}

var limitNames = []string{"n", "len", "size", "cap", "capacity", "nil", "null", "none"}

// guardsArray recognises `p != nil && p[0] == x` and `length a > 0 && a[0] == x`.
func (t test) guardsArray(a access) bool {
	if length := t.value; length.site.Kind == Length && len(length.parts) == 1 && sameBase(length.parts[0], a.array) {
		return t.relation != below && t.bound.isKnown && a.index != nil && (a.index.isKnown || sameBase(a.index, length))
	}
	if t.relation != otherThan || !sameBase(t.value, a.array) {
		return false
	}
	if t.bound.is(anArray) { // a sentinel, which may well have the cell
		return access{array: t.bound, index: a.index}.isOutOfRange()
	}
	return t.bound.is(aUnit) || t.bound.isKnown || t.bound.site.Kind == Bool
}
