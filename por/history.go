package por

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/semantics/storage"
)

// History is one execution with its happens-before order. Events are numbered
// from 1. Each holds only its direct predecessors, so no clock is as wide as the
// number of tasks.
type History struct {
	events   []event
	latest   []int32 // by Task: the last event that its next one follows
	accessed []int32 // by Cell: the last event on it
	trail    []latestChange
}

// event is a step, or a join, whose Task is zero.
type event struct {
	Step
	follows   [2]int32 // in program order; only a join has two
	previous  int32    // the last event on the same cell
	lastWrite int32
	// floor is an event that, with all before it, precedes this one in program order.
	floor int32
}

type latestChange struct {
	task Task
	old  int32
}

// HistoryMark is a length of a History.
type HistoryMark struct{ events, trail int32 }

// Mark is the present length.
func (h *History) Mark() HistoryMark { return HistoryMark{int32(h.Len()), int32(len(h.trail))} }

// Len is the number of the last event.
func (h *History) Len() int { return max(len(h.events), 1) - 1 }

// Step is an event's step. A join has no Task.
func (h *History) Step(number int) Step { return h.events[number].Step }

// Truncate goes back to a mark.
func (h *History) Truncate(to HistoryMark) {
	for ; h.Len() > int(to.events); h.events = h.events[:h.Len()] {
		if e := &h.events[h.Len()]; e.Task != 0 {
			h.accessed[e.Cell] = e.previous
		}
	}
	for i := len(h.trail) - 1; i >= int(to.trail); i-- {
		h.latest[h.trail[i].task] = h.trail[i].old
	}
	h.trail = h.trail[:to.trail]
}

func (h *History) latestOf(t Task) int32 {
	h.latest = storage.Extend(h.latest, int(t)+1)
	return h.latest[t]
}

func (h *History) setLatest(t Task, number int32) {
	h.trail = append(h.trail, latestChange{t, h.latestOf(t)})
	h.latest[t] = number
}

func (h *History) append(t Task, e event) {
	h.events = append(h.events, e)
	h.setLatest(t, int32(h.Len()))
}

// Append adds a step. alone says that its task is the only one that exists, so
// that all earlier events precede it in program order.
func (h *History) Append(step Step, alone bool) {
	h.events = storage.Extend(h.events, 1)
	h.accessed = storage.Extend(h.accessed, int(step.Cell)+1)
	e := event{Step: step, follows: [2]int32{h.latestOf(step.Task)}, previous: h.accessed[step.Cell]}
	if e.lastWrite = e.previous; !h.events[e.previous].Writes {
		e.lastWrite = h.events[e.previous].lastWrite
	}
	e.floor = h.events[e.follows[0]].floor
	if alone {
		e.floor = int32(h.Len())
	}
	h.accessed[step.Cell] = int32(h.Len() + 1)
	h.append(step.Task, e)
}

// Fork records that a task has forked.
func (h *History) Fork(parent, left, right Task) {
	h.setLatest(left, h.latestOf(parent))
	h.setLatest(right, h.latestOf(parent))
}

// Join records that a task has resumed after its children.
func (h *History) Join(parent, left, right Task) {
	h.events = storage.Extend(h.events, 1)
	a, b := h.latestOf(left), h.latestOf(right)
	h.append(parent, event{follows: [2]int32{a, b}, floor: max(h.events[a].floor, h.events[b].floor)})
}

// Predecessors passes visit the events that directly happen before one, and
// perhaps the number 0.
func (h *History) Predecessors(number int, visit func(int32)) {
	e := &h.events[number]
	visit(e.follows[0])
	visit(e.follows[1])
	visit(e.lastWrite)
	if e.Writes {
		for read := e.previous; read != e.lastWrite; read = h.events[read].previous {
			visit(read)
		}
	}
}

// closePast adds to set what happens before its events, from top down to lowest.
func (h *History) closePast(set *bitset.BitSet, top, lowest int32) {
	words := set.Words()
	add := func(number int32) { words[number>>6] |= 1 << (number & 63) }
	for number := top; number > lowest; number-- {
		if words[number>>6]>>(number&63)&1 == 1 {
			h.Predecessors(int(number), add)
		}
	}
}

// Past is the set of events that a task's next move depends on.
func (h *History) Past(t Task) *bitset.BitSet {
	past := bitset.New(uint(h.Len() + 1)).Set(uint(h.latestOf(t)))
	h.closePast(past, h.latestOf(t), 0)
	return past
}

// Bytes is the memory that h holds.
func (h *History) Bytes() int64 {
	return storage.Bytes(h.events) + storage.Bytes(h.latest) + storage.Bytes(h.accessed) + storage.Bytes(h.trail)
}
