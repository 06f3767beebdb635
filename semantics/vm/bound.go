package vm

// bounder runs each task by itself, and lets each load give any value that its
// cell could hold within some number of steps. That takes in every real schedule
// of that length, at a cost that does not multiply over the tasks.
type bounder struct {
	*Machine
	within  int
	endAt   int64 // of the graph's work
	reached map[NodeID]*distance
	order   []NodeID
	written map[Cell][]timedValue
	done    map[Owner][]NodeID
	changed bool
}

// distance holds two lower bounds for reaching a node.
type distance struct {
	own   int // the steps of its task, and of the tasks that it has joined
	chain int // the length of a chain of steps that depend on each other
}

type timedValue struct {
	value Value
	chain int
}

// NoStuckWithin reports whether it can show, with bounded work, that no task is
// stuck after at most so many more steps. The machine must be settled. It adds
// nodes to the graph that no schedule may reach.
func (m *Machine) NoStuckWithin(steps int, work int64) bool {
	g := m.graph
	b := &bounder{Machine: m, within: steps, endAt: g.work + work, reached: map[NodeID]*distance{}, written: map[Cell][]timedValue{}, done: map[Owner][]NodeID{}}
	for _, task := range m.tasks {
		if task.node != 0 {
			b.reach(task.node, distance{})
		}
	}
	for b.changed {
		b.changed = false
		for i := 0; i < len(b.order); i++ {
			b.advance(b.order[i])
			if g.work > b.endAt {
				return false
			}
		}
	}
	for _, id := range b.order {
		// What follows an allocation or a limit is not worked out.
		if kind := g.nodes[id].Kind; (kind == Stuck || kind == Allocating || kind == Limited) && b.total(id) <= steps {
			return false
		}
	}
	return true
}

// total counts the steps that come before a node in program order.
func (b *bounder) total(id NodeID) (steps int) {
	for ; id != 0; id = b.graph.nodes[id].Owner.Parent() {
		steps += b.reached[id].own
	}
	return steps
}

func (b *bounder) reach(id NodeID, d distance) {
	b.graph.work++
	switch known := b.reached[id]; {
	case d.own > b.within || d.chain > b.within:
	case known == nil:
		b.reached[id], b.order, b.changed = &d, append(b.order, id), true
		if n := &b.graph.nodes[id]; n.Kind == Done {
			b.done[n.Owner] = append(b.done[n.Owner], id)
		}
	case d.own < known.own || d.chain < known.chain:
		*known, b.changed = distance{min(d.own, known.own), min(d.chain, known.chain)}, true
	}
}

func (b *bounder) values(cell Cell) []timedValue {
	if b.written[cell] == nil {
		b.written[cell] = []timedValue{{b.cells[cell], 0}}
	}
	return b.written[cell]
}

func (b *bounder) write(cell Cell, v Value, chain int) {
	values := b.values(cell)
	b.graph.work += int64(len(values) / 16)
	for i := range values {
		if values[i].value == v {
			if chain < values[i].chain {
				values[i].chain, b.changed = chain, true
			}
			return
		}
	}
	b.written[cell], b.changed = append(values, timedValue{v, chain}), true
}

func (b *bounder) advance(id NodeID) {
	g := b.graph
	n, d := g.nodes[id], *b.reached[id]
	switch n.Kind {
	case Storing:
		b.write(n.Cell, n.operand, d.chain+1)
		b.reach(g.afterOutcome(id, succeeded), distance{d.own + 1, d.chain + 1})
	case Loading, Swapping:
		for _, seen := range b.values(n.Cell) {
			if g.work > b.endAt {
				return
			}
			switch after := (distance{d.own + 1, max(d.chain, seen.chain) + 1}); {
			case n.Kind == Loading:
				b.reach(g.after(id, seen.value), after)
			case g.equal(seen.value, n.operand):
				b.write(n.Cell, g.replacement(id), after.chain)
				b.reach(g.afterOutcome(id, succeeded), after)
			default:
				b.reach(g.afterOutcome(id, failed), after)
			}
		}
	case Busy:
		b.reach(g.afterOutcome(id, succeeded), d)
	case Forking:
		f := g.fork(id, n.task, n.Owner)
		if f.joining == 0 {
			b.reach(g.halted(id, TaskLimit), d)
			return
		}
		b.reach(f.joining, d)
		b.reach(f.left, distance{0, d.chain})
		b.reach(f.right, distance{0, d.chain})
	case Joining:
		for _, left := range b.done[Owner(id)<<1] {
			for _, right := range b.done[Owner(id)<<1|1] {
				if g.work > b.endAt {
					return
				}
				l, r := b.reached[left], b.reached[right]
				b.reach(g.afterJoin(id, left, right), distance{d.own + l.own + r.own, max(l.chain, r.chain)})
			}
		}
	}
}
