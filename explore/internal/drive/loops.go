package drive

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/vm"
)

// Loops is the most that a search has met of steps that lead back to a state.
type Loops uint8

// The values of Loops. docs/methods/hangs.md says what a search must do to give each.
const (
	LoopsUnnoted Loops = iota // the search does not look
	NoLoops
	PerhapsWaits // no loop, but it has left out orders in which a task may wait
	OnlyWaits    // steps that change nothing at all; each dead end is in the findings
	Cycles
)

// DeadEnd is a schedule after which the run has not ended, and every ready task waits.
type DeadEnd struct {
	*Witness
	ready []vm.Task
}

// Deadlock spells the dead end out.
func (d *DeadEnd) Deadlock() *answer.Hang {
	return &answer.Hang{Kind: answer.Deadlock, Tasks: spell(&d.names, d.turns), Loop: spell(&d.names, turnsOf(d.ready))}
}

// ObserveNoMove is told that the machine has settled and that every ready task waits.
// It keeps the first such state that has not ended.
func (o *Observer) ObserveNoMove() {
	m := o.Machine
	if m.Stuck() != vm.NoTask || m.Finished() || m.Limit() != vm.NoLimit || o.Found.deadEnd.Load() != nil {
		return
	}
	end := &DeadEnd{Witness: o.Witness()}
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		end.ready = append(end.ready, t)
	}
	o.Found.deadEnd.CompareAndSwap(nil, end)
}
