package tell

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// stage is what a schedule is replayed on: a machine, or for a large program a runner.
type stage interface {
	drive.Stage
	allocator
	// Preempts makes silent moves, for at most so much work, until it is known whether
	// a step by t would be a preemption.
	Preempts(t vm.Task, patience int64) bool
	Await(vm.Task) bool
	Upcoming(vm.Task) vm.Access
	Step(vm.Task)
	SettleUntilStuck() bool
	Finished() bool
	Result() syntax.Result
	MayGoOn() bool
	limit() answer.Stop
}

type machineStage struct {
	*vm.Machine
	driver *drive.Driver
}

func onMachine(b drive.Budget, graph *vm.Graph) machineStage {
	d := drive.NewDriver(b, graph, vm.Collect)
	d.Forgetful = true
	return machineStage{d.Machine, d}
}

func (m machineStage) Preempts(t vm.Task, patience int64) bool {
	if m.Running() == t {
		return false
	}
	m.driver.AwaitRunning(patience)
	return m.Kind(m.Running()).IsStep()
}

func (m machineStage) Step(t vm.Task) {
	m.Forget()
	m.Machine.Step(t)
}

func (m machineStage) Await(t vm.Task) bool   { return m.driver.Await(t) }
func (m machineStage) SettleUntilStuck() bool { return m.driver.SettleUntilStuck() }
func (m machineStage) Result() syntax.Result  { return m.Machine.Result(m.Value()) }
func (m machineStage) MayGoOn() bool          { return m.driver.MayGoOn() }
func (m machineStage) limit() answer.Stop     { return m.driver.Limit() }

type runnerStage struct{ *drive.Sprint }

func (r runnerStage) limit() answer.Stop { return r.Stopped }

// onEitherStage gives what a machine tells, unless a runner is much quicker to tell of
// a schedule that is bad or good.
func onEitherStage[T any](b drive.Budget, graph *vm.Graph, tell func(stage) (T, error)) (told T, err error) {
	var quick T
	onRunner := func(b drive.Budget) bool {
		s := runnerStage{drive.NewSprint(b, graph.Code())}
		var failure error
		quick, failure = tell(s)
		return failure == nil && (s.Finished() || s.Stuck() != vm.NoTask)
	}
	sure := func(b drive.Budget) bool {
		s := onMachine(b, graph)
		told, err = tell(s)
		return s.limit() == ""
	}
	if drive.QuickOrSure(b, onRunner, sure) {
		return quick, nil
	}
	return told, err
}
