package drive

import (
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/vm"
)

// Recorder takes steps on a machine that keeps its garbage, and keeps their History.
type Recorder struct {
	History por.History
	Last    por.Step
}

// Before notes the step that a task is about to take.
func (r *Recorder) Before(m *vm.Machine, t vm.Task) {
	cell, writes := m.Pending(t)
	r.Last = por.Step{Task: por.Task(t), Access: por.Access{Cell: por.Cell(cell), Writes: writes}}
	r.History.Append(r.Last, t == vm.Main)
}

// After notes the forks and joins since a mark.
func (r *Recorder) After(m *vm.Machine, since vm.Mark) {
	for t, event := range m.Events(since) {
		left, right := m.Graph().Names().Children(t)
		if event == vm.Forked {
			r.History.Fork(por.Task(t), por.Task(left), por.Task(right))
		} else {
			r.History.Join(por.Task(t), por.Task(left), por.Task(right))
		}
	}
}
