package minidet

import "slices"

// split is a place that has been divided among parallel tasks.
type split struct {
	place  *node
	before *holding
}

// resources lists, of some places, the first use of each that owns something.
func resources(places []*node) []*node {
	type key struct {
		variable *variable
		path     string
	}
	var first []*node
	seen := map[key]bool{}
	for _, p := range places {
		if k := (key{p.variable, p.path}); !seen[k] && !p.typ.isDuplicable() {
			seen[k], first = true, append(first, p)
		}
	}
	return first
}

// par is T-Par. What only one side uses goes to that side, and the rest is split.
func (o *ownership) par(n *node) *holding {
	left, right := n.args[0], n.args[1]
	onLeft := map[*variable][]*node{}
	for _, p := range resources(o.places[left.first:left.end]) {
		onLeft[p.variable] = append(onLeft[p.variable], p)
	}
	var splits []split
	for _, theirs := range resources(o.places[right.first:right.end]) {
		for _, ours := range onLeft[theirs.variable] {
			o.poll()
			if !overlap(ours, theirs) {
				continue
			}
			common := ours
			if len(theirs.path) > len(ours.path) {
				common = theirs
			}
			splits = append(splits, o.split(common, ours, Use{theirs.span, "is used in parallel here"}))
		}
	}
	first := o.check(left)
	for _, s := range splits {
		o.blame(s.place, Use{onLeft[s.place.variable][0].span, "is used in parallel here"})
	}
	second := o.check(right)
	o.rejoin(splits)
	return withParts(first, second)
}

func (o *ownership) split(p, user *node, rest Use) split {
	before := o.heldAt(p)
	o.update(p, o.eachResource(p.typ, before, func(t *typ, held *holding) *holding {
		if o.use(user, user, held, inspecting); !t.isFractional() {
			panic(notShareable(user, t, rest))
		}
		return shared(held, rest, false)
	}))
	o.sharesState = true
	return split{p, before}
}

// blame changes whom the shares at a place name as having the rest.
func (o *ownership) blame(p *node, rest Use) {
	o.update(p, o.eachResource(p.typ, o.heldAt(p), func(_ *typ, held *holding) *holding {
		if held == nil || held.share == nil || held.share.lost {
			return held
		}
		return &holding{share: &share{held.share.phase, rest, false}}
	}))
}

// rejoin gives back what was split, except where a task has given a piece away.
func (o *ownership) rejoin(splits []split) {
	var restored func(now, before *holding) *holding
	restored = func(now, before *holding) *holding {
		switch {
		case now == nil || now.gone != nil || now.share != nil && now.share.lost:
			return now
		case now.share != nil:
			return before
		}
		return withParts(restored(now.parts[0], before.part(0)), restored(now.parts[1], before.part(1)))
	}
	for _, s := range slices.Backward(splits) {
		o.update(s.place, restored(o.heldAt(s.place), s.before))
	}
}

// loop is T-ParFor, and its sequential twin, whose rounds each have everything.
func (o *ownership) loop(n *node) {
	o.check(n.args[0])
	o.check(n.args[1])
	outer := resources(outerPlaces(n))
	if o.repeated == nil {
		o.repeated = map[*variable]int{}
	}
	var splits []split
	for _, p := range outer {
		if o.repeated[p.variable]++; n.op == parfor {
			splits = append(splits, o.split(p, p, Use{n.span, "is used by every round of this parfor at once"}))
		}
	}
	// A round must find what the one before has left, and there may be none at all.
	for weakened := true; weakened; {
		weakened = false
		for _, c := range o.changes(func() { o.check(n.args[2]) }) {
			o.poll()
			if slices.ContainsFunc(outer, func(p *node) bool { return c.at == &p.variable.held }) {
				*c.at = meet(c.old, *c.at)
				weakened = weakened || *c.at != c.old
			}
		}
	}
	for _, p := range outer {
		o.repeated[p.variable]--
	}
	o.rejoin(splits)
}
