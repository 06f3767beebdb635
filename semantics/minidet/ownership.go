package minidet

import (
	"slices"
	"strings"
)

// ownership follows who holds each resource. Checking a node gives the holding of
// its value, and updates those of the variables that it uses.
type ownership struct {
	flow[*holding]
	places []*node
	depth  int // of lambdas
	// untaken holds the else branches that the present point is not followed by.
	untaken []*node
	// repeated counts, for each variable, the enclosing loops that use it again.
	repeated map[*variable]int
	effort   int
	poll     func()
	used     Extensions

	signaturesChanged, sharesState bool
}

func (o *ownership) check(n *node) *holding {
	o.poll()
	switch n.op {
	case literal:
		return nil
	case place:
		return o.take(n)
	case let:
		if n.args[0].op != place || len(n.binds[0].uses) > 0 {
			n.binds[0].held = o.check(n.args[0])
		}
		return o.check(n.args[1])
	case branch:
		return o.branch(n)
	case lambda:
		o.lambda(n)
		return nil
	case call:
		return o.call(n)
	case project:
		return o.check(n.args[0]).at(n.path)
	case par:
		return o.par(n)
	case seqfor, parfor:
		o.loop(n)
		return nil
	case load, store:
		return o.cell(n)
	case pair:
		held := o.operands(n, []access{taking, taking})
		return withParts(held[0], held[1])
	}
	if n.rule == fillRule && n.args[0].op == place {
		// fill gives back its argument, and only one of the two can own the array.
		if again := o.laterUse(n.args[0]); again != nil {
			o.operands(n, []access{owning, taking})
			return &holding{gone: usedAgain(again)}
		}
	}
	switch held := o.operands(n, n.rule.needs); n.rule {
	case refRule:
		return withParts(held[0], nil)
	case dedupRule:
		o.use(n, n.args[1], held[1], reading)
		return withParts(held[1], nil)
	}
	return nil
}

// operands evaluates a node's operands, and checks that each allows what is needed.
func (o *ownership) operands(n *node, needs []access) []*holding {
	held := make(map[*node]*holding, len(n.args))
	needed := make(map[*node]access, len(n.args))
	for i, arg := range n.args {
		needed[arg] = needs[i]
	}
	for _, arg := range n.inOrder() {
		if arg.op != place || needed[arg] == taking {
			held[arg] = o.check(arg)
		}
	}
	all := make([]*holding, len(n.args))
	for i, arg := range n.args {
		if all[i] = held[arg]; needs[i] == taking || arg.typ.isDuplicable() {
			continue
		}
		if arg.op == place {
			all[i] = o.heldAt(arg)
		}
		if o.use(n, arg, all[i], needs[i]); needs[i] == consuming {
			o.update(arg, &holding{gone: &Use{n.span, "is used up here"}})
		}
	}
	return all
}

func (o *ownership) heldAt(p *node) *holding {
	if p.variable.depth < o.depth {
		panic(captured(p))
	}
	return p.variable.held.at(p.path)
}

// update changes what is held at an operand, if that is a place.
func (o *ownership) update(operand *node, to *holding) {
	if operand.op == place {
		o.set(&operand.variable.held, operand.variable.held.with(operand.path, to))
	}
}

// use checks that what is held of an operand allows an access.
func (o *ownership) use(by, operand *node, held *holding, needed access) {
	switch {
	case held == nil:
	case held.gone != nil:
		panic(usedAfter(by, operand, *held.gone))
	case held.share == nil || needed == inspecting:
	case needed >= owning:
		panic(needsWhole(by, operand, held.share))
	case !held.share.phase.unify(&phase{access: needed, decidedBy: Use{by.span, needed.verb()}}):
		panic(wrongPhase(by, operand, needed, held.share))
	}
}

// eachResource rebuilds a holding by changing that of each resource in it.
func (o *ownership) eachResource(t *typ, held *holding, change func(*typ, *holding) *holding) *holding {
	const maxEffort = 20_000_000
	o.poll()
	o.effort++
	if o.effort > maxEffort {
		panic(gaveUp{ErrTooLarge})
	}
	switch {
	case t.isDuplicable():
		return nil
	case t.is(pairType):
		return withParts(o.eachResource(t.part(0), held.part(0), change), o.eachResource(t.part(1), held.part(1), change))
	}
	return change(t, held)
}

// shared is a share of a resource, in its present phase if it has one.
func shared(held *holding, rest Use, lost bool) *holding {
	if held == nil || held.share == nil {
		return &holding{share: &share{&phase{}, rest, lost}}
	}
	if lost && !held.share.lost {
		return &holding{share: &share{held.share.phase, rest, true}}
	}
	return held
}

// take is T-Var. What can be split is, if the variable is used again; the rest moves.
func (o *ownership) take(p *node) *holding {
	if p.typ.isDuplicable() {
		return nil
	}
	again := o.laterUse(p)
	taken := o.eachResource(p.typ, o.heldAt(p), func(t *typ, held *holding) *holding {
		if o.use(p, p, held, inspecting); held != nil && held.share != nil {
			return held
		}
		if again != nil && t.isFractional() {
			return shared(held, *usedAgain(again), true)
		}
		return held
	})
	o.update(p, o.eachResource(p.typ, taken, func(_ *typ, held *holding) *holding {
		if held == nil || held.share == nil {
			return &holding{gone: &Use{p.span, "is given away here"}}
		}
		return &holding{share: &share{held.share.phase, Use{p.span, "gives away a share here, for good"}, true}}
	}))
	return taken
}

func overlap(a, b *node) bool {
	return a.variable == b.variable && (strings.HasPrefix(a.path, b.path) || strings.HasPrefix(b.path, a.path))
}

// laterUse finds a use of a place that may follow this one.
func (o *ownership) laterUse(p *node) *node {
	if o.repeated[p.variable] > 0 {
		return p
	}
	uses := p.variable.uses
	next, _ := slices.BinarySearchFunc(uses, p.end, func(use *node, end int) int { return use.first - end })
	for _, use := range uses[next:] {
		o.poll()
		if overlap(use, p) && !slices.ContainsFunc(o.untaken, func(b *node) bool { return b.first <= use.first && use.first < b.end }) {
			return use
		}
	}
	return nil
}

func (o *ownership) branch(n *node) *holding {
	o.check(n.args[0])
	var then, otherwise *holding
	o.either(func() {
		o.untaken = append(o.untaken, n.args[2])
		then = o.check(n.args[1])
		o.untaken = o.untaken[:len(o.untaken)-1]
	}, func() { otherwise = o.check(n.args[2]) }, meet)
	return meet(then, otherwise)
}

func (o *ownership) cell(n *node) *holding {
	cells := n.args[0]
	needs := []access{owning, taking, taking}
	if !cells.typ.isRef() && n.op == load {
		needs[0] = reading
	}
	held := o.operands(n, needs)
	switch {
	case !cells.typ.isRef():
	case n.op == store:
		o.update(cells, withParts(held[2], nil))
	case !n.typ.isDuplicable():
		o.use(n, cells, held[0].part(0), inspecting)
		o.update(cells, withParts(&holding{gone: &Use{n.span, "is emptied here"}}, nil))
		return held[0].part(0)
	}
	return nil
}
