// Package compare holds musket's answers on one program to the reference
// semantics, which takes every step from every configuration and so shares no
// reduction with the searches. Any difference is an error; a search is left out
// only where it would cost too much.
package compare

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
	"github.com/musketlang/musket/semantics/vm"
)

// ErrDisagreement is the cause of WithReference's error when musket and the reference differ.
var ErrDisagreement = errors.New("disagreement with the reference semantics")

// The sizes up to which WithReference enumerates, and runs the searches that have no table.
const (
	maxReferenceStates = 20_000
	maxTraces          = 200_000
	maxSchedules       = 50_000
	maxStatesOnCycles  = 24
	// Spaced collection can multiply the states of a loop that allocates beyond reach.
	maxMemoryWhenLowered = 16 << 20
)

// WithReference checks what musket says of a program against the reference semantics:
// the verdicts and results of every reduction, the counts, both least bad
// schedules, and that every schedule replays. A program beyond the reference
// gives reference.ErrTooLarge.
func WithReference(ctx context.Context, program *syntax.Program) (*reference.Facts, error) {
	facts, err := reference.Enumerate(program, maxReferenceStates)
	if err != nil {
		return nil, err
	}
	err = comparison{ctx, program, facts}.asShipped()
	if err == nil {
		err = comparison{ctx, program, facts}.withOtherThresholds()
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return facts, fmt.Errorf("%w: %w", ErrDisagreement, err)
	}
	return facts, nil
}

func (c comparison) asShipped() error {
	err := c.checkAll([]explore.Options{
		{Exhaustive: true},
		{Minimize: explore.FewestSteps},
		{Exhaustive: true, Minimize: explore.AsFound, Reduction: explore.DPOR, Workers: 2},
		{Exhaustive: true, Minimize: explore.AsFound, Reduction: explore.Hash},
		{Exhaustive: true, Minimize: explore.AsFound, Reduction: explore.None},
	})
	if err != nil {
		return err
	}
	return errors.Join(c.counts(), c.runs(), c.claimedHangs(), c.raceFree())
}

// withOtherThresholds lets a small program reach the shortcuts that only large ones do
// as shipped, and the search where a shortcut would have saved it.
func (c comparison) withOtherThresholds() error {
	shortcutsFirst, searchAlone := thresholds.Lowered(), thresholds.Lowered()
	shortcutsFirst.HeadStart = thresholds.Shipped().HeadStart
	searchAlone.Shortcuts = false
	return errors.Join(
		c.under("lowered", thresholds.Lowered(), func(c comparison) error {
			return errors.Join(c.checkAll([]explore.Options{{Minimize: explore.FewestSteps, Workers: 2}}), c.runs())
		}),
		c.under("lowered, with the shortcuts first", shortcutsFirst, func(c comparison) error {
			return c.checkAll([]explore.Options{{Exhaustive: true, Minimize: explore.AsFound}})
		}),
		c.under("lowered, with the search alone", searchAlone, func(c comparison) error {
			return c.checkAll([]explore.Options{{Exhaustive: true}})
		}),
	)
}

func (c comparison) under(name string, set *thresholds.Set, compare func(comparison) error) error {
	c.ctx = thresholds.With(c.ctx, set)
	if err := compare(c); err != nil {
		return fmt.Errorf("thresholds %s: %w", name, err)
	}
	return nil
}

func (c comparison) checkAll(each []explore.Options) error {
	for _, options := range each {
		if !c.affords(options.Reduction) {
			continue
		}
		options.Limits = c.limits()
		if err := c.check(options); err != nil {
			return fmt.Errorf("reduction %q, minimize %q: %w", options.Reduction, options.Minimize, err)
		}
	}
	return nil
}

func (c comparison) limits() explore.Limits {
	if thresholds.From(c.ctx).CheapCollection < thresholds.Shipped().CheapCollection {
		return explore.Limits{MaxMemory: maxMemoryWhenLowered}
	}
	return explore.Limits{}
}

