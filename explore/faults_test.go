package explore_test

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

func fault(name string) *syntax.Program {
	return must(syntax.ParseFile("testdata/faults/" + name + ".mkt"))
}

// watched is a context under which onPoll is told of the work between polls.
func watched(ctx context.Context, onPoll func(work int64)) context.Context {
	tuned := thresholds.Shipped()
	tuned.OnPoll = onPoll
	return thresholds.With(ctx, tuned)
}

func TestEqualClosuresLeaveTheMinimumRight(t *testing.T) {
	bad := check(t, must(syntax.ParseFile("testdata/cases/race-equal-closures.mkt")), explore.Options{Exhaustive: true}).Bad
	equal(t, "cost", reference.Cost{Preemptions: bad.Preemptions, Steps: len(bad.Tasks)}, reference.Cost{Preemptions: 3, Steps: 10})
	equal(t, "minimal", bad.Minimal, true)
}

func TestLongSilenceHidesNoPreemption(t *testing.T) {
	program := fault("preemption-count")
	for _, by := range explore.Minimizers() {
		bad := check(t, program, explore.Options{Minimize: by}).Bad
		equal(t, string(by), bad.Preemptions, 1)
		equal(t, "in the account", must(explore.Explain(t.Context(), program, bad.Tasks)).Preemptions, 1)
	}
}

func TestReplayNearTheMemoryLimitKeepsTheVerdict(t *testing.T) {
	report := check(t, fault("replay-memory"), explore.Options{Exhaustive: true, Limits: explore.Limits{MaxMemory: 128 << 20}})
	equal(t, "sisafe", report.SISafe, explore.No)
	equal(t, "reason", report.Bad.Stuck.Reason, "assertion failed")
	equal(t, "the good schedule", must(explore.Explain(t.Context(), fault("replay-memory"), report.Good.Tasks)).Value, "()")
}

func TestChainShowsAnyResultThatDiffers(t *testing.T) {
	report := must(explore.Chain(t.Context(), fault("chain-left"), fault("chain-right"), explore.Options{}))
	equal(t, "same results", report.SameResults, explore.No)
	equal(t, "its schedule's value", must(explore.Explain(t.Context(), fault("chain-left"), report.OnlyLeft.Tasks)).Value, "(98, 98)")
}

func TestShortcutStaysInProportionToTheSearch(t *testing.T) {
	var total int64
	ctx := watched(t.Context(), func(work int64) { total += work })
	equal(t, "safe", must(explore.Check(ctx, fault("straight-spin"), explore.Options{})).Safe, explore.Yes)
	if total > 1<<20 {
		t.Errorf("it took %d units of work", total)
	}
}

func TestFaultLosesNoVerdict(t *testing.T) {
	program := parse("let r = ref 0 in parfor 0 12 (fun _ -> set r (get r + 1)); assert get r == 12")
	decided := false
	ctx := watched(t.Context(), func(int64) {
		if decided {
			panic("planted")
		}
	})
	report := must(explore.Check(ctx, program, explore.Options{OnVerdict: func(*explore.Report) { decided = true }}))
	equal(t, "sisafe", report.SISafe, explore.No)
	equal(t, "fault", report.Fault.Cause, "planted")
	equal(t, "minimal", report.Bad.Minimal, false)
	end, preemptions, err := reference.Replay(program, report.Bad.Tasks)
	equal(t, "it replays", err == nil && len(end.StuckTasks()) == 1 && preemptions == report.Bad.Preemptions, true)
}

func TestFaultInASearchGivesUnknown(t *testing.T) {
	for _, reduction := range explore.Reductions() {
		var polls atomic.Int64
		ctx := watched(t.Context(), func(int64) {
			if polls.Add(1) == 200 {
				panic("planted")
			}
		})
		report := must(explore.Check(ctx, benchmark("fib", 9), explore.Options{Reduction: reduction, Workers: 3}))
		equal(t, string(reduction), report.Stopped, explore.StoppedByFault)
		equal(t, "safe", report.Safe, explore.Unknown)
	}
	_, err := explore.Run(watched(t.Context(), func(int64) { panic("planted") }), benchmark("counter", 9000), explore.RunOptions{})
	_, isFault := errors.AsType[*explore.Fault](err)
	equal(t, "a run's error is a Fault", isFault, true)
}

func TestJobThatMissesItsPollsIsLeftBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	report := must(explore.Check(watched(ctx, func(int64) { cancel(); <-release }), benchmark("fib", 9), explore.Options{}))
	equal(t, "stopped", report.Stopped, explore.StoppedByInterrupt)
	equal(t, "terminates", report.Terminates, explore.Yes)
}

// Each job is interrupted after a fixed amount of work. Up to then and from then on,
// it must never go long without a poll.
func TestEveryPhasePollsItsBudget(t *testing.T) {
	const longestGap = 1 << 18
	type job func(context.Context, *syntax.Program)
	jobs := map[string]job{
		"stats": func(ctx context.Context, p *syntax.Program) {
			must(explore.Measure(ctx, p, explore.MeasureOptions{Traces: true, Schedules: true, States: true}))
		},
		"run": func(ctx context.Context, p *syntax.Program) {
			must(explore.Run(ctx, p, explore.RunOptions{Policy: explore.Random}))
		},
	}
	for _, reduction := range explore.Reductions() {
		jobs[string(reduction)] = func(ctx context.Context, p *syntax.Program) {
			must(explore.Check(ctx, p, explore.Options{Reduction: reduction, Workers: 2}))
		}
	}
	for _, tasks := range []int{1000, 100_000} {
		program := parse(fmt.Sprintf(`let held = ref 0 in let r = ref 0 in
			let rec take _ = if CAS held 0 0 1 then () else take () in
			parfor 0 %d (fun i -> take (); set r (get r + i); set held 0); assert get r == 0`, tasks))
		for name, run := range jobs {
			var total, tooLong atomic.Int64
			ctx, cancel := context.WithCancel(t.Context())
			run(watched(ctx, func(work int64) {
				if work > longestGap {
					tooLong.Store(work)
				}
				if total.Add(work) > 1<<20+int64(tasks)*10 {
					cancel()
				}
			}), program)
			cancel()
			equal(t, fmt.Sprint(name, " with ", tasks, " tasks: a gap between polls"), tooLong.Load(), 0)
		}
	}
}
