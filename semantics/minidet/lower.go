package minidet

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/musketlang/musket/semantics/internal/library"
	"github.com/musketlang/musket/semantics/syntax"
)

type op uint8

const (
	literal op = iota
	place      // a variable, or a part of one that projections select
	let        // value, body
	branch     // condition, then, else
	lambda     // body
	call       // function, arguments
	pair
	project
	par
	byRule
	load   // cells, index
	store  // cells, index, value
	seqfor // to, from, body
	parfor
)

type node struct {
	op   op
	span syntax.Span
	args []*node
	typ  *typ

	rule      *rule
	variable  *variable   // of a place
	path      string      // of a place or projection: a '0' or '1' for each step
	binds     []*variable // of a let, a loop, or a lambda, whose own name is first
	indexZero bool        // of a load or store
	namesRef  bool        // it is written with get or set

	// The places in a node are those numbered from first up to end.
	first, end int
}

type variable struct {
	name  string
	depth int   // of lambdas
	arity int   // the parameters of the fun that it is known to be, or 0
	alias *node // the place that a tuple pattern's hidden variable stands for
	uses  []*node
	typ   *typ     // as inference goes along
	held  *holding // as the ownership pass goes along

	content     content // as the survey goes along
	mentioned   bool
	fingerprint library.Fingerprint
	library     string // the library function that it is
	chosen      bool   // which of two twins that is
}

// lowering turns a term into nodes.
type lowering struct {
	scope map[string][]*variable // innermost last
	depth int
	fresh int

	attempt
	twins  int // how many have been chosen
	used   Extensions
	noRule *Rejection
	poll   func()
}

// inOrder lists a node's operands as they take effect: from right to left, and
// places last, since a place is not touched until the operation itself. For a
// call, the parts of a tuple that is written in place are operands too.
func (n *node) inOrder() []*node {
	if n.op == let || n.op == branch || n.op == par || n.op == seqfor || n.op == parfor {
		return n.args
	}
	var computed, places []*node
	var add func(args []*node)
	add = func(args []*node) {
		for _, arg := range slices.Backward(args) {
			switch {
			case arg.op == place:
				places = append(places, arg)
			case arg.op == pair && n.op == call:
				add(arg.args)
			default:
				computed = append(computed, arg)
			}
		}
	}
	add(n.args)
	return append(computed, places...)
}

// number lists the places, in the order in which they are used.
func number(n *node, places *[]*node) {
	n.first = len(*places)
	if n.op == place {
		*places, n.variable.uses = append(*places, n), append(n.variable.uses, n)
	}
	for _, arg := range n.inOrder() {
		number(arg, places)
	}
	n.end = len(*places)
}

// lookup is nil for a name that means the prelude's definition.
func (l *lowering) lookup(name string) *variable {
	if bound := l.scope[name]; len(bound) > 0 {
		return bound[len(bound)-1]
	}
	return nil
}

// within lowers body with some names bound.
func (l *lowering) within(n *node, names []string, body *syntax.Expr) *node {
	for i, name := range names {
		v := &variable{name: syntax.Spelling(name), depth: l.depth}
		switch {
		case n.op == lambda && i == 0:
			v.arity = len(names) - 1
		case n.op == let && n.args[0].op == lambda:
			v.arity = n.args[0].binds[0].arity
		case n.op == let && n.args[0].op == place && syntax.Hidden(name):
			v.alias = n.args[0]
		}
		n.binds, l.scope[name] = append(n.binds, v), append(l.scope[name], v)
	}
	n.args = append(n.args, l.expr(body))
	for _, name := range names {
		l.scope[name] = l.scope[name][:len(l.scope[name])-1]
	}
	return n
}

func (l *lowering) node(o op, e *syntax.Expr, args ...*syntax.Expr) *node {
	n := &node{op: o, span: e.Span}
	for _, arg := range args {
		n.args = append(n.args, l.expr(arg))
	}
	return n
}

func (l *lowering) byRule(r *rule, e *syntax.Expr, args ...*syntax.Expr) *node {
	n := l.node(byRule, e, args...)
	n.rule = r
	return n
}

func (l *lowering) expr(e *syntax.Expr) *node {
	l.poll()
	switch e.Kind {
	case syntax.Unit, syntax.Bool, syntax.Int:
		shapes := map[syntax.Kind]shape{syntax.Unit: unitType, syntax.Bool: boolType, syntax.Int: intType}
		return &node{op: literal, span: e.Span, typ: newType(shapes[e.Kind])}
	case syntax.Var, syntax.Call:
		return l.application(e)
	case syntax.Let:
		if elements, isLiteral := e.ArrayElements(); isLiteral {
			l.used |= arrayHelpers
			return l.byRule(byValue(append(slices.Repeat([]shape{intType}, len(elements)), cellsType)...), e, reversed(elements)...)
		}
		if l.isFunction(e.Args[0]) {
			return l.letFunction(e)
		}
		return l.within(l.node(let, e, e.Args[0]), []string{e.Name}, e.Args[1])
	case syntax.If:
		return l.node(branch, e, e.Args...)
	case syntax.Fun:
		params, body := l.params(e)
		l.depth++
		defer func() { l.depth-- }()
		return l.within(l.node(lambda, e), append([]string{e.Self}, params...), body)
	case syntax.Prim:
		return l.byRule(primitiveRule(e.Op), e, e.Args...)
	case syntax.Prod:
		return l.node(pair, e, e.Args...)
	case syntax.Proj1, syntax.Proj2:
		return l.projection(e, int(e.Kind-syntax.Proj1), e.Args[0])
	case syntax.Assert:
		return l.byRule(assertRule, e, e.Args...)
	case syntax.Length:
		return l.byRule(lengthRule, e, e.Args...)
	case syntax.Par:
		return l.node(par, e, e.Args...)
	case syntax.Load, syntax.Store:
		return l.cell(e, e.Args...)
	case syntax.Alloc:
		return l.withoutRule(e, "a bare alloc", "write `alloc_fill n 0` for an array of integers, or `ref v`")
	default:
		return l.withoutRule(e, "CAS", "atomic_add, pwrite and add are the atomic updates that it knows")
	}
}

