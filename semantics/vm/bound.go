package vm

import (
	"math"

	"github.com/musketlang/musket/semantics/storage"
)

// bounder runs each task by itself, and lets each load give any value that its
// cell could hold within some number of steps. That takes in every real schedule
// of that length, at a cost that does not multiply over the tasks.
type bounder struct {
	*Machine
	within  int32
	affords func(bytes int64) bool
	gaveUp  bool

	reached []distance // by NodeID
	queue   []NodeID
	written map[Cell]*cellValues
	placeOf map[cellValue]int // in its cell's values
	done    map[Owner][]NodeID
}

// distance holds two lower bounds for reaching a node.
type distance struct {
	own   int32 // the steps of its task, and of the tasks that it has joined
	chain int32 // the length of a chain of steps that depend on each other

	isReached, isQueued, isReader bool
}

// cellValues is what a cell may hold, and the nodes that read it.
type cellValues struct {
	values  []timedValue
	readers []NodeID
	news    []int // the places of values that the readers have yet to be given
}

type timedValue struct {
	value Value
	chain int32
}

type cellValue struct {
	cell  Cell
	value Value
}

// NoStuckWithin reports whether it can show, with bounded work, that no task is
// stuck after at most so many more steps. The machine must be settled. It adds
// nodes to the graph that no schedule may reach.
func (m *Machine) NoStuckWithin(steps int, work int64) bool {
	end := m.graph.work + work
	fewest, _ := m.StepsToStuck(steps, func(int64) bool { return m.graph.work <= end })
	return fewest > steps
}

// StepsToStuck is a lower bound, of at most within+1, on the further steps after which a
// task is stuck. It asks often whether it may go on with so much memory of its own, and
// gives 0 and false if not. The machine must be settled, and its graph not pooled. It
// adds nodes to the graph that no schedule may reach.
func (m *Machine) StepsToStuck(within int, affords func(bytes int64) bool) (fewest int, ended bool) {
	b := m.newBounder(within, affords)
	b.drain(b.advance)
	// What follows an allocation or a limit is not worked out.
	return b.nearest(func(kind NodeKind) bool { return kind == Stuck || kind == Allocating || kind == Limited })
}

// StepsToStuckOnEdges is StepsToStuck for a graph that already has every edge that a
// schedule can use. It follows only those, and adds none.
func (m *Machine) StepsToStuckOnEdges(within int, affords func(bytes int64) bool) (fewest int, ended bool) {
	g, b := m.graph, m.newBounder(within, affords)
	first, next := make([]int32, len(g.nodes)), make([]int32, len(g.edges)) // lists of edges, counted from 1
	for i, edge := range g.edges {
		next[i], first[edge.From] = first[edge.From], int32(i+1)
	}
	b.drain(func(id NodeID) {
		n, own := &g.nodes[id], b.reached[id].own
		switch {
		case n.Kind.IsStep():
			own++
		case n.Kind == Joining:
			left, right := b.soonestDone(Owner(id)<<1), b.soonestDone(Owner(id)<<1|1)
			own = int32(min(int64(own)+left+right, math.MaxInt32))
		}
		for at := first[id]; at != 0; at = next[at-1] {
			if to := g.edges[at-1].To; g.nodes[to].Owner == n.Owner {
				b.reach(to, own, 0)
			} else {
				b.reach(to, 0, 0)
			}
		}
	})
	return b.nearest(func(kind NodeKind) bool { return kind == Stuck || kind == Limited })
}

func (b *bounder) soonestDone(owner Owner) (steps int64) {
	steps = math.MaxInt32
	for _, id := range b.done[owner] {
		steps = min(steps, int64(b.reached[id].own))
	}
	b.graph.work += int64(len(b.done[owner]) / 8)
	return steps
}

func (m *Machine) newBounder(within int, affords func(bytes int64) bool) *bounder {
	b := &bounder{
		Machine: m, within: int32(min(within, math.MaxInt32/4)), affords: affords,
		written: map[Cell]*cellValues{}, placeOf: map[cellValue]int{}, done: map[Owner][]NodeID{},
	}
	for _, task := range m.tasks {
		if task.node != 0 {
			b.reach(task.node, 0, 0)
		}
	}
	return b
}

func (b *bounder) mayGoOn() bool {
	const bytesPerEntry = 96
	entries := len(b.written) + len(b.placeOf) + len(b.done)
	b.gaveUp = b.gaveUp || !b.affords(2*storage.Bytes(b.reached)+int64(entries)*bytesPerEntry)
	return !b.gaveUp
}

// drain advances each node whose distance has fallen, until none has.
func (b *bounder) drain(advance func(NodeID)) {
	for len(b.queue) > 0 && b.mayGoOn() {
		id := b.queue[0]
		b.queue, b.reached[id].isQueued = b.queue[1:], false
		advance(id)
	}
}

