package explore

import (
	"fmt"
	"math/rand/v2"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// runner makes one run, and never goes back.
type runner struct {
	*driver
	policy Policy
	random *rand.Rand
	record bool
	steps  int64
	states cycleFinder // over steps, for Left and Right; over rounds, for Fair
	last   vm.Task
}

func newRunner(d *driver, policy Policy, seed uint64) *runner {
	d.forgetful = true
	return &runner{driver: d, policy: policy, random: rand.New(rand.NewPCG(seed, 0))}
}

func (r *runner) take(t vm.Task) {
	r.machine.Forget()
	r.machine.Step(t)
	r.steps++
	if r.record {
		r.path = append(r.path, t)
	}
}

func (r *runner) follow(schedule []Turn) error {
	for _, turn := range schedule {
		t := r.graph.Names().Task(turn.Task)
		for range turn.Steps {
			if !r.await(t) && r.stopped == "" {
				return r.notReady(turn)
			}
			if !r.mayGoOn() {
				return nil
			}
			r.take(t)
		}
	}
	return nil
}

func (r *runner) notReady(turn Turn) error {
	const shown = 8
	var ready []vm.Task
	for t := r.machine.Next(vm.NoTask); t != vm.NoTask && len(ready) < shown; t = r.machine.Next(t) {
		ready = append(ready, t)
	}
	span := turn.Span
	if span.Source == nil {
		span = syntax.NewSource("schedule", nil).At(0)
	}
	err := span.Errorf("step %d: task %s is not ready", r.steps+1, turn.Task)
	err.Hint = "no task is ready there"
	if ready != nil {
		err.Hint = fmt.Sprint("ready there: ", r.names(ready))
	}
	return err
}

// finish follows the policy. After HitLimit it can be called again.
func (r *runner) finish() Outcome {
	m := r.machine
	for {
		if r.policy == Left || r.policy == Right {
			r.settleUntilStuck()
		} else {
			r.settlePatiently()
		}
		switch {
		case m.Stuck() != vm.NoTask:
			return GotStuck
		case m.Finished():
			return ReachedValue
		case !r.mayGoOn():
			r.states = cycleFinder{} // a round that was cut short proves no cycle
			return HitLimit
		case m.Active() == 0 || !r.advance():
			if m.Limit() != vm.NoLimit {
				return HitLimit
			}
			return Diverges
		}
	}
}

// advance takes some steps, unless it sees that the run would never end.
func (r *runner) advance() bool {
	m := r.machine
	if r.policy == Random {
		r.last = randomTask(m, r.last, r.random)
		if m.Kind(r.last).IsStep() {
			r.take(r.last)
		}
		return r.steps < 64 || r.steps&(r.steps-1) != 0 || !m.Settled() || r.mayEnd(r.steps/8)
	}
	if m.Settled() && r.states.repeats(r.fingerprint()) {
		return false
	}
	switch r.policy {
	case Left:
		r.take(m.Next(vm.NoTask))
	case Right:
		r.take(m.Last())
	default:
		r.fairRound()
	}
	return true
}

func (r *runner) fairRound() {
	const quantum = 1 << 12
	m := r.machine
	var seen cycleFinder
	for left := quantum + 8*m.Active(); left > 0 && !seen.repeats(r.fingerprint()); left-- {
		if !m.Settled() {
			break
		}
		if m.Active() == 0 || m.Stuck() != vm.NoTask || !r.mayGoOn() {
			return
		}
		r.take(m.Next(vm.NoTask))
		r.settlePatiently()
	}
	var everyone []vm.Task
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		everyone = append(everyone, t)
	}
	r.charge(int64(len(everyone) / 8))
	for _, t := range everyone {
		if m.Kind(t).IsStep() && m.Stuck() == vm.NoTask && r.mayGoOn() {
			r.take(t)
		}
	}
}

// mayEnd reports whether any schedule from here might end the run. It is false
// only if all of them stay within so many states.
func (r *runner) mayEnd(maxStates int64) bool {
	m := r.machine
	var seen hashing.Set
	var escapes func() bool
	escapes = func() bool {
		if !m.Settled() || m.Stuck() != vm.NoTask || m.Finished() || seen.Len() >= min(maxStates, 1<<16) || !r.mayGoOn() {
			return true
		}
		if !seen.Add(r.fingerprint()) {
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

// execute makes a run on a machine, which can follow any policy and tell how it ends.
func execute(b budget, program *syntax.Program, options RunOptions) (*Execution, error) {
	r := newRunner(newDriver(b, b.newGraph(bytecode.Compile(program)), vm.Collect), options.Policy, options.Seed)
	r.record = options.Record
	arrays := nameArrays(r.machine)
	if err := r.follow(options.Schedule); err != nil {
		return nil, err
	}
	execution := &Execution{Outcome: r.finish(), Steps: r.steps}
	switch execution.Outcome {
	case ReachedValue:
		execution.Value = r.machine.Result(r.machine.Value()).String()
	case GotStuck:
		execution.Stuck = describeStuck(r.machine, arrays.name)
	case HitLimit:
		execution.Stopped = r.limit()
	}
	if options.Record {
		execution.Schedule = r.names(r.path)
	}
	return execution, nil
}
