package vm

import (
	"iter"

	"github.com/musketlang/musket/semantics/storage"
)

type changeKind uint8

const (
	placed      changeKind = iota // a task, and its old node
	written                       // a cell, and its old value
	activated                     // a task
	deactivated                   // a task, and the one before it
	forked                        // a task; nothing to undo
	joined                        // a task; nothing to undo
	allocated                     // the last of the live arrays
	freed                         // an array, and its place among the live
	renumbered                    // a task, and its old next ordinal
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

// Fingerprint is that of the marked configuration.
func (k *Mark) Fingerprint() [2]uint64 { return k.fingerprint }

// Allocations is that of the marked configuration.
func (k *Mark) Allocations() int { return int(k.allocations) }

// Forget drops the trail, and with it every Mark, so that a run that never goes
// back does not keep its past.
func (m *Machine) Forget() { m.trail = m.trail[:0] }

// Undo goes back to a Mark made on the way to the current configuration.
func (m *Machine) Undo(to Mark) {
	for i := len(m.trail) - 1; i >= to.trail; i-- {
		switch c := &m.trail[i]; c.kind {
		case placed:
			m.tasks[c.subject].node = NodeID(c.old)
		case written:
			m.cells[c.subject] = Value(c.old)
		case activated:
			m.unlink(Task(c.subject))
		case deactivated:
			m.linkAfter(Task(c.subject), Task(c.old))
		case allocated, freed, renumbered:
			m.undoAllocation(c)
		}
	}
	m.trail = m.trail[:to.trail]
	m.summary = to.summary
	m.busy = m.busy[:0]
	m.epoch++
}

func (m *Machine) activate(t, after Task) {
	m.record(activated, uint32(t), 0)
	m.linkAfter(t, after)
	m.active++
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
			if (c.kind == forked || c.kind == joined) && !yield(Task(c.subject), Event(c.kind-forked)) {
				return
			}
		}
	}
}
