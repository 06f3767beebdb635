package por

// Values tells a Forecaster what steps would do at the state that is being planned.
type Values interface {
	// Foresee gives the node after a step, if its cell kept what it holds now, and whether
	// the step would change that. The node is zero where none has been seen to follow.
	// If it is not sure, it says nothing.
	Foresee(Node) (next Node, writes, sure bool)
	// Conflicts reports whether the step at a node, if it is on a member's cell, can
	// change what that member's step does, or the converse.
	Conflicts(n Node, member int) bool
}

// Forecaster is a Planner that goes by values, and so finds smaller sets.
//
// It follows the other tasks through their futures, starting from the guess that no
// cell changes. A task that would wait then gets no further, and a CAS that would fail
// writes nothing. Each write that it does come to thaws a cell, and the steps on that cell
// are followed again, this time to every node that has come after them.
type Forecaster struct {
	Planner
	Values Values

	members []int
	frozen  []frozenStep
}

// frozenStep is a step that was followed on the guess that its cell does not change.
type frozenStep struct {
	node      Node
	number    uint32
	candidate int
}

// Close is as for a Planner.
func (f *Forecaster) Close(seed, limit int) (cost int) {
	candidates := f.Candidates
	for i := range candidates {
		candidates[i].Member = false
	}
	f.wanted, f.members = footprint{}, f.members[:0]
	giveUpAt := f.Work + maxCloseWork + 4*int64(len(candidates))
	for next := seed; next >= 0; next = f.intruder() {
		// Tasks whose very next step conflicts come first, since each member more holds
		// still more cells.
		cost += f.addMember(next)
		for at := len(f.members) - 1; at < len(f.members) && cost < limit && f.Work < giveUpAt; at++ {
			cost += f.addRivalsOf(f.members[at])
		}
		if cost >= limit || f.Work >= giveUpAt {
			return limit
		}
	}
	return cost
}

func (f *Forecaster) addMember(i int) (cost int) {
	f.members = append(f.members, i)
	return f.admit(&f.Candidates[i])
}

func (f *Forecaster) addRivalsOf(member int) (cost int) {
	access := f.Candidates[member].Access
	f.Work += int64(len(f.Candidates))
	for i := range f.Candidates {
		if c := &f.Candidates[i]; !c.Member && c.Conflicts(access) && f.Values.Conflicts(c.Node, member) {
			cost += f.addMember(i)
		}
	}
	return cost
}

// intruder returns a candidate that has to become a member, or -1.
func (f *Forecaster) intruder() int {
	f.writable, f.frozen = footprint{}, f.frozen[:0]
	if f.Futures.joinsMatter {
		if i := f.belowConflictingJoin(); i >= 0 {
			return i
		}
	}
	f.Futures.searches++
	for i := len(f.Candidates) - 1; i >= 0; i-- {
		if c := &f.Candidates[i]; !c.Member && f.intrudes(c.Node, i) {
			return i
		}
	}
	for at := 0; at < len(f.frozen); {
		step := f.frozen[at]
		f.Work++
		if !f.writable.has(step.number-1, true) {
			at++
			continue
		}
		last := len(f.frozen) - 1
		f.frozen[at], f.frozen, at = f.frozen[last], f.frozen[:last], 0
		f.Futures.summaryOf(step.node).seenIn = 0
		if f.intrudes(step.node, step.candidate) {
			return step.candidate
		}
	}
	return -1
}

// intrudes looks for a way from a node to a step that conflicts with a member's. After
// so many nodes it takes one for granted.
func (f *Forecaster) intrudes(start Node, candidate int) bool {
	futures := f.Futures
	f.pending = append(f.pending[:0], start)
	for left := maxSearch; len(f.pending) > 0; left-- {
		n := f.pending[len(f.pending)-1]
		f.pending = f.pending[:len(f.pending)-1]
		own := futures.summaryOf(n)
		if own.seenIn == futures.searches {
			continue
		}
		own.seenIn = futures.searches
		f.Work++
		next, writes, isFrozen := Node(0), own.writes, false
		if own.number != 0 && !f.writable.has(own.number-1, true) {
			next, writes, isFrozen = f.Values.Foresee(n)
			writes = writes || !isFrozen && own.writes
		}
		if !own.future.meets(&f.wanted) && (!isFrozen || next != n) {
			f.thaw(&own.future)
			continue
		}
		if own.number != 0 && f.wanted.has(own.number-1, writes) {
			if f.conflictsWithMember(n, own.number) {
				return true
			}
			if isFrozen {
				next, _, _ = f.Values.Foresee(n) // finding no conflict may have shown what follows
			}
		}
		if isFrozen {
			f.frozen = append(f.frozen, frozenStep{n, own.number, candidate})
			f.pending = append(f.pending, next)
		}
		for at := futures.nodes[n].successors; at != 0 && !isFrozen && len(f.pending) <= left; at = futures.links[at].next {
			f.pending = append(f.pending, Node(futures.links[at].value))
		}
		if writes {
			f.writable.add(own.number-1, true)
		}
		if len(f.pending) > left {
			return true
		}
	}
	return false
}

func (f *Forecaster) thaw(future *footprint) {
	f.writable.writes |= future.writes
	if future.more != nil {
		f.BitsetWork += 1 + int64(future.more.Len()/256)
		f.writable.absorb(future)
	}
}

func (f *Forecaster) conflictsWithMember(n Node, number uint32) bool {
	for _, member := range f.members {
		if f.Candidates[member].number == number && f.Values.Conflicts(n, member) {
			return true
		}
	}
	return false
}
