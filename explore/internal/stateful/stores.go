package stateful

import (
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/vm"
)

// finalStores is ready stores to one cell, each the last step of a task of one pool.
// Such a store need only be taken just before a step that reads it, or with all the
// others. docs/methods/stateful.md has the argument.
type finalStores struct {
	cell    por.Cell
	pool    vm.NodeID
	storers []int // candidates
	flushed []vm.Task
}

func (c *chooser) isAmongFinalStores(t vm.Task, cell por.Cell, pool vm.NodeID) bool {
	id := c.of.Machine.At(t)
	if n := c.of.Graph.Node(id); n.Kind != vm.Storing || por.Cell(n.Cell) != cell {
		return false
	}
	its, isFinal := c.of.Graph.IsFinalStore(id)
	return isFinal && its == pool
}

// findFinalStores reports whether enough candidates are final stores to one cell.
func (c *chooser) findFinalStores() bool {
	candidates := c.planner.Candidates
	if len(candidates) < c.of.Tuned.FinalStores {
		return false
	}
	c.pool = 0
	for i := range candidates {
		pool, isFinal := c.of.Graph.IsFinalStore(vm.NodeID(candidates[i].Node))
		if !isFinal || pool == c.pool && candidates[i].Cell == c.cell {
			continue
		}
		c.cell, c.pool, c.storers = candidates[i].Cell, pool, c.storers[:0]
		for j := range candidates {
			if c.isAmongFinalStores(vm.Task(candidates[j].Task), c.cell, pool) {
				c.storers = append(c.storers, j)
			}
		}
		c.of.Charge(int64(len(candidates) / 8))
		if len(c.storers) >= c.of.Tuned.FinalStores {
			return true
		}
	}
	return false
}

// addMovesAroundFinalStores makes the moves of all other tasks. Each store comes last
// among all of them, and alone before each step that could read it.
func (c *chooser) addMovesAroundFinalStores(moves []move) []move {
	candidates, write := c.planner.Candidates, por.Access{Cell: c.cell, Writes: true}
	for i := range candidates {
		t := vm.Task(candidates[i].Task)
		if c.isAmongFinalStores(t, c.cell, c.pool) {
			moves = append(moves, move{Step: por.Step{Task: por.Task(t), Access: write}, store: t})
			continue
		}
		if !candidates[i].Idle {
			moves = append(moves, c.move(i))
		}
		if candidates[i].Cell != c.cell || c.of.Machine.Kind(t) == vm.Storing {
			continue
		}
		for _, storer := range c.storers {
			moves = append(moves, move{Step: por.Step{Task: por.Task(t), Access: write}, store: vm.Task(candidates[storer].Task)})
		}
		c.of.Charge(int64(len(c.storers) / 8))
	}
	return moves
}

// performAfterStores makes a move that begins with final stores. It is void if its own
// step then waits, since that step has read nothing.
func (r *Explorer) performAfterStores(m move) (isVoid bool) {
	t := vm.Task(m.Task)
	if m.store != t {
		if !r.Take(m.store) {
			return false
		}
		cell, effect := r.effect(t)
		if effect != vm.Waits {
			r.perform(moveOf(t, cell, effect))
		}
		return effect == vm.Waits
	}
	pool, _ := r.Graph.IsFinalStore(r.Machine.At(t))
	r.flushed = r.flushed[:0]
	for other := r.Machine.Next(vm.NoTask); other != vm.NoTask; other = r.Machine.Next(other) {
		if other != t && r.isAmongFinalStores(other, m.Cell, pool) {
			r.flushed = append(r.flushed, other)
		}
	}
	r.flushed = append(r.flushed, t)
	for _, storer := range r.flushed {
		if !r.Take(storer) {
			break
		}
	}
	return false
}
