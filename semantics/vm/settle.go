package vm

import "github.com/musketlang/musket/semantics/storage"

// settler does the silent moves: pauses, allocations, forks and joins.
type settler struct {
	work     []Task // tasks with silent moves to make in this slice, next last
	busy     []Task // those left over from earlier slices, next first
	silences []silence
	epoch    uint64 // changes with every step
}

// silence finds, by Brent's method, a task that comes back to a node with no
// step in between. Silent moves read no cell, so it would do so forever.
type silence struct {
	epoch      uint64
	moves      uint32
	checkpoint NodeID
}

// Settled reports whether no silent move is left to make.
func (m *Machine) Settled() bool { return len(m.busy) == 0 }

// Resume makes a bounded number of silent moves in an unsettled machine. Busy
// tasks take turns, so that one that never ends does not hide the others.
func (m *Machine) Resume() {
	t := m.busy[0]
	m.busy = m.busy[1:]
	m.settle(t)
}

func (m *Machine) settle(t Task) {
	end := m.graph.work + m.graph.tuned.WorkPerSlice
	for m.work = append(m.work[:0], t); len(m.work) > 0; {
		last := len(m.work) - 1
		t, m.work = m.work[last], m.work[:last]
		for t != NoTask && !m.isReady(t) {
			m.graph.work++
			if m.graph.work > end && m.Kind(t) <= Forking {
				m.busy = append(m.busy, t)
				break
			}
			t = m.moveSilently(t)
		}
	}
}

func (m *Machine) isReady(t Task) bool {
	n := &m.graph.nodes[m.tasks[t].node]
	return n.Kind.IsStep() && !m.IsSilent(n.Cell)
}

// moveSilently makes one silent move, and returns the task to go on with.
func (m *Machine) moveSilently(t Task) Task {
	g, id := m.graph, m.tasks[t].node
	kind := g.nodes[id].Kind
	if kind.IsStep() {
		if !m.dash(t) {
			m.busy = append(m.busy, t)
			return NoTask
		}
		return t
	}
	if kind <= Forking && m.repeats(t, id) {
		m.place(t, g.halted(id, NoLimit))
		return t
	}
	switch kind {
	case Busy:
		if m.beginsInsertion(id) && m.dash(t) {
			return t
		}
		m.place(t, g.afterOutcome(id, succeeded))
		return t
	case Allocating:
		m.place(t, m.allocate(t, id))
		return t
	case Forking:
		if m.sparse != nil && m.dash(t) {
			return t
		}
		return m.fork(t, id)
	case Done:
		return m.finish(t)
	case Stuck:
		if m.stuck == NoTask {
			m.stuck = t
		}
	case Limited:
		m.limit = Limit(g.operands(id)[0].small())
	}
	m.deactivate(t)
	return NoTask
}

func (m *Machine) repeats(t Task, id NodeID) bool {
	m.silences = storage.Extend(m.silences, len(m.tasks))
	s := &m.silences[t]
	if s.epoch != m.epoch {
		*s = silence{epoch: m.epoch}
	}
	if s.checkpoint == id {
		return true
	}
	s.moves++
	if s.moves&(s.moves-1) == 0 {
		s.checkpoint = id
	}
	return false
}

func (m *Machine) fork(t Task, id NodeID) Task {
	g := m.graph
	if g.nodes[id].publishes {
		m.place(t, m.publish(t, id))
		return t
	}
	owner := g.nodes[id].Owner
	if g.nodes[id].pool != 0 {
		owner = Owner(m.tasks[g.names.Parent(t)].node)<<1 | Owner(t&1)
	}
	f := g.fork(id, t, owner)
	if f.joining == 0 {
		m.place(t, g.halted(id, TaskLimit))
		return t
	}
	if pool := g.nodes[id].pool; g.nodes[pool].poolHasTwins && g.nodes[f.left].pool != pool {
		m.allocations++ // a twin in its place would have made other nodes
	}
	left, right := g.names.Children(t)
	m.tasks = storage.Extend(m.tasks, int(right)+1)
	m.silences = storage.Extend(m.silences, len(m.tasks))
	m.silences[left], m.silences[right] = silence{}, silence{}
	m.record(forked, uint32(t), uint64(id))
	m.setNode(t, f.joining)
	m.setNode(left, f.left)
	m.setNode(right, f.right)
	m.replace(t, left)
	m.linkAfter(right, left)
	m.active++
	m.work = append(m.work, right)
	return left
}

// finish retires a task that is Done, and joins if its sibling has retired.
func (m *Machine) finish(t Task) Task {
	g := m.graph
	// A sibling that was just forked can be Done before its turn to retire.
	if t == Main || m.Kind(t.sibling()) != Done || m.tasks[t.sibling()].next != inactive {
		m.deactivate(t)
		if t != Main {
			m.collectAfter(t)
		}
		return NoTask
	}
	parent := g.names.Parent(t)
	next := g.afterJoin(m.tasks[parent].node, m.tasks[t&^1].node, m.tasks[t|1].node)
	m.record(placed, uint32(parent), uint64(m.tasks[parent].node))
	m.record(joined, uint32(t), uint64(m.tasks[t].node)<<32|uint64(m.tasks[t.sibling()].node))
	m.setNode(t, 0)
	m.setNode(t.sibling(), 0)
	m.setNode(parent, next)
	m.replace(t, parent)
	m.collectAfter(t)
	return parent
}
