package minidet

import (
	"slices"

	"github.com/musketlang/musket/semantics/internal/library"
	"github.com/musketlang/musket/semantics/syntax"
)

// mechanized gives the rule for each function of the authors' Rocq development
// (nobrakal/intdet) whose term is not the prelude's. The keys are the library.Of
// of what rocq.Import prints. Their hash set takes an order, and has its own layout.
var mechanized = map[library.Fingerprint]string{
	"4be26c252e853b798e14b2e057cf37ab8f9fe558249280beeec776cd9bb63fc4": "atomic_add",    // ratomic_add
	"c994656582a0adf478b990d9ed300f9c3895ac0bf075d6f5fa56f830528cc45f": "parfor",        // parfor
	"006521f537833bda648e12aee7dbdf33b0bcd03f41d682fb1e8cb01b0b93221a": "alloc_fill",    // alloc_fill
	"d21daccb07099cad7acb4b73507e10ccca63a0f68d580839d095a1fdf1d26949": "ordered init",  // htbl_init
	"b992cb9f2283cac70a1c6382b070919cbcaf2929b50c747193308bbe5ca2efa5": "ordered add",   // htbl_add
	"51dc804d21084761951e48a540e47e48884082fc92413e427ab4e163065917e8": "ordered elems", // htbl_elems
}

// twins are the functions whose terms serve for references and priority references alike.
var twins = map[string][2]string{"ref": {"ref", "palloc"}, "palloc": {"ref", "palloc"}, "get": {"get", "pread"}, "pread": {"get", "pread"}}

func (l *lowering) fingerprint(name string) library.Fingerprint {
	if v := l.lookup(name); v != nil {
		return v.fingerprint
	}
	return library.Prelude(name)
}

// ruleName is the library function that a name means, or "".
func (l *lowering) ruleName(name string) string {
	v := l.lookup(name)
	if v == nil {
		return name
	}
	if pair, isTwin := twins[v.library]; isTwin && !v.chosen {
		// The name is only the first guess. Another attempt tries the other twin.
		side := l.swapped >> l.twins & 1
		if v.name == pair[1] {
			side ^= 1
		}
		v.library, v.chosen = pair[side], true
		l.twins++
	}
	return v.library
}

// isFunction reports whether e is known to give a function, and to do nothing else.
func (l *lowering) isFunction(e *syntax.Expr) bool {
	return e.Kind == syntax.Fun || e.Kind == syntax.Var && l.arity(e) > 0
}

func (l *lowering) arity(function *syntax.Expr) int {
	if function.Kind == syntax.Fun {
		params, _ := l.params(function)
		return len(params)
	}
	if v := l.lookup(function.Name); v != nil {
		return v.arity
	}
	return preludeArity(function.Name)
}

// letFunction lowers the body first, since a function that is unused, or that has
// a rule of its own, needs no type.
func (l *lowering) letFunction(e *syntax.Expr) *node {
	value := e.Args[0]
	v := &variable{name: syntax.Spelling(e.Name), depth: l.depth, arity: l.arity(value)}
	if !l.asWritten {
		v.fingerprint = library.Of(value, l.fingerprint)
		v.library = mechanized[v.fingerprint]
		if name := v.fingerprint.PreludeName(); name != "" {
			v.library = name
		}
		if v.library != "" {
			v.arity = preludeArity(v.library)
		}
	}
	l.scope[e.Name] = append(l.scope[e.Name], v)
	body := l.expr(e.Args[1])
	l.scope[e.Name] = l.scope[e.Name][:len(l.scope[e.Name])-1]
	if !v.mentioned {
		if v.library == "" {
			l.used |= unusedFunction
		}
		return body
	}
	return &node{op: let, span: e.Span, binds: []*variable{v}, args: []*node{l.expr(value), body}}
}

// params is Expr.Params, but also looks past the lets of a tuple parameter, which
// it moves into the body.
func (l *lowering) params(function *syntax.Expr) (params []string, body *syntax.Expr) {
	params, body = function.Params()
	if l.asWritten {
		return params, body
	}
	var moved []*syntax.Expr
	for {
		l.poll()
		inner, lets := body, moved
		for ; inner.Kind == syntax.Let && isPatternPart(inner.Args[0]); inner = inner.Args[1] {
			lets = append(lets, inner)
		}
		if inner.Kind != syntax.Fun || inner.Self != "" {
			break
		}
		name := inner.Name
		moved, body = lets, inner.Args[0]
		if name != "" && (syntax.Hidden(name) || slices.ContainsFunc(moved, func(e *syntax.Expr) bool { return e.Name == name })) {
			fresh := l.freshVariable(inner)
			name, body = fresh.Name, body.Substitute(name, fresh)
		}
		params = append(params, name)
	}
	for _, e := range slices.Backward(moved) {
		body = e.With(1, body)
	}
	return params, body
}

func isPatternPart(e *syntax.Expr) bool {
	for e.Kind == syntax.Proj1 || e.Kind == syntax.Proj2 {
		e = e.Args[0]
	}
	return e.Kind == syntax.Var && syntax.Hidden(e.Name)
}

// checkOrders is the premise that an ordered set is given a total order. Any
// function that can reach its init has had its type unified with the operand's.
func checkOrders(root *node, poll func()) {
	orders := map[*typ]bool{}
	root.each(poll, func(n *node) {
		if n.rule == orderedInitRule {
			orders[n.args[1].typ.find()] = true
		}
	})
	root.each(poll, func(n *node) {
		if n.op != lambda || isOrder(n) {
			return
		}
		arrow := n.typ.find()
		for range n.binds[1:] {
			if orders[arrow] {
				panic(reject(n.span, "this orders a hash set, and is not known to be a total order").withHint("write `fun x y -> x < y`"))
			}
			arrow = arrow.part(1)
		}
	})
}

// isOrder recognises a function that only compares its two parameters.
func isOrder(function *node) bool {
	body := function.args[0]
	if len(function.binds) != 3 || body.rule != orderRule {
		return false
	}
	a, b, x, y := body.args[0].variable, body.args[1].variable, function.binds[1], function.binds[2]
	return a == x && b == y || a == y && b == x
}

func (n *node) each(poll func(), visit func(*node)) {
	poll()
	visit(n)
	for _, arg := range n.args {
		arg.each(poll, visit)
	}
}
