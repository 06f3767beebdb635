package vm

import (
	"iter"

	"github.com/musketlang/musket/semantics/storage"
)

type changeKind uint8

const (
	placed       changeKind = iota // a task, and its old node
	written                        // a cell, and its old value
	started                        // main
	deactivated                    // a task, and the one before it
	forked                         // a task, and its old node
	joined                         // the child that finished last, with its node and its sibling's
	allocated                      // the last of the live arrays
	freed                          // an array, and its place among the live
	renumbered                     // a task, and its old next ordinal
	logged                         // the old length of a sparse machine's schedule
	tableChanged                   // a hash set of a sparse machine
)

type change struct {
	kind    changeKind
	subject uint32
	old     uint64
}

// Mark is a configuration to go back to.
type Mark struct {
	trail int
	summary
}

func (m *Machine) record(kind changeKind, subject uint32, old uint64) {
	m.trail = append(storage.Grow(m.trail, 1), change{kind, subject, old})
}

// Mark names the current configuration, which must be settled.
func (m *Machine) Mark() Mark { return Mark{len(m.trail), m.summary} }

// Allocations is that of the marked configuration.
func (k *Mark) Allocations() int { return int(k.allocations) }

// Forget drops the trail, and with it every Mark, so that a run that never goes
// back does not keep its past.
func (m *Machine) Forget() { m.trail = m.trail[:0] }

// Undo goes back to a Mark made on the way to the current configuration.
func (m *Machine) Undo(to Mark) {
	m.rollBack(to)
	m.busy = m.busy[:0]
	m.epoch++
}

func (m *Machine) rollBack(to Mark) {
	for i := len(m.trail) - 1; i >= to.trail; i-- {
		switch c := &m.trail[i]; c.kind {
		case placed:
			m.tasks[c.subject].node = NodeID(c.old)
		case written:
			m.cells[c.subject] = Value(c.old)
		case started:
			m.unlink(Main)
		case forked:
			left, right := m.graph.names.Children(Task(c.subject))
			m.unlink(right)
			m.replace(left, Task(c.subject))
			m.tasks[c.subject].node, m.tasks[left].node, m.tasks[right].node = NodeID(c.old), 0, 0
		case joined:
			child, node := Task(c.subject), NodeID(c.old>>32)
			parent := m.graph.names.Parent(child)
			m.replace(parent, child)
			m.tasks[child].node, m.tasks[child.sibling()].node = node, NodeID(c.old)
		case deactivated:
			m.linkAfter(Task(c.subject), Task(c.old))
		case allocated, freed, renumbered:
			m.undoAllocation(c)
		case logged, tableChanged:
			m.sparse.undo(c)
		}
	}
	m.trail = m.trail[:to.trail]
	m.summary = to.summary
}

// replace gives one task's place in the list to another.
func (m *Machine) replace(old, by Task) {
	previous, next := m.tasks[old].previous, m.tasks[old].next
	m.tasks[by].previous, m.tasks[by].next, m.tasks[old].next = previous, next, inactive
	m.tasks[previous].next, m.tasks[next].previous = by, by
	if m.running == old {
		m.running = NoTask
	}
}

func (m *Machine) deactivate(t Task) {
	m.record(deactivated, uint32(t), uint64(m.tasks[t].previous))
	m.unlink(t)
	m.active--
	if m.running == t {
		m.running = NoTask
	}
}

func (m *Machine) linkAfter(t, previous Task) {
	next := m.tasks[previous].next
	m.tasks[t].previous, m.tasks[t].next = previous, next
	m.tasks[previous].next, m.tasks[next].previous = t, t
}

func (m *Machine) unlink(t Task) {
	previous, next := m.tasks[t].previous, m.tasks[t].next
	m.tasks[previous].next, m.tasks[next].previous = next, previous
	m.tasks[t].next = inactive
}

// Event is something that happened to a task.
type Event uint8

// The events.
const (
	Forked Event = iota
	Joined
)

// Events lists the forks and joins since a Mark, in order.
func (m *Machine) Events(since Mark) iter.Seq2[Task, Event] {
	return func(yield func(Task, Event) bool) {
		for _, c := range m.trail[since.trail:] {
			t := Task(c.subject)
			if c.kind == forked && !yield(t, Forked) || c.kind == joined && !yield(m.graph.names.Parent(t), Joined) {
				return
			}
		}
	}
}
