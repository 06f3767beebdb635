package single

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/vm"
)

// start takes the steps that a run is given, and has it go on by their loop, if any.
func (r *runner) start(options answer.RunOptions) (answer.Outcome, error) {
	if err := r.follow(options.Schedule); err != nil {
		return "", err
	}
	if len(options.Loop) == 0 {
		return r.finish(), nil
	}
	for r.SettleUntilStuck() && r.MayGoOn() && !r.hasEnded() {
		if r.states.Repeats(r.configuration()) {
			return answer.Diverges, nil
		}
		if err := r.goRound(options.Loop); err != nil {
			return "", err
		}
	}
	return r.finish(), nil
}

func (r *runner) hasEnded() bool { return r.Machine.Stuck() != vm.NoTask || r.Machine.Finished() }

// configuration stands for the state, whatever its garbage and its arrays' names.
func (r *runner) configuration() hashing.Fingerprint { return hashing.Of(r.Machine.Canonical()) }

// goRound takes the steps of a loop, for as long as the run has not ended.
func (r *runner) goRound(loop []answer.Turn) error {
	for _, turn := range loop {
		steps := turn.Steps
		turn.Steps = 1
		for ; steps > 0 && r.SettleUntilStuck() && r.MayGoOn() && !r.hasEnded(); steps-- {
			if err := r.follow([]answer.Turn{turn}); err != nil {
				return err
			}
		}
	}
	return nil
}

// Lasso repeats a run that diverges, and gives its steps up to a configuration and
// from there back to it. It reports whether the budget lasted.
func Lasso(b drive.Budget, graph *vm.Graph, options answer.RunOptions) (tasks, loop []string, ok bool) {
	r := newRunner(drive.NewDriver(b, graph, vm.Collect), options.Policy, options.Seed)
	r.record = true
	if outcome, _ := r.start(options); outcome != answer.Diverges {
		return nil, nil, false
	}
	if r.policy == answer.Random {
		r.policy = answer.Fair // no schedule from here ends, and this one repeats
	}
	var rounds hashing.Stack
	var stepsBefore []int
	for r.Settle() && r.MayGoOn() {
		here := r.Fingerprint()
		if len(options.Loop) > 0 {
			here = r.configuration()
		}
		if round := rounds.Position(here); round >= 0 {
			names := r.Names(r.Path)
			return names[:stepsBefore[round]], names[stepsBefore[round]:], true
		}
		rounds.Push(here)
		stepsBefore = append(stepsBefore, len(r.Path))
		switch {
		case len(options.Loop) > 0:
			_ = r.goRound(options.Loop) // it has been round before
		case r.Machine.Active() > 0:
			r.states = drive.CycleFinder{}
			r.advance()
		}
	}
	return nil, nil, false
}
