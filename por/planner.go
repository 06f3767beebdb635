package por

// Candidate is a ready task at the state that is being planned.
type Candidate struct {
	Step
	Node Node
	// Idle means that the step need not be explored here: it sleeps, it has been
	// explored, or it would change nothing.
	Idle bool

	future footprint
	number uint32 // one more than its cell's number among the contended, or 0
	member bool
}

// Planner finds backtrack sets: the tasks that must be tried at a state, given
// that everything after the step of one of them, the seed, is covered.
type Planner struct {
	Futures    *Futures
	Candidates []Candidate

	awaited map[Node]bool // the waiting ancestors of the members
}

// Prepare reads the futures of the Candidates. It must follow any change to either.
func (p *Planner) Prepare() {
	for i := range p.Candidates {
		c := &p.Candidates[i]
		c.future, c.number = *p.Futures.of(c.Node), 0
		if p.Futures.Contended(c.Cell) {
			c.number = p.Futures.cells[c.Cell].number
		}
	}
}

// Member reports whether a candidate is in the set that Close found last.
func (p *Planner) Member(candidate int) bool { return p.Candidates[candidate].member }

// Close finds the least set that holds the seed, and every task whose future
// conflicts with the step of a member. It returns the number of members that are
// not Idle, and gives up when that reaches limit.
func (p *Planner) Close(seed, limit int) (cost int) {
	candidates := p.Candidates
	for i := range candidates {
		candidates[i].member = false
	}
	var wanted footprint
	admit := func(c *Candidate) {
		if c.member = true; !c.Idle {
			cost++
		}
		if c.number != 0 {
			wanted.addConflicts(c.number-1, c.Writes)
		}
	}
	admit(&candidates[seed])
	for grew := true; grew && cost < limit; {
		before := wanted
		grew = false
		for i := range candidates {
			if c := &candidates[i]; !c.member && c.future.meets(&wanted) {
				admit(c)
				grew = wanted != before || wanted.more != nil
			}
		}
		if !grew && p.Futures.joinsMatter {
			if i := p.belowConflictingJoin(&wanted); i >= 0 {
				admit(&candidates[i])
				grew = true
			}
		}
	}
	return cost
}

// belowConflictingJoin looks for a waiting task that could resume, and conflict,
// with no member taking a step. It returns a candidate that the task waits for.
func (p *Planner) belowConflictingJoin(wanted *footprint) int {
	if p.awaited == nil {
		p.awaited = map[Node]bool{}
	}
	clear(p.awaited)
	nodes := p.Futures.nodes
	for _, members := range [...]bool{true, false} {
		for i := range p.Candidates {
			if p.Candidates[i].member != members {
				continue
			}
			n := nodes[p.Candidates[i].Node].owner.waitingParent()
			for ; n != 0 && !p.awaited[n]; n = nodes[n].owner.waitingParent() {
				if p.awaited[n] = true; !members && p.Futures.of(n).meets(wanted) {
					return i
				}
			}
		}
	}
	return -1
}
