package explore

import (
	"context"
	"sync/atomic"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/spread"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// chainChoices is Chain where either file has inputs.
func chainChoices(ctx context.Context, left, right *syntax.Program, options Options) (*ChainReport, error) {
	options.Timeout *= 2 // as much as the two have without inputs
	b := drive.NewBudget(ctx, options.Limits)
	choices, err := syntax.JointChoices(left, right)
	if err != nil {
		return nil, err
	}
	var (
		caches                [2]bytecode.Cache
		holds, same           conjunction
		hasFailed             atomic.Bool
		allowance             afterFailure
		shown                 *ChainReport
		coverage              = &Coverage{Choices: choices.Len()}
		leftTally, rightTally = newTally(left, choices, options), newTally(right, choices, options)
	)
	stop := spread.Job[*ChainReport]{
		Choices: choices, Workers: options.Workers, OnProgress: options.OnProgress,
		Do: func(b drive.Budget, choice syntax.Choice) *ChainReport {
			one := options.forOneChoice(choices)
			l, r := newChecker(b.Share(2), left.For(choice), one), newChecker(b, right.For(choice), one)
			l.cache, r.cache = &caches[0], &caches[1]
			l.decideAll(false)
			r.decideAll(l.report.Terminates == Yes)
			return compare(l, r, l.report.Terminates == Yes && !hasFailed.Load())
		},
		NeedsMemory: func(r *ChainReport) bool { return r.Left.NeedsMemory() || r.Right.NeedsMemory() },
		Take: func(index int, choice syntax.Choice, r *ChainReport) bool {
			leftTally.add(index, choice, r.Left)
			rightTally.add(index, choice, r.Right)
			if r.Left.Stopped == "" && r.Right.Stopped == "" {
				coverage.Done++
			}
			if same.add(index, choice, r.SameResults) && shown == nil {
				shown, coverage.Input, coverage.IsFirst = r, choice, same.isFirst
			}
			if holds.add(index, choice, r.Holds) {
				shown, coverage.Input, coverage.IsFirst = r, choice, holds.isFirst
				hasFailed.Store(true)
			}
			return holds.lacking == nil || same.lacking == nil && allowance.allows(r.Left.Explored.Steps+r.Right.Explored.Steps)
		},
	}.Run(b)
	report := &ChainReport{Left: leftTally.withoutSchedules(b, stop), Right: rightTally.withoutSchedules(b, stop)}
	stopped := report.stop()
	coverage.Stalled = report.Left.Inputs.Stalled
	if coverage.Stalled == nil {
		coverage.Stalled = report.Right.Inputs.Stalled
	}
	if shown != nil {
		report = shown
	}
	report.Holds, report.SameResults = holds.over(choices.Len()), same.over(choices.Len())
	report.Inputs, report.Stopped = coverage, stopped
	return report, nil
}

// withoutSchedules is a report that shows no choice.
func (t *tally) withoutSchedules(b drive.Budget, stop Stop) *Report {
	clear(t.firstNo)
	return t.report(b, stop)
}
