package por

import "slices"

// Candidate is a ready task at the state that is being planned.
type Candidate struct {
	Step
	Node Node
	// Idle means that the step need not be explored here: it sleeps, it has been
	// explored, or it would change nothing.
	Idle bool
	// Member is set by Planner.Close.
	Member bool

	number uint32 // one more than its cell's number among the contended, or 0
	future *footprint
}

// Planner finds backtrack sets: the tasks that must be tried at a state, given
// that everything after the step of one of them, the seed, is covered.
type Planner struct {
	Futures    *Futures
	Candidates []Candidate
	// AfterLoad gives the nodes that can follow a load if nobody writes its cell
	// after the state being planned. They are zero where none has been seen to.
	AfterLoad func(Node) (Node, Node)
	// Work counts the candidates that have been looked at.
	Work int64
	// BitsetWork counts, in the same unit, the time spent on large footprints.
	BitsetWork int64

	wanted    footprint // the accesses that conflict with a member's step
	writable  footprint // what the other tasks may do while the members stand still
	fruitless int       // conflicts in a row that were not refuted
	suspects  []int
	pending   []Node
}

// Prepare reads the futures of the Candidates. It must follow any change to either.
func (p *Planner) Prepare() {
	for i := range p.Candidates {
		c := &p.Candidates[i]
		own := p.Futures.summaryOf(c.Node)
		c.future, c.number = &own.future, own.number
	}
}

// maxCloseWork keeps the cost of Close linear in the number of tasks.
const maxCloseWork = 1 << 16

// Close finds a set that holds the seed, such that no other task can come to a
// step that conflicts with a member's while the members stand still. It returns
// the number of members that are not Idle, or gives up and returns at least limit.
func (p *Planner) Close(seed, limit int) (cost int) {
	candidates := p.Candidates
	for i := range candidates {
		candidates[i].Member = false
	}
	p.wanted = footprint{}
	giveUpAt := p.Work + maxCloseWork
	for next := seed; next >= 0; next = p.laterConflict() {
		cost += p.admit(&candidates[next])
		// Tasks whose very next step conflicts come first, since each member more
		// holds still more cells.
		for grew := true; grew && cost < limit; {
			if p.Work += int64(len(candidates)); p.Work > giveUpAt+4*int64(len(candidates)) {
				return limit
			}
			before := p.wanted
			for i := range candidates {
				if c := &candidates[i]; !c.Member && c.number != 0 && p.wanted.has(c.number-1, c.Writes) {
					cost += p.admit(c)
				}
			}
			grew = p.wanted != before
		}
		if cost >= limit {
			break
		}
	}
	return cost
}

func (p *Planner) admit(c *Candidate) (cost int) {
	if c.Member = true; c.number != 0 {
		p.wanted.addConflicts(c.number-1, c.Writes)
	}
	if c.Idle {
		return 0
	}
	return 1
}

// laterConflict returns a candidate that has to become a member, or -1.
func (p *Planner) laterConflict() int {
	p.writable = footprint{}
	if p.Futures.joinsMatter {
		if i := p.belowConflictingJoin(); i >= 0 {
			return i
		}
	}
	p.suspects = p.suspects[:0]
	for i := range p.Candidates {
		c := &p.Candidates[i]
		if c.Member {
			continue
		}
		p.writable.writes |= c.future.writes
		if c.future.more != nil {
			p.BitsetWork += 1 + int64(c.future.more.Len()/256)
			p.writable.absorb(c.future)
		}
		if c.future.meets(&p.wanted) {
			p.suspects = append(p.suspects, i)
		}
	}
	for _, i := range slices.Backward(p.suspects) {
		if p.mayReachWanted(p.Candidates[i].Node) {
			return i
		}
	}
	return -1
}

// mayReachWanted searches only while searches now and then clear a task.
func (p *Planner) mayReachWanted(start Node) bool {
	const patience, retryEvery = 256, 64
	if p.fruitless++; p.fruitless > patience && p.fruitless%retryEvery != 0 || p.reachesWanted(start) {
		return true
	}
	p.fruitless = 0
	return false
}

// maxSearch is how many nodes are searched before a conflict is taken for granted.
const maxSearch = 64

// reachesWanted looks for a way from a node to a wanted access. A load from a
// cell that only members may write has its value settled.
func (p *Planner) reachesWanted(start Node) bool {
	f := p.Futures
	p.Futures.searches++
	p.pending = append(p.pending[:0], start)
	for left := maxSearch; len(p.pending) > 0; left-- {
		n := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		own := f.summaryOf(n)
		if own.seenIn == p.Futures.searches || !own.future.meets(&p.wanted) {
			continue
		}
		own.seenIn = p.Futures.searches
		switch {
		case own.number != 0 && p.wanted.has(own.number-1, own.writes):
			return true
		case own.number != 0 && !own.writes && !p.writable.has(own.number-1, true):
			present, cleared := p.AfterLoad(n)
			if p.pending = append(p.pending, present); cleared != 0 {
				p.pending = append(p.pending, cleared)
			}
		default:
			for at := f.nodes[n].successors; at != 0 && len(p.pending) <= left; at = f.links[at].next {
				p.pending = append(p.pending, Node(f.links[at].value))
			}
		}
		if len(p.pending) > left {
			return true
		}
	}
	return false
}

// belowConflictingJoin looks for a waiting task that could resume, and conflict,
// with no member taking a step. It returns a candidate that the task waits for.
func (p *Planner) belowConflictingJoin() int {
	p.Futures.searches++
	nodes, lineage := p.Futures.nodes, p.Futures.lineage
	for _, members := range [...]bool{true, false} {
		for i := range p.Candidates {
			if p.Candidates[i].Member != members {
				continue
			}
			n := nodes[p.Candidates[i].Node].owner.waitingParent()
			for ; n != 0 && lineage[nodes[n].lineage].seenIn != p.Futures.searches; n = nodes[n].owner.waitingParent() {
				lineage[nodes[n].lineage].seenIn = p.Futures.searches
				if members {
					continue
				}
				if p.Futures.of(n).meets(&p.wanted) {
					return i
				}
				p.writable.absorb(p.Futures.of(n))
			}
		}
	}
	return -1
}
