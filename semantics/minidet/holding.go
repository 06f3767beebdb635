package minidet

// holding is how much of a value is owned. Nil is all of it. Holdings are immutable.
type holding struct {
	gone  *Use // where it went
	share *share
	// parts are the sides of a pair, or in parts[0] the content of a reference.
	parts [2]*holding
}

// share is a fraction below 1. Its size never matters, only whether the other
// shares are sure to come back.
type share struct {
	phase *phase
	rest  Use  // who has the rest
	lost  bool // a piece has gone to a value that may live on
}

// phase is the one access that all shares of a resource allow. It is a node of a
// union-find forest, and is open (taking) until a use decides it.
type phase struct {
	access    access
	decidedBy Use
	same      *phase
}

func (p *phase) find() *phase {
	for p.same != nil {
		p = p.same
	}
	return p
}

func (p *phase) unify(other *phase) bool {
	a, b := p.find(), other.find()
	if b.access == taking {
		a, b = b, a
	}
	if a.access != taking && a.access != b.access {
		return false
	}
	if a != b {
		a.same = b
	}
	return true
}

// signature is what is known of all the functions of one arrow type.
type signature struct {
	takes, gives *holding
	// captures is a resource that such a function holds from an earlier argument.
	captures *variable
}

func (h *holding) part(i int) *holding {
	switch {
	case h == nil:
		return nil
	case h.gone != nil:
		return h
	}
	return h.parts[i]
}

func withParts(first, second *holding) *holding {
	if first == nil && second == nil {
		return nil
	}
	return &holding{parts: [2]*holding{first, second}}
}

func (h *holding) at(path string) *holding {
	for _, side := range path {
		h = h.part(int(side - '0'))
	}
	return h
}

func (h *holding) with(path string, part *holding) *holding {
	switch {
	case path == "":
		return part
	case path[0] == '0':
		return withParts(h.part(0).with(path[1:], part), h.part(1))
	}
	return withParts(h.part(0), h.part(1).with(path[1:], part))
}

// meet is what is owned in both of two cases. It is a itself if b is no weaker.
func meet(a, b *holding) *holding {
	switch {
	case a == b || b == nil || a != nil && a.gone != nil:
		return a
	case a == nil || b.gone != nil:
		return b
	case a.share != nil && b.share != nil:
		if !a.share.phase.unify(b.share.phase) {
			return &holding{gone: &Use{b.share.phase.find().decidedBy.Span, "is in another phase here than elsewhere"}}
		}
		if b.share.lost && !a.share.lost {
			return b
		}
		return a
	case a.share != nil:
		return a
	case b.share != nil:
		return b
	}
	first, second := meet(a.parts[0], b.parts[0]), meet(a.parts[1], b.parts[1])
	if first == a.parts[0] && second == a.parts[1] {
		return a
	}
	return withParts(first, second)
}
