package minidet

import "cmp"

// weaken lowers a side of a signature to what one more caller or function has.
func (o *ownership) weaken(side **holding, to *holding) {
	if met := meet(*side, to); met != *side {
		*side, o.signaturesChanged = met, true
	}
}

// lambda is T-Abs, for a function of several parameters at once.
func (o *ownership) lambda(n *node) {
	arrow := n.typ.find()
	var resource *variable
	for i, param := range n.binds[1:] {
		if i > 0 {
			arrow = arrow.part(1)
		}
		if resource != nil && arrow.signature.captures == nil {
			o.used |= severalParameters
			arrow.signature.captures, o.signaturesChanged = resource, true
		}
		if param.held = arrow.signature.takes; !arrow.part(0).isDuplicable() && len(param.uses) > 0 {
			resource = param
		}
	}
	o.depth++
	o.weaken(&arrow.signature.gives, o.check(n.args[0]))
	o.depth--
}

// call is T-App. If the result can hold no resource, shares are only lent.
func (o *ownership) call(n *node) *holding {
	held := map[*node]*holding{}
	var lent []*node
	operands := n.inOrder()
	for _, arg := range operands {
		o.poll()
		if arg.op == place && n.typ.isDuplicable() && o.isLendable(arg, twinOf(arg, operands) != nil) {
			lent = append(lent, arg)
			if o.laterUse(arg) != nil {
				o.used |= lending
			}
		} else {
			held[arg] = o.check(arg)
		}
	}
	o.lend(n, lent, held)
	var holdingOf func(arg *node) *holding
	holdingOf = func(arg *node) *holding {
		if arg.op == pair {
			return withParts(holdingOf(arg.args[0]), holdingOf(arg.args[1]))
		}
		return held[arg]
	}
	var result *holding
	arrow := n.args[0].typ.find()
	for _, arg := range n.args[1:] {
		o.weaken(&arrow.signature.takes, holdingOf(arg))
		result, arrow = arrow.signature.gives, arrow.part(1)
	}
	if resource := arrow.signature.captures; resource != nil {
		panic(partlyApplied(n, resource))
	}
	return result
}

// twinOf finds another operand that overlaps a place.
func twinOf(p *node, operands []*node) *node {
	for _, other := range operands {
		if other != p && overlap(other, p) {
			return other
		}
	}
	return nil
}

// isLendable excludes a reference that is not needed again, which moves whole.
func (o *ownership) isLendable(p *node, hasTwin bool) bool {
	lendable := !p.typ.isDuplicable()
	o.eachResource(p.typ, nil, func(t *typ, _ *holding) *holding {
		lendable = lendable && t.isFractional() && (!t.isRef() || hasTwin || o.laterUse(p) != nil)
		return nil
	})
	return lendable
}

// lend sets what a callee gets of each place, and leaves the places as they
// are. A place that is passed twice goes as two shares. So does a reference, as a
// counter, since a store could change its type.
func (o *ownership) lend(by *node, lent []*node, held map[*node]*holding) {
	for _, c := range o.changes(func() {
		for _, p := range lent {
			twin := twinOf(p, lent)
			o.update(p, o.eachResource(p.typ, o.heldAt(p), func(t *typ, held *holding) *holding {
				switch o.use(by, p, held, inspecting); {
				case twin != nil:
					return shared(held, Use{twin.span, "is passed a second time here"}, false)
				case t.isRef():
					return shared(held, *usedAgain(cmp.Or(o.laterUse(p), p)), true)
				}
				return held
			}))
		}
		for _, p := range lent {
			held[p] = o.heldAt(p)
		}
	}) {
		*c.at = c.old
	}
}