func (b *bounder) nearest(isGoal func(NodeKind) bool) (steps int, ended bool) {
	if b.gaveUp {
		return 0, false
	}
	steps = int(b.within) + 1
	for id, d := range b.reached {
		if d.isReached && isGoal(b.graph.nodes[id].Kind) {
			steps = min(steps, max(b.total(NodeID(id)), int(d.chain)))
		}
	}
	return steps, true
}

// total counts the steps that come before a node in program order.
func (b *bounder) total(id NodeID) (steps int) {
	for ; id != 0; id = b.graph.nodes[id].Owner.Parent() {
		steps += int(b.reached[id].own)
	}
	return steps
}

func (b *bounder) reach(id NodeID, own, chain int32) {
	b.graph.work++
	b.reached = storage.Extend(b.reached, len(b.graph.nodes))
	n, known := &b.graph.nodes[id], &b.reached[id]
	switch {
	case own > b.within || chain > b.within:
		return
	case !known.isReached:
		*known = distance{own: own, chain: chain, isReached: true}
		if n.Kind == Done {
			b.done[n.Owner] = append(b.done[n.Owner], id)
		}
	case own < known.own || chain < known.chain:
		known.own, known.chain = min(own, known.own), min(chain, known.chain)
	default:
		return
	}
	if n.Kind == Done {
		id = n.Owner.Parent()
	}
	if b.reached[id].isReached && !b.reached[id].isQueued {
		b.queue, b.reached[id].isQueued = append(b.queue, id), true
	}
}

func (b *bounder) valuesOf(cell Cell) *cellValues {
	c := b.written[cell]
	if c == nil {
		c = &cellValues{values: []timedValue{{b.cells[cell], 0}}}
		b.written[cell], b.placeOf[cellValue{cell, b.cells[cell]}] = c, 0
	}
	return c
}

func (b *bounder) write(cell Cell, v Value, chain int32) {
	c := b.valuesOf(cell)
	place, known := b.placeOf[cellValue{cell, v}]
	switch {
	case !known:
		place = len(c.values)
		c.values, b.placeOf[cellValue{cell, v}] = append(c.values, timedValue{v, chain}), place
	case chain < c.values[place].chain:
		c.values[place].chain = chain
	default:
		return
	}
	c.news = append(c.news, place)
}

// spread gives the new values of a cell to its readers, who may write more.
func (b *bounder) spread(c *cellValues) {
	for len(c.news) > 0 && !b.gaveUp {
		seen := c.values[c.news[0]]
		c.news = c.news[1:]
		for _, reader := range c.readers {
			b.read(reader, seen)
		}
	}
}

func (b *bounder) read(id NodeID, seen timedValue) {
	g := b.graph
	n, d := g.nodes[id], b.reached[id]
	switch own, chain := d.own+1, max(d.chain, seen.chain)+1; {
	case !b.mayGoOn() || chain > b.within:
	case n.Kind == Loading:
		b.reach(g.after(id, seen.value), own, chain)
	case g.equal(seen.value, n.operand):
		b.write(n.Cell, g.replacement(id), chain)
		b.reach(g.afterOutcome(id, succeeded), own, chain)
	default:
		b.reach(g.afterOutcome(id, failed), own, chain)
	}
}

func (b *bounder) advance(id NodeID) {
	g := b.graph
	n, d := g.nodes[id], b.reached[id]
	switch n.Kind {
	case Storing:
		b.write(n.Cell, n.operand, d.chain+1)
		b.reach(g.afterOutcome(id, succeeded), d.own+1, d.chain+1)
		b.spread(b.valuesOf(n.Cell))
	case Loading, Swapping:
		c := b.valuesOf(n.Cell)
		if !d.isReader {
			c.readers, b.reached[id].isReader = append(c.readers, id), true
		}
		for _, seen := range c.values {
			b.read(id, seen)
		}
		b.spread(c)
	case Busy:
		b.reach(g.afterOutcome(id, succeeded), d.own, d.chain)
	case Forking:
		f := g.fork(id, n.task, n.Owner)
		if f.joining == 0 {
			b.reach(g.halted(id, TaskLimit), d.own, d.chain)
			return
		}
		b.reach(f.joining, d.own, d.chain)
		b.reach(f.left, 0, d.chain)
		b.reach(f.right, 0, d.chain)
	case Joining:
		for _, left := range b.done[Owner(id)<<1] {
			for _, right := range b.done[Owner(id)<<1|1] {
				if !b.mayGoOn() {
					return
				}
				l, r := b.reached[left], b.reached[right]
				b.reach(g.afterJoin(id, left, right), d.own+l.own+r.own, max(l.chain, r.chain))
			}
		}
	}
}
