package minidet

import (
	"strconv"

	"github.com/musketlang/musket/semantics/syntax"
)

// Rewrites that keep a term's meaning, and bring it to a form that has a rule.

func (l *lowering) freshVariable(at *syntax.Expr) *syntax.Expr {
	l.fresh++
	return &syntax.Expr{Kind: syntax.Var, Name: "%argument" + strconv.Itoa(l.fresh), Span: at.Span}
}

// named is let x = e in use x.
func (l *lowering) named(e *syntax.Expr, use func(*syntax.Expr) *syntax.Expr) *syntax.Expr {
	x := l.freshVariable(e)
	return &syntax.Expr{Kind: syntax.Let, Name: x.Name, Args: []*syntax.Expr{e, use(x)}, Span: e.Span}
}

// withArgumentsNamed evaluates the arguments of a call, and passes use the call
// with variables in their places.
func (l *lowering) withArgumentsNamed(e *syntax.Expr, use func(*syntax.Expr) *syntax.Expr) *syntax.Expr {
	if e.Kind != syntax.Call {
		return use(e)
	}
	return l.named(e.Args[1], func(x *syntax.Expr) *syntax.Expr {
		return l.withArgumentsNamed(e.Args[0], func(f *syntax.Expr) *syntax.Expr { return use(e.With(0, f).With(1, x)) })
	})
}

// expanded is fun x y -> e x y, with so many parameters, for an e that does
// nothing until it has them.
func (l *lowering) expanded(e *syntax.Expr, count int) *syntax.Expr {
	if count == 0 {
		return e
	}
	x := l.freshVariable(e)
	applied := &syntax.Expr{Kind: syntax.Call, Args: []*syntax.Expr{e, x}, Span: e.Span}
	return &syntax.Expr{Kind: syntax.Fun, Name: x.Name, Args: []*syntax.Expr{l.expanded(applied, count-1)}, Span: e.Span}
}
