// Package reference is the semantics of MusketLang as the paper states it, by
// substitution, with a naive enumerator of every schedule on top.
//
// It is slow and plain, shares only the syntax tree with the VM, and is the
// judge of the VM and of every reduction. Each case is named after its rule in
// the paper's Figures 4 to 6.
package reference

import (
	"math/big"
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// store maps locations to arrays. It is never changed in place.
type store [][]*syntax.Expr

var unit = &syntax.Expr{Kind: syntax.Unit}

func boolean(b bool) *syntax.Expr { return &syntax.Expr{Kind: syntax.Bool, Bool: b} }

func integer(n *big.Int) *syntax.Expr { return &syntax.Expr{Kind: syntax.Int, Int: n} }

func as(kind syntax.Kind, e *syntax.Expr) *syntax.Expr {
	changed := *e
	changed.Kind = kind
	return &changed
}

// hole returns the argument of e that the evaluation context K selects, or -1
// if e is ready for a head step.
func hole(e *syntax.Expr) int {
	evaluated := len(e.Args)
	switch e.Kind {
	case syntax.Let, syntax.If:
		evaluated = 1
	case syntax.Fun, syntax.Par, syntax.RunPar:
		evaluated = 0
	}
	for i := evaluated - 1; i >= 0; i-- {
		if !e.Args[i].IsValue() {
			return i
		}
	}
	return -1
}

// headStep is the head reduction of Figure 4. The term is nil if no rule applies.
func headStep(e *syntax.Expr, s store) (*syntax.Expr, store) {
	switch e.Kind {
	case syntax.If: // HeadIfTrue, HeadIfFalse
		if condition := e.Args[0]; condition.Kind == syntax.Bool {
			if condition.Bool {
				return e.Args[1], s
			}
			return e.Args[2], s
		}
	case syntax.Prim: // HeadCallPrim
		return primitive(e.Op, e.Args[0], e.Args[1]), s
	case syntax.Fun: // HeadAbs
		return as(syntax.Closure, e), s
	case syntax.Let: // HeadLetVal
		return e.Args[1].Substitute(e.Name, e.Args[0]), s
	case syntax.Call: // HeadCall
		if f := e.Args[0]; f.Kind == syntax.Closure {
			return f.Args[0].Substitute(f.Name, e.Args[1]).Substitute(f.Self, f), s
		}
	case syntax.Assert: // HeadAssert
		if condition := e.Args[0]; condition.Kind == syntax.Bool && condition.Bool {
			return unit, s
		}
	case syntax.Prod, syntax.RunPar: // HeadProduct, HeadJoin
		return as(syntax.Pair, e), s
	case syntax.Proj1, syntax.Proj2: // HeadProj
		if pair := e.Args[0]; pair.Kind == syntax.Pair {
			return pair.Args[e.Kind-syntax.Proj1], s
		}
	case syntax.Par: // HeadFork
		return as(syntax.RunPar, e), s
	case syntax.Alloc: // HeadAlloc
		if n := e.Args[0]; n.Kind == syntax.Int && n.Int.Sign() >= 0 {
			cells := slices.Repeat([]*syntax.Expr{unit}, int(n.Int.Int64()))
			return &syntax.Expr{Kind: syntax.Loc, Loc: len(s)}, append(slices.Clip(s), cells)
		}
	case syntax.Length: // HeadLength
		if array := e.Args[0]; array.Kind == syntax.Loc {
			return integer(big.NewInt(int64(len(s[array.Loc])))), s
		}
	case syntax.Load, syntax.Store, syntax.CAS:
		if c, inRange := s.cellOf(e); inRange {
			return s.access(e, c)
		}
	}
	return nil, s
}

type cell struct{ loc, index int }

// cellOf returns the cell that e is about to load, store or CAS.
func (s store) cellOf(e *syntax.Expr) (c cell, inRange bool) {
	if e.Kind != syntax.Load && e.Kind != syntax.Store && e.Kind != syntax.CAS {
		return cell{}, false
	}
	array, index := e.Args[0], e.Args[1]
	if array.Kind != syntax.Loc || index.Kind != syntax.Int || !index.Int.IsInt64() {
		return cell{}, false
	}
	c = cell{array.Loc, int(index.Int.Int64())}
	return c, 0 <= c.index && c.index < len(s[c.loc])
}

func (s store) access(e *syntax.Expr, c cell) (*syntax.Expr, store) {
	switch content := s[c.loc][c.index]; {
	case e.Kind == syntax.Load: // HeadLoad
		return content, s
	case e.Kind == syntax.Store: // HeadStore
		return unit, s.with(c, e.Args[2])
	case equal(content, e.Args[2]): // HeadCASSucc
		return boolean(true), s.with(c, e.Args[3])
	default: // HeadCASFail
		return boolean(false), s
	}
}

func (s store) with(c cell, value *syntax.Expr) store {
	changed := slices.Clone(s)
	changed[c.loc] = slices.Clone(s[c.loc])
	changed[c.loc][c.index] = value
	return changed
}

func equal(a, b *syntax.Expr) bool {
	return a == b || a.Kind == b.Kind && a.Op == b.Op && a.Bool == b.Bool && a.Loc == b.Loc &&
		a.Name == b.Name && a.Self == b.Self && (a.Kind != syntax.Int || a.Int.Cmp(b.Int) == 0) &&
		slices.EqualFunc(a.Args, b.Args, equal)
}

func primitive(op syntax.Op, a, b *syntax.Expr) *syntax.Expr {
	bothAre := func(kind syntax.Kind) bool { return a.Kind == kind && b.Kind == kind }
	switch {
	case op == syntax.Eq:
		return boolean(equal(a, b))
	case op == syntax.Or && bothAre(syntax.Bool):
		return boolean(a.Bool || b.Bool)
	case op == syntax.And && bothAre(syntax.Bool):
		return boolean(a.Bool && b.Bool)
	case bothAre(syntax.Int):
		return onIntegers(op, a.Int, b.Int)
	}
	return nil
}

func onIntegers(op syntax.Op, a, b *big.Int) *syntax.Expr {
	result := new(big.Int)
	switch op {
	case syntax.Add:
		return integer(result.Add(a, b))
	case syntax.Sub:
		return integer(result.Sub(a, b))
	case syntax.Mul:
		return integer(result.Mul(a, b))
	case syntax.Div:
		return integer(floorDivide(a, b))
	case syntax.Mod:
		return integer(result.Sub(a, result.Mul(b, floorDivide(a, b))))
	case syntax.Lt:
		return boolean(a.Cmp(b) < 0)
	case syntax.Le:
		return boolean(a.Cmp(b) <= 0)
	case syntax.Gt:
		return boolean(a.Cmp(b) > 0)
	case syntax.Ge:
		return boolean(a.Cmp(b) >= 0)
	default:
		return nil
	}
}

func floorDivide(a, b *big.Int) *big.Int {
	switch b.Sign() {
	case 0:
		return new(big.Int)
	case -1:
		return floorDivide(new(big.Int).Neg(a), new(big.Int).Neg(b))
	default:
		return new(big.Int).Div(a, b) // Euclidean, which is floor for b > 0
	}
}
