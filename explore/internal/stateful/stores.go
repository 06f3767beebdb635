package stateful

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/vm"
)

// finalStores finds storers: tasks of a pool that have nothing left but stores to one
// cell, and to cells that no other task touches. Such a store need only be taken just
// before a step that reads it, or with all the others of its group.
// docs/methods/stateful.md has the argument.
type finalStores struct {
	storers []storer // one for each candidate
	sizes   map[group]int
	flushed []flush
	// asides holds the other cells of storers, which were taken to be uncontended.
	asides bitset.BitSet
	// doubtsAsides is set once that was wrong. A storer then has only one cell.
	doubtsAsides bool
}

// group is the storers of one pool whose next store is to one cell.
type group struct {
	pool vm.NodeID
	cell vm.Cell
}

// storer is zero for any other task.
type storer struct {
	group
	steps uint8
	// onCell has bit i set if step i is to the group's cell.
	onCell uint32
}

type flush struct {
	task  vm.Task
	steps uint8
}

const mostFinalSteps = 32

// storerAt follows a node to its task's end. isAside says which other cells it may store to.
func storerAt(g *vm.Graph, id vm.NodeID, isAside func(vm.Cell) bool) (s storer) {
	for s.steps < mostFinalSteps {
		next, pool := g.AfterStore(id)
		if pool == 0 {
			break
		}
		cell := g.Node(id).Cell
		if s.steps == 0 {
			s.group = group{pool, cell}
		}
		if cell == s.cell {
			s.onCell |= 1 << s.steps
		} else if !isAside(cell) {
			break
		}
		s.steps++
		if g.Node(next).Kind == vm.Done {
			return s
		}
		id = next
	}
	return storer{}
}

func (c *chooser) mayBeAside(cell vm.Cell) bool {
	return !c.doubtsAsides && !c.futures().Contended(por.Cell(cell))
}

func (c *chooser) trustAside(cell vm.Cell) bool {
	c.asides.Set(uint(cell))
	return true
}

func (c *chooser) isTrustedAside(cell vm.Cell) bool { return c.asides.Test(uint(cell)) }

// hasContendedAside reports whether a search that has not stopped must start again.
func (c *chooser) hasContendedAside() bool {
	for cell := range c.asides.EachSet() {
		if c.futures().Contended(por.Cell(cell)) {
			return c.of.Stopped == ""
		}
	}
	return false
}

// findFinalStores reports whether some group is large enough, and notes the storers of all such.
func (c *chooser) findFinalStores() (found bool) {
	candidates, least := c.planner.Candidates, c.of.Tuned.FinalStores
	if len(candidates) < least {
		return false
	}
	c.storers = c.storers[:0]
	count := 0
	for i := range candidates {
		s := storerAt(c.of.Graph, vm.NodeID(candidates[i].Node), c.mayBeAside)
		c.storers = append(c.storers, s)
		count += min(int(s.steps), 1)
	}
	if count < least {
		return false
	}
	c.of.Charge(int64(count / 4))
	clear(c.sizes)
	for _, s := range c.storers {
		c.sizes[s.group]++
	}
	for i, s := range c.storers {
		if s.steps == 0 || c.sizes[s.group] < least {
			c.storers[i] = storer{}
			continue
		}
		found = true
		storerAt(c.of.Graph, vm.NodeID(candidates[i].Node), c.trustAside)
	}
	return found
}

// addMovesAroundFinalStores makes the moves of all other tasks. Each storer comes last
// in its group, and each of its stores before each step that could read it.
func (c *chooser) addMovesAroundFinalStores(moves []move) []move {
	for i := range c.planner.Candidates {
		candidate := &c.planner.Candidates[i]
		t := vm.Task(candidate.Task)
		write := por.Step{Task: candidate.Task, Access: por.Access{Cell: candidate.Cell, Writes: true}}
		if c.storers[i].steps > 0 {
			moves = append(moves, move{Step: write, store: t})
			continue
		}
		if !candidate.Idle {
			moves = append(moves, c.move(i))
		}
		if c.of.Machine.Kind(t) != vm.Storing {
			moves = c.addReadings(moves, write)
		}
	}
	return moves
}

func (c *chooser) addReadings(moves []move, reader por.Step) []move {
	for i, s := range c.storers {
		if por.Cell(s.cell) != reader.Cell {
			continue
		}
		for step := range s.steps {
			if s.onCell>>step&1 != 0 {
				moves = append(moves, move{Step: reader, store: vm.Task(c.planner.Candidates[i].Task), stores: step + 1})
			}
		}
	}
	c.of.Charge(int64(len(c.storers) / 8))
	return moves
}

// performAfterStores makes a move that begins with final stores. It is void if its own
// step then waits, since that step has read nothing.
func (r *Explorer) performAfterStores(m move) (isVoid bool) {
	t := vm.Task(m.Task)
	if m.store == t {
		r.flushGroup(t)
		return false
	}
	if !r.takeSteps(m.store, m.stores) {
		return false
	}
	cell, effect := r.effect(t)
	if effect != vm.Waits {
		r.perform(moveOf(t, cell, effect))
	}
	return effect == vm.Waits
}

// flushGroup runs all the storers of a group to their ends, with the given one last.
func (r *Explorer) flushGroup(last vm.Task) {
	m := r.Machine
	its := storerAt(r.Graph, m.At(last), r.isTrustedAside)
	r.flushed = r.flushed[:0]
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		if t == last || r.Graph.Node(m.At(t)).Cell != its.cell {
			continue
		}
		if s := storerAt(r.Graph, m.At(t), r.isTrustedAside); s.group == its.group {
			r.flushed = append(r.flushed, flush{t, s.steps})
		}
	}
	r.flushed = append(r.flushed, flush{last, its.steps})
	for _, f := range r.flushed {
		if !r.takeSteps(f.task, f.steps) {
			break
		}
	}
}

func (r *Explorer) takeSteps(t vm.Task, steps uint8) (goesOn bool) {
	for range steps {
		if !r.Take(t) {
			return false
		}
	}
	return true
}
