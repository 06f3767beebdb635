package syntax

import (
	"math/big"
	"strconv"
)

func node(kind Kind, span Span, args ...*Expr) *Expr {
	e := &Expr{Kind: kind, Span: span, Args: args}
	for _, arg := range args {
		e.height = max(e.height, arg.height+1)
	}
	if e.height > MaxHeight {
		panic(tooHigh(span))
	}
	return e
}

func tooHigh(span Span) *Error {
	return span.Errorf("this chain of statements or operators is longer than the limit of %d", MaxHeight)
}

func variable(name string, span Span) *Expr { return &Expr{Kind: Var, Name: name, Span: span} }

func smallInt(n int, span Span) *Expr { return &Expr{Kind: Int, Int: big.NewInt(int64(n)), Span: span} }

func prim(op Op, span Span, left, right *Expr) *Expr {
	e := node(Prim, span, left, right)
	e.Op = op
	return e
}

func let(name string, value, body *Expr, span Span) *Expr {
	e := node(Let, span, value, body)
	e.Name = name
	return e
}

func namedSelf(function *Expr, self string) *Expr {
	if function.Kind != Fun || function.Self != "" {
		panic(function.Span.Errorf("only a function can be recursive").withHint("give " + self + " a parameter, if only `_`"))
	}
	function.Self = self
	return function
}

func tuple(parts []*Expr, span Span) *Expr {
	if len(parts) == 0 {
		return node(Unit, span)
	}
	result := parts[len(parts)-1]
	for i := len(parts) - 2; i >= 0; i-- {
		result = node(Prod, span, parts[i], result)
	}
	return result
}

// ArrayLiteralName is the hidden variable that holds an array literal while its
// elements are stored.
const ArrayLiteralName = hiddenPrefix + "array"

func arrayLiteral(elements []*Expr, span Span) *Expr {
	body := variable(ArrayLiteralName, span)
	for i := len(elements) - 1; i >= 0; i-- {
		store := node(Store, span, variable(ArrayLiteralName, span), smallInt(i, span), elements[i])
		body = let("", store, body, span)
	}
	return let(ArrayLiteralName, node(Alloc, span, smallInt(len(elements), span)), body, span)
}

// ArrayElements returns the elements of the array literal that e stands for, if any.
func (e *Expr) ArrayElements() (elements []*Expr, isLiteral bool) {
	if e.Kind != Let || e.Name != ArrayLiteralName || e.Args[0].Kind != Alloc {
		return nil, false
	}
	for e = e.Args[1]; e.Kind == Let && e.Args[0].Kind == Store; e = e.Args[1] {
		elements = append(elements, e.Args[0].Args[2])
	}
	return elements, e.Kind == Var
}

// pattern is a name, a wildcard (no name) or a pair of patterns.
type pattern struct {
	name string
	pair *[2]pattern
	span Span
}

func tuplePattern(parts []pattern, span Span) pattern {
	if len(parts) == 0 {
		return pattern{span: span}
	}
	if len(parts) > MaxHeight {
		panic(tooHigh(span))
	}
	result := parts[len(parts)-1]
	for i := len(parts) - 2; i >= 0; i-- {
		result = pattern{pair: &[2]pattern{parts[i], result}, span: span}
	}
	return result
}

// binder is the variable that holds the whole matched value. Pairs at different
// depths need different ones, since the outer is used after the inner.
func (p pattern) binder(depth int) string {
	if p.pair == nil {
		return p.name
	}
	return hiddenPrefix + "pair" + strconv.Itoa(depth)
}

func (p pattern) bind(value, body *Expr, span Span, depth int) *Expr {
	return let(p.binder(depth), value, p.unpack(body, depth), span)
}

// unpack binds the parts of the pattern's binder around body.
func (p pattern) unpack(body *Expr, depth int) *Expr {
	if p.pair == nil {
		return body
	}
	if depth > MaxHeight {
		panic(tooHigh(p.span))
	}
	part := func(kind Kind) *Expr { return node(kind, p.span, variable(p.binder(depth), p.span)) }
	body = p.pair[1].bind(part(Proj2), body, p.span, depth+1)
	return p.pair[0].bind(part(Proj1), body, p.span, depth+1)
}

func curry(params []pattern, body *Expr, span Span) *Expr {
	for i := len(params) - 1; i >= 0; i-- {
		body = node(Fun, span, params[i].unpack(body, 1))
		body.Name = params[i].binder(1)
	}
	return body
}
