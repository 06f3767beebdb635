package syntax

import "slices"

// sketch is what the linter knows of a value. Variables that hold one value share
// its sketch.
type sketch struct {
	kind sketchKind
	site *Expr
	name string // of the first variable that held it
	// parts are those of a pair, the operands of an operator, or an array's length.
	parts []*sketch
	// sources are the sketches that this one stands in for.
	sources []*sketch

	function *summary // of aFunction
	given    int      // the arguments that aFunction or aParameter has had
	param    *parameter

	// The value is base + offset, and is number if isKnown.
	base           *sketch
	offset, number int64
	isKnown        bool

	isCAS bool // it says whether a CAS succeeded
	born  int  // when an array or parameter came to be; 0 if unknown

	// What the program does with the value.
	used, escaped, discarded, written, indexes bool
}

type sketchKind uint8

const (
	anything   sketchKind = iota
	aRecursion            // the result of a function, inside that function
	aUnit
	aScalar // an integer or a Boolean
	anArray
	aPair
	aFork      // the pair that par gives
	aParameter // or the result of calling one
	aFunction
)

func newSketch(kind sketchKind, site *Expr, parts ...*sketch) *sketch {
	s := &sketch{kind: kind, site: site, parts: parts}
	s.base = s
	return s
}

func (s *sketch) is(kinds ...sketchKind) bool { return slices.Contains(kinds, s.kind) }

// standIn is a sketch of the same value whose uses are recorded apart.
func (s *sketch) standIn(others ...*sketch) *sketch {
	clone := newSketch(s.kind, s.site, s.parts...)
	clone.function, clone.given, clone.param = s.function, s.given, s.param
	clone.sources = append([]*sketch{s}, others...)
	return clone
}

// use records that a function is called, or a pair taken apart.
func (s *sketch) use() {
	s.used = true
	for _, source := range s.sources {
		source.escape()
	}
}

// escape records that the value goes where the linter cannot follow it.
func (s *sketch) escape() {
	if s.escaped {
		return
	}
	s.escaped = true
	s.use()
	switch {
	case s.is(aPair, aFork):
		s.parts[0].escape()
		s.parts[1].escape()
	case s.is(aFunction):
		s.function.result.escape()
	}
}

// either is the value of an if. A function on one side counts if the other side
// is surely no function, since a forgotten argument looks like that.
func either(e *Expr, a, b *sketch) *sketch {
	if a.kind < b.kind || a.is(aFunction) && b.is(aFunction) && b.missing() < a.missing() {
		a, b = b, a
	}
	switch {
	case b.is(aRecursion):
		return a
	case b.is(anything), b.is(aParameter) && (a.is(aFunction) || a.given != b.given), a.is(aParameter) && a.given == 0:
		unknown := newSketch(anything, e)
		unknown.sources = []*sketch{a, b}
		return unknown
	case a.is(aScalar, anArray):
		return newSketch(aScalar, e)
	}
	return a.standIn(b)
}

// missing counts the arguments that aFunction still needs.
func (s *sketch) missing() int { return len(s.function.params) - s.given }

// smallNumber bounds the numbers that are followed, so that none overflows.
const smallNumber = 1 << 30

func isSmall(n int64) bool { return -smallNumber < n && n < smallNumber }

func literal(e *Expr) *sketch {
	s := newSketch(aScalar, e)
	s.number, s.isKnown = e.Int.Int64(), e.Int.IsInt64() && isSmall(e.Int.Int64())
	return s
}

func operation(e *Expr, left, right *sketch) *sketch {
	s := newSketch(aScalar, e, left, right)
	switch e.Op {
	case Add:
		s.number = left.number + right.number
		if e.Args[0].Kind == Int {
			left, right = right, left
		}
		s.shift(left, right, 1)
	case Sub:
		s.number = left.number - right.number
		s.shift(left, right, -1)
	case Mul:
		s.number = left.number * right.number
	default:
		return s
	}
	s.isKnown = left.isKnown && right.isKnown && isSmall(s.number)
	return s
}

func (s *sketch) shift(from, by *sketch, sign int64) {
	if by.isKnown {
		s.base, s.offset = from.base, from.offset+sign*by.number
	}
}

func (s *sketch) knownLength() (length int64, isKnown bool) {
	if !s.is(anArray) {
		return 0, false
	}
	return s.parts[0].number, s.parts[0].isKnown
}

// sameBase reports whether two values differ by a constant. Unnamed expressions
// that read the same, such as two of `get top`, are taken for one value.
func sameBase(a, b *sketch) bool {
	const longest = 80
	a, b = a.base, b.base
	if a == b {
		return true
	}
	text := a.site.Span.Text()
	return a.name == "" && b.name == "" && a.site != b.site && slices.Contains([]Kind{Call, Load, Prim, Length}, a.site.Kind) &&
		len(text) <= longest && text == b.site.Span.Text()
}
