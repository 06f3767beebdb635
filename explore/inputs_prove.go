package explore

import (
	"cmp"
	"context"
	"strings"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/spread"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// runChoices makes one run for each choice of the inputs of a typed file.
func (proof *Proof) runChoices(ctx context.Context, program *syntax.Program, options ProveOptions) error {
	b := drive.NewBudget(ctx, options.Limits)
	choices, err := program.Choices()
	if err != nil {
		return err
	}
	type ending struct {
		*Execution
		fault error
	}
	var (
		cache    bytecode.Cache
		ends     int
		sum      = &Execution{Outcome: ReachedValue}
		shown    *Execution
		coverage = &Coverage{Choices: choices.Len(), SameResults: true}
	)
	stop := spread.Job[ending]{
		Choices: choices, Workers: options.Workers, OnProgress: options.OnProgress,
		Do: func(b drive.Budget, choice syntax.Choice) ending {
			one, left := program.For(choice), RunOptions{Policy: Left}
			e, fault := runWithin(b, one, cache.Compile, left)
			if fault == nil && e.Outcome == GotStuck {
				if told, _ := runWithin(b, one, bytecode.CompileTelling, left); told != nil && told.Outcome == GotStuck {
					e = told
				}
			}
			return ending{e, fault}
		},
		NeedsMemory: func(e ending) bool { return e.fault == nil && e.Stopped == StoppedByMemory },
		Take: func(index int, choice syntax.Choice, e ending) bool {
			if e.fault != nil {
				err = e.fault
				return false
			}
			if e.Outcome != HitLimit {
				coverage.Done++
			}
			if e.Outcome == GotStuck || e.Outcome != ReachedValue && (shown == nil || shown.Outcome == HitLimit && e.Outcome == Diverges) {
				shown, coverage.Input, coverage.IsFirst = e.Execution, choice, ends == index
			}
			if e.Outcome == ReachedValue {
				ends++
			}
			sum.Steps, sum.Value = sum.Steps+e.Steps, cmp.Or(sum.Value, e.Value)
			mayHideDifference := index > 0 && strings.HasSuffix(e.Value, "…") // a long text is cut short
			coverage.SameResults = coverage.SameResults && e.Value == sum.Value && !mayHideDifference
			return e.Outcome != GotStuck
		},
	}.Run(b)
	coverage.SameResults = coverage.SameResults && ends == choices.Len()
	if !coverage.SameResults {
		sum.Value = ""
	}
	if stop != "" {
		sum.Outcome, sum.Stopped = HitLimit, stop
	}
	if shown != nil && shown.Outcome == HitLimit && shown.Stopped == stop {
		shown, coverage.Input, coverage.IsFirst = nil, nil, false // it only happened to be under way
	}
	proof.Run, proof.Inputs = cmp.Or(shown, sum), coverage
	return err
}