// Labels says what kind of program was compared, and under which of the costly reductions.
func Labels(ctx context.Context, program *syntax.Program, facts *reference.Facts) map[string]bool {
	c := comparison{ctx, program, facts}
	labels := map[string]bool{
		"compared": true, "with cycles": c.cyclic(), "unsafe": !facts.Safe, "with several results": len(facts.Results) > 1,
		"with one trace": !c.cyclic() && facts.Traces.BitLen() == 1, "never terminating": len(facts.Results) == 0,
		"also under dpor": c.affords(explore.DPOR), "also under none": c.affords(explore.None),
	}
	maps.Copy(labels, hangLabels(facts))
	return labels
}

type comparison struct {
	ctx     context.Context
	program *syntax.Program
	facts   *reference.Facts
}

func (c comparison) cyclic() bool { return c.facts.Schedules == nil }

func (c comparison) affords(reduction explore.Reduction) bool {
	switch {
	case reduction == explore.DPOR:
		return c.cyclic() || c.facts.Traces.Cmp(big.NewInt(maxTraces)) <= 0
	case reduction == explore.None && c.cyclic():
		// Its cost is exponential in the VM's states, which arrays' names can multiply.
		report, err := explore.Check(c.ctx, c.program, explore.Options{Reduction: explore.Hash, Exhaustive: true, Minimize: explore.AsFound})
		return err == nil && report.Explored.States <= maxStatesOnCycles
	case reduction == explore.None:
		return c.facts.Schedules.Cmp(big.NewInt(maxSchedules)) <= 0
	}
	return true
}

func differ[T comparable](what string, got, want T) error {
	if got == want {
		return nil
	}
	return fmt.Errorf("%s is %v, not %v", what, got, want)
}

func (c comparison) check(options explore.Options) error {
	report, err := explore.Check(c.ctx, c.program, options)
	if err != nil {
		return err
	}
	if report.Fault != nil {
		return fmt.Errorf("%w\n%s", report.Fault, report.Fault.Stack)
	}
	if report.NeedsMemory() && options.MaxMemory == maxMemoryWhenLowered {
		return nil
	}
	mayGiveUp := options.Reduction == explore.DPOR && c.cyclic()
	verdict := func(what string, got explore.Verdict, holds, mayBeUnknown bool) error {
		if got == explore.Unknown && mayBeUnknown {
			return nil
		}
		return differ(what, got, map[bool]explore.Verdict{true: explore.Yes, false: explore.No}[holds])
	}
	safe, results := c.facts.Safe, len(c.facts.Results)
	errs := []error{
		verdict("safe", report.Safe, safe, mayGiveUp),
		verdict("terminates", report.Terminates, results > 0, mayGiveUp),
		verdict("sisafe", report.SISafe, safe || results == 0, mayGiveUp),
		verdict("deterministic", report.Deterministic, results < 2, mayGiveUp || !options.Exhaustive && !safe),
		c.schedules(report, options.Minimize),
		c.hangs(report, options),
		c.difference(report),
	}
	if report.Complete {
		foreign := slices.ContainsFunc(report.Results, func(key syntax.ResultKey) bool { return c.facts.Results[key].Value == nil })
		errs = append(errs, differ("the number of results", len(report.Results), results), differ("a result being wrong", foreign, false))
	}
	if options.Reduction == explore.DPOR && !c.cyclic() && safe {
		errs = append(errs, differ("the number of executions", report.Explored.Executions, c.facts.Traces.Int64()))
	}
	return errors.Join(errs...)
}

