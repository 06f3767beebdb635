package syntax

import (
	"math"
	"math/big"
	"slices"
)

// domain is the right side of an `input` header.
type domain struct {
	kind      valueKind
	low, high *Expr // of integers
	length    *Expr // of an array
	element   *domain
}

// eachName visits the variables in the bounds and lengths.
func (d *domain) eachName(visit func(*Expr)) {
	var walk func(e *Expr)
	walk = func(e *Expr) {
		if e == nil {
			return
		}
		if e.Kind == Var {
			visit(e)
		}
		for _, arg := range e.Args {
			walk(arg)
		}
	}
	for ; d != nil; d = d.element {
		walk(d.low)
		walk(d.high)
		walk(d.length)
	}
}

// with works out all that the known names determine.
func (d *domain) with(known map[string]*big.Int) *domain {
	if d == nil {
		return nil
	}
	return &domain{d.kind, simplify(d.low, known), simplify(d.high, known), simplify(d.length, known), d.element.with(known)}
}

func (d *domain) String() string {
	switch d.kind {
	case boolKind:
		return "bool"
	case intKind:
		return Format(d.low, 0) + " .. " + Format(d.high, 0)
	}
	length := Format(d.length, 0)
	if levelOf(d.length) < levelAtom {
		length = "(" + length + ")"
	}
	return "array " + length + " of " + d.element.String()
}

func simplify(e *Expr, known map[string]*big.Int) *Expr {
	switch {
	case e == nil, e.Kind == Int, e.Kind == Var && known[e.Name] == nil:
		return e
	case e.Kind == Var:
		return &Expr{Kind: Int, Int: known[e.Name], Span: e.Span}
	}
	left, right := simplify(e.Args[0], known), simplify(e.Args[1], known)
	if left.Kind != Int || right.Kind != Int {
		return prim(e.Op, e.Span, left, right)
	}
	return &Expr{Kind: Int, Int: calculate(e, left.Int, right.Int), Span: e.Span}
}

// evaluate is simplify where every name is known.
func evaluate(e *Expr, known map[string]*big.Int) *big.Int {
	switch e.Kind {
	case Int:
		return e.Int
	case Var:
		return known[e.Name]
	}
	return calculate(e, evaluate(e.Args[0], known), evaluate(e.Args[1], known))
}

// maxBoundBits is the VM's limit on integers.
const maxBoundBits = 1 << 22

// calculate is the language's arithmetic: division rounds down, and by 0 gives 0.
func calculate(e *Expr, x, y *big.Int) *big.Int {
	result := new(big.Int)
	switch e.Op {
	case Add:
		result.Add(x, y)
	case Sub:
		result.Sub(x, y)
	case Mul:
		result.Mul(x, y)
	default:
		remainder := new(big.Int).Set(x)
		if y.Sign() != 0 {
			result.QuoRem(x, y, remainder)
		}
		if remainder.Sign()*y.Sign() < 0 {
			result.Sub(result, big.NewInt(1))
			remainder.Add(remainder, y)
		}
		if e.Op == Mod {
			return remainder
		}
	}
	if result.BitLen() > maxBoundBits {
		panic(e.Span.Errorf("this bound is larger than the limit of %d bits", maxBoundBits))
	}
	return result
}

// valueSet is a domain whose bounds are known.
type valueSet struct {
	kind      valueKind
	low, high *big.Int
	length    int
	element   *valueSet // nil if length is 0
}

// values evaluates the bounds. Each value may have so many cells.
func (d *domain) values(known map[string]*big.Int, cells int) valueSet {
	switch d.kind {
	case boolKind:
		return valueSet{kind: boolKind}
	case intKind:
		return valueSet{kind: intKind, low: evaluate(d.low, known), high: evaluate(d.high, known)}
	}
	switch length := evaluate(d.length, known); {
	case length.Sign() == 0:
		return valueSet{kind: arrayKind}
	case length.Sign() < 0:
		panic(d.length.Span.Errorf("the length of this array can be %v", length))
	case !length.IsInt64() || length.Int64() > int64(cells):
		panic(d.length.Span.Errorf("with a length of %v, the input has more cells than the limit of %d", length, MaxInputCells))
	default:
		n := int(length.Int64())
		return valueSet{kind: arrayKind, length: n, element: new(d.element.values(known, cells/n-1))}
	}
}

// size is exact up to 2^53, and may be infinite.
func (s valueSet) size() float64 {
	switch {
	case s.kind == boolKind:
		return 2
	case s.kind == intKind:
		gap, _ := new(big.Int).Sub(s.high, s.low).Float64()
		return max(gap+1, 0)
	case s.length == 0:
		return 1
	}
	return math.Pow(s.element.size(), float64(s.length))
}

func (s valueSet) contains(v InputValue) bool {
	switch {
	case s.kind != v.kind || s.length != len(v.elements):
		return false
	case s.kind == intKind:
		return s.low.Cmp(v.integer) <= 0 && v.integer.Cmp(s.high) <= 0
	}
	return !slices.ContainsFunc(v.elements, func(element InputValue) bool { return !s.element.contains(element) })
}

// first is the least value of a set that has one.
func (s valueSet) first() InputValue {
	v := InputValue{kind: s.kind, integer: s.low}
	if s.length > 0 {
		v.elements = slices.Repeat([]InputValue{s.element.first()}, s.length)
	}
	return v
}

// after is the value that follows v, as in a dictionary.
func (s valueSet) after(v InputValue) (next InputValue, exists bool) {
	switch s.kind {
	case boolKind:
		return InputValue{kind: boolKind, truth: true}, !v.truth
	case intKind:
		return InputValue{kind: intKind, integer: new(big.Int).Add(v.integer, big.NewInt(1))}, v.integer.Cmp(s.high) < 0
	}
	v.elements = slices.Clone(v.elements)
	for i := s.length - 1; i >= 0; i-- {
		v.elements[i], exists = s.element.after(v.elements[i])
		if exists {
			break
		}
		v.elements[i] = s.element.first()
	}
	return v, exists
}
