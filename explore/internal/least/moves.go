package least

import (
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/vm"
)

// mover says which steps a least bad schedule may take from the present state.
type mover struct {
	*drive.Driver
	// futures is set if only main can get stuck, and all futures are known.
	futures *por.Futures
}

// newMover searches on the problem's graph if its futures help, and else on a pooled one.
func newMover(b drive.Budget, p *drive.Problem) mover {
	if futuresHelp(p) {
		return mover{drive.NewDriver(b, p.Graph, vm.Collect), p.Futures}
	}
	return mover{Driver: drive.NewDriver(b, p.Graph.Pooled(), vm.Collect)}
}

func futuresHelp(p *drive.Problem) bool {
	return p.Futures != nil && p.Graph.OnlyMainGetsStuck() && !p.Graph.NamesVary()
}

// forced gives the running task, or a task that may as well go first, or NoTask if any
// task may step for free. mayLeave says that others are worth a preemption.
func (v mover) forced() (t vm.Task, mayLeave bool) {
	m := v.Machine
	if running := m.Running(); running != vm.NoTask {
		return running, m.Active() > 1 && !v.isIndifferent(running)
	}
	if leftmost := m.Next(vm.NoTask); m.Active() == 1 || v.isIndifferent(leftmost) {
		return leftmost, false
	}
	return vm.NoTask, false
}

// isIndifferent reports whether a task's steps race with nothing, while every
// bad schedule has to take them all. Taking them first then costs no more.
func (v mover) isIndifferent(t vm.Task) bool {
	return v.futures != nil && !v.Graph.NamesVary() && (t == vm.Main || v.futures.Quiet(por.Node(v.Machine.At(t))))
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
// with the running task, or NoTask.
func (v mover) nextUnlike(t vm.Task) vm.Task {
	m := v.Machine
	last, running := m.At(t), m.At(m.Running())
	passed := int64(0)
	t = m.Next(t)
	for t != vm.NoTask && (m.At(t) == last || m.At(t) == running) {
		t = m.Next(t)
		passed++
	}
	v.Charge(passed / 8)
	return t
}
