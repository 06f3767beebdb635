package explore

import (
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/vm"
)

// recorder takes steps on a machine that keeps its garbage, and keeps their History.
type recorder struct {
	history por.History
	last    por.Step
}

// before notes the step that a task is about to take.
func (r *recorder) before(m *vm.Machine, t vm.Task) {
	cell, writes := m.Pending(t)
	r.last = por.Step{Task: por.Task(t), Access: por.Access{Cell: por.Cell(cell), Writes: writes}}
	r.history.Append(r.last, t == vm.Main)
}

// after notes the forks and joins since a mark.
func (r *recorder) after(m *vm.Machine, since vm.Mark) {
	for t, event := range m.Events(since) {
		left, right := m.Graph().Names().Children(t)
		if event == vm.Forked {
			r.history.Fork(por.Task(t), por.Task(left), por.Task(right))
		} else {
			r.history.Join(por.Task(t), por.Task(left), por.Task(right))
		}
	}
}
