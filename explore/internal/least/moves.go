package least

import (
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/vm"
)

// mover says which steps a least bad schedule may take from the present state.
type mover struct {
	*drive.Driver
	ahead *foresight // or nil
}

// newMover searches on the graph of a foresight, or else on a pooled one.
func newMover(b drive.Budget, graph *vm.Graph, ahead *foresight) mover {
	if ahead != nil {
		return mover{drive.NewDriver(b, ahead.graph, vm.Collect), ahead}
	}
	return mover{Driver: drive.NewDriver(b, graph.Pooled(), vm.Collect)}
}

// forced gives the running task, or a task that may as well go first, or NoTask if there
// is a free choice. mayLeave says that others may be worth a preemption.
func (v mover) forced() (t vm.Task, mayLeave bool) {
	m := v.Machine
	if running := m.Running(); running != vm.NoTask {
		return running, m.Active() > 1 && !v.ahead.isIndifferent(m.At(running))
	}
	leftmost := m.Next(vm.NoTask)
	switch {
	case m.Active() == 1:
		return leftmost, false
	case v.ahead == nil:
		return vm.NoTask, false
	}
	allHarmless := true
	for t = leftmost; t != vm.NoTask; t = m.Next(t) {
		v.Charge(1)
		if v.ahead.isIndifferent(m.At(t)) {
			return t, false
		}
		allHarmless = allHarmless && v.ahead.isHarmless(m.At(t))
	}
	if allHarmless {
		return leftmost, false
	}
	return vm.NoTask, false
}

// beginsUpdate reports whether a task's next step is a load that may as well be taken
// together with the CAS that follows it.
func (v mover) beginsUpdate(t vm.Task) bool {
	if v.Machine.Kind(t) != vm.Loading {
		return false
	}
	_, effect := v.Machine.Effect(t)
	return effect == vm.Updates
}

// nextUnlike is the next active task after t that is interchangeable neither with t nor
// with the running task, or NoTask. It passes over those that can wait till last.
func (v mover) nextUnlike(t vm.Task) vm.Task {
	m := v.Machine
	last, running := m.At(t), m.At(m.Running())
	passed := int64(0)
	t = m.Next(t)
	for t != vm.NoTask && (m.At(t) == last || m.At(t) == running || v.ahead.isHarmless(m.At(t))) {
		t = m.Next(t)
		passed++
	}
	v.Charge(passed / 8)
	return t
}