func (c comparison) schedules(report *explore.Report, by explore.Minimize) error {
	errs := []error{
		differ("having a bad schedule", report.Bad != nil, report.Safe == explore.No),
		differ("having a good schedule and a race", report.Good != nil && report.Race != nil, report.SISafe == explore.No),
	}
	if bad := report.Bad; bad != nil {
		end, preemptions, err := reference.Replay(c.program, bad.Tasks)
		errs = append(errs, err, differ("the bad schedule's preemptions", bad.Preemptions, preemptions),
			differ("its task being stuck", slices.Contains(end.StuckTasks(), bad.Stuck.Task), true))
		least := map[explore.Minimize]reference.Cost{"": c.facts.FewestPreemptions, explore.FewestSteps: c.facts.FewestSteps}
		if want, minimized := least[by]; minimized {
			errs = append(errs, differ("minimal", bad.Minimal, true),
				differ("the least cost", reference.Cost{Preemptions: preemptions, Steps: len(bad.Tasks)}, want))
		}
	}
	if good := report.Good; good != nil {
		end, preemptions, err := reference.Replay(c.program, good.Tasks)
		_, finished := end.Result()
		errs = append(errs, err, differ("the good schedule's preemptions", good.Preemptions, preemptions),
			differ("the good schedule being good", finished, true))
	}
	return errors.Join(errs...)
}

// runs replays a run of each policy, and holds the fast path of Left to the slow one.
func (c comparison) runs() error {
	var errs []error
	for _, policy := range explore.Policies() {
		if policy == explore.Random && c.facts.States > maxStatesOnCycles {
			continue // it takes long to see that a random run cannot end
		}
		run, err := explore.Run(c.ctx, c.program, explore.RunOptions{Limits: c.limits(), Policy: policy, Record: true})
		if err != nil {
			return err
		}
		if run.Stopped == explore.StoppedByMemory && c.limits().MaxMemory == maxMemoryWhenLowered {
			continue
		}
		if run.Outcome == explore.Diverges {
			errs = append(errs, differ("a run that cannot end being possible", c.cyclic() || c.facts.Spins, true), c.loop(run.Hang))
			continue
		}
		end, _, err := reference.Replay(c.program, run.Schedule)
		if err != nil {
			return err
		}
		value := ""
		if result, finished := end.Result(); finished {
			value = result.String()
		}
		errs = append(errs, differ(string(policy)+" run's value", run.Value, value),
			differ(string(policy)+" run being stuck", run.Outcome == explore.GotStuck, len(end.StuckTasks()) > 0))
		if policy == explore.Left && value != "" {
			quick, err := explore.Run(c.ctx, c.program, explore.RunOptions{Policy: policy})
			if err != nil {
				return err
			}
			errs = append(errs, differ("the quick run's value", quick.Value, value), differ("the quick run's steps", quick.Steps, run.Steps))
		}
	}
	return errors.Join(errs...)
}

// raceFree requires the straight run to pass exactly the programs that are safe,
// terminate and have one trace. Check uses it only on programs too large to compare.
func (c comparison) raceFree() error {
	straight := vm.Straight{MaxBytes: vm.MaxBytes, RaceFree: true, MayGoOn: func(_, work int64) bool { return work < 1<<16 }}
	result, _, passed := straight.Run(c.program)
	oneTrace := !c.cyclic() && c.facts.Traces.Cmp(big.NewInt(1)) == 0
	if passed && c.facts.Results[result.Key()].Value == nil {
		return fmt.Errorf("the race-free run gives %s", result)
	}
	return differ("being race-free", passed, oneTrace && len(c.facts.Results) == 1)
}

func (c comparison) counts() error {
	stats, err := explore.Measure(c.ctx, c.program, explore.MeasureOptions{Schedules: true, States: true})
	if err != nil {
		return err
	}
	count := func(what string, got *explore.Count, want *big.Int) error {
		return errors.Join(differ(what, got.Exact.String(), want.String()), differ(what+" being infinite", got.Infinite, want == nil))
	}
	// The VM tells apart equal terms that come from different places in the source.
	enoughStates := stats.States.Exact != nil && stats.States.Exact.Int64() >= int64(c.facts.States)
	errs := []error{count("schedules", stats.Schedules, c.facts.Schedules), differ("having all states", enoughStates, true)}
	if c.affords(explore.DPOR) {
		if stats, err = explore.Measure(c.ctx, c.program, explore.MeasureOptions{Traces: true}); err != nil {
			return err
		}
		errs = append(errs, count("traces", stats.Traces, c.facts.Traces))
	}
	return errors.Join(errs...)
}
