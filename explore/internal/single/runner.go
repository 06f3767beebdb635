package single

import (
	"fmt"
	"math/rand/v2"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/tell"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// runner makes one run, and never goes back.
type runner struct {
	*drive.Driver
	policy answer.Policy
	random *rand.Rand
	record bool
	steps  int64
	states drive.CycleFinder // over steps, for Left and Right; over rounds, for Fair
	last   vm.Task
}

func newRunner(d *drive.Driver, policy answer.Policy, seed uint64) *runner {
	d.Forgetful = true
	return &runner{Driver: d, policy: policy, random: rand.New(rand.NewPCG(seed, 0))}
}

func (r *runner) take(t vm.Task) {
	r.Machine.Forget()
	r.Machine.Step(t)
	r.steps++
	if r.record {
		r.Path = append(r.Path, t)
	}
}

func (r *runner) follow(schedule []answer.Turn) error {
	for _, turn := range schedule {
		t := r.Graph.Names().Task(turn.Task)
		for range turn.Steps {
			if !r.Await(t) && r.Stopped == "" {
				return r.notReady(turn)
			}
			if !r.MayGoOn() {
				return nil
			}
			r.take(t)
		}
	}
	return nil
}

func (r *runner) notReady(turn answer.Turn) error {
	const shown = 8
	var ready []vm.Task
	for t := r.Machine.Next(vm.NoTask); t != vm.NoTask && len(ready) < shown; t = r.Machine.Next(t) {
		ready = append(ready, t)
	}
	span := turn.Span
	if span.Source == nil {
		span = syntax.NewSource("schedule", nil).At(0)
	}
	err := span.Errorf("step %d: task %s is not ready", r.steps+1, turn.Task)
	err.Hint = "no task is ready there"
	if ready != nil {
		err.Hint = fmt.Sprint("ready there: ", r.Names(ready))
	}
	return err
}

// finish follows the policy. After HitLimit it can be called again.
func (r *runner) finish() answer.Outcome {
	m := r.Machine
	for {
		if r.policy == answer.Left || r.policy == answer.Right {
			r.SettleUntilStuck()
		} else {
			r.SettlePatiently()
		}
		switch {
		case m.Stuck() != vm.NoTask:
			return answer.GotStuck
		case m.Finished():
			return answer.ReachedValue
		case !r.MayGoOn():
			r.states = drive.CycleFinder{} // a round that was cut short proves no cycle
			return answer.HitLimit
		case m.Active() == 0 || !r.advance():
			if m.Limit() != vm.NoLimit {
				return answer.HitLimit
			}
			return answer.Diverges
		}
	}
}

// advance takes some steps, unless it sees that the run would never end.
func (r *runner) advance() bool {
	m := r.Machine
	if r.policy == answer.Random {
		r.last = drive.RandomTask(m, r.last, r.random)
		if m.Kind(r.last).IsStep() {
			r.take(r.last)
		}
		return r.steps < 64 || r.steps&(r.steps-1) != 0 || !m.Settled() || r.mayEnd(r.steps/8)
	}
	if m.Settled() && r.states.Repeats(r.Fingerprint()) {
		return false
	}
	switch r.policy {
	case answer.Left:
		r.take(m.Next(vm.NoTask))
	case answer.Right:
		r.take(m.Last())
	default:
		r.fairRound()
	}
	return true
}

func (r *runner) fairRound() {
	const quantum = 1 << 12
	m := r.Machine
	var seen drive.CycleFinder
	for left := quantum + 8*m.Active(); left > 0 && !seen.Repeats(r.Fingerprint()); left-- {
		if !m.Settled() {
			break
		}
		if m.Active() == 0 || m.Stuck() != vm.NoTask || !r.MayGoOn() {
			return
		}
		r.take(m.Next(vm.NoTask))
		r.SettlePatiently()
	}
	var everyone []vm.Task
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		everyone = append(everyone, t)
	}
	r.Charge(int64(len(everyone) / 8))
	for _, t := range everyone {
		if m.Kind(t).IsStep() && m.Stuck() == vm.NoTask && r.MayGoOn() {
			r.take(t)
		}
	}
}

// mayEnd reports whether any schedule from here might end the run. It is false
// only if all of them stay within so many states.
func (r *runner) mayEnd(maxStates int64) bool {
	m := r.Machine
	var seen hashing.Set
	var escapes func() bool
	escapes = func() bool {
		if !m.Settled() || m.Stuck() != vm.NoTask || m.Finished() || seen.Len() >= min(maxStates, 1<<16) || !r.MayGoOn() {
			return true
		}
		if !seen.Add(r.Fingerprint()) {
			return false
		}
		mark := m.Mark()
		for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
			m.Step(t)
			found := escapes()
			m.Undo(mark)
			if found {
				return true
			}
		}
		return false
	}
	return escapes()
}

// Execute makes a run on a machine, which can follow any policy and tell how it ends.
func Execute(b drive.Budget, code *bytecode.Code, options answer.RunOptions) (*answer.Execution, error) {
	r := newRunner(drive.NewDriver(b, b.NewGraph(code), vm.Collect), options.Policy, options.Seed)
	r.record = options.Record
	var meter drive.Meter
	r.OnPoll = func(bytes int64) {
		meter.Tick(options.OnProgress, answer.Explored{States: r.steps, Steps: r.steps}, bytes, nil)
	}
	arrays := tell.NameArrays(r.Machine)
	outcome, err := r.start(options)
	if err != nil {
		return nil, err
	}
	execution := &answer.Execution{Outcome: outcome, Steps: r.steps}
	switch execution.Outcome {
	case answer.ReachedValue:
		execution.Value = r.Machine.Result(r.Machine.Value()).String()
	case answer.GotStuck:
		execution.Stuck = drive.DescribeStuck(r.Machine, arrays.Name)
	case answer.HitLimit:
		execution.Stopped = r.Limit()
	}
	if options.Record {
		execution.Schedule = r.Names(r.Path)
	}
	return execution, nil
}