// withoutRule keeps the rejection that comes first in the source, which is not
// the order of lowering.
func (l *lowering) withoutRule(e *syntax.Expr, what, hint string) *node {
	if l.noRule == nil || l.noRule.Uses[0].Span.Source != e.Span.Source || e.Span.Start < l.noRule.Uses[0].Span.Start {
		l.noRule = reject(e.Span, "MiniDet has no rule for %s", what).withHint(hint)
	}
	return l.node(literal, e, e.Args...)
}

// reversed makes an array literal's elements, which go from left to right, operands.
func reversed(elements []*syntax.Expr) []*syntax.Expr {
	slices.Reverse(elements)
	return elements
}

func primitiveRule(op syntax.Op) *rule {
	switch {
	case op <= syntax.Mod:
		return arithmeticRule
	case op == syntax.Eq:
		return equalityRule
	case op <= syntax.Ge:
		return orderRule
	}
	return logicRule
}

func (l *lowering) projection(e *syntax.Expr, side int, of *syntax.Expr) *node {
	n := l.node(project, e, of)
	if n.path = strconv.Itoa(side); n.args[0].op == place {
		n = &node{op: place, span: e.Span, variable: n.args[0].variable, path: n.args[0].path + n.path}
	}
	return n
}

func (l *lowering) cell(e *syntax.Expr, args ...*syntax.Expr) *node {
	n := l.node(load+op(len(args)-2), e, args...)
	n.indexZero = args[1].Kind == syntax.Int && args[1].Int.Sign() == 0
	return n
}

func (l *lowering) application(e *syntax.Expr) *node {
	function, args := e.Spine()
	if function.Kind == syntax.Var {
		if name := l.ruleName(function.Name); name != "" {
			return l.preludeCall(e, name, args)
		}
		v := l.lookup(function.Name)
		v.mentioned = true
		switch {
		case len(args) == 0 && v.alias != nil:
			return &node{op: place, span: e.Span, variable: v.alias.variable, path: v.alias.path}
		case len(args) == 0:
			return &node{op: place, span: e.Span, variable: v}
		}
	}
	return l.node(call, e, append([]*syntax.Expr{function}, args...)...)
}

func (l *lowering) preludeCall(e *syntax.Expr, name string, args []*syntax.Expr) *node {
	arity := preludeArity(name)
	zero := &syntax.Expr{Kind: syntax.Int, Int: new(big.Int), Span: e.Span}
	switch {
	case withoutRules[name] != "":
		return l.withoutRule(&syntax.Expr{Span: e.Span, Args: args}, name, withoutRules[name])
	case len(args) < arity:
		l.used |= preludeValue
		return l.expr(l.withArgumentsNamed(e, func(partial *syntax.Expr) *syntax.Expr { return l.expanded(partial, arity-len(args)) }))
	case len(args) > arity:
		complete := e
		for range args[arity:] {
			complete = complete.Args[0]
		}
		return l.node(call, e, append([]*syntax.Expr{complete}, args[arity:]...)...)
	case name == "fst", name == "snd":
		return l.projection(e, slices.Index([]string{"fst", "snd"}, name), args[0])
	case name == "get", name == "set":
		n := l.cell(e, slices.Insert(args, 1, zero)...)
		n.namesRef = true
		return n
	case name == "seqfor":
		return l.loop(seqfor, e, args)
	case name == "parfor":
		return l.loop(parfor, e, args)
	}
	return l.byRule(preludeRules[name], e, args...)
}

// loop takes the body of a loop out of its fun, since it may use what a closure
// may not capture (T-ParFor).
func (l *lowering) loop(o op, e *syntax.Expr, args []*syntax.Expr) *node {
	body := args[2]
	if body.Kind == syntax.Fun && body.Self == "" {
		return l.within(l.node(o, e, args[1], args[0]), []string{body.Name}, body.Args[0])
	}
	l.used |= preludeValue
	// Whatever else gives the body does its work once, and before the bounds.
	loopOver := func(function *syntax.Expr) *syntax.Expr { return e.With(1, l.expanded(function, 1)) }
	if l.isPartial(body) {
		return l.expr(l.withArgumentsNamed(body, loopOver))
	}
	return l.expr(l.named(body, loopOver))
}

// isPartial reports whether a call is known to lack arguments, and so to do nothing.
func (l *lowering) isPartial(e *syntax.Expr) bool {
	function, args := e.Spine()
	return function.Kind == syntax.Var && len(args) < l.arity(function)
}
