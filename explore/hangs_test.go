package explore_test

import (
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

const (
	yes     = explore.Yes
	no      = explore.No
	unknown = explore.Unknown

	until = "let rec until ready = if ready () then () else until ready in "
	// peterson waits on two cells, which is a cycle that no fair run stays in.
	peterson = until + `let want = [| false, false |] in let turn = ref 0 in
		let visit me = want[me] <- true; set turn (1 - me); until (fun _ -> not want[1 - me] || get turn == me); want[me] <- false in `
)

func requireFairLoop(t *testing.T, program *syntax.Program, h *explore.Hang, kind explore.HangKind) {
	t.Helper()
	if h == nil {
		t.Fatalf("there is no %s", kind)
	}
	equal(t, "kind", h.Kind, kind)
	equal(t, "loop", must(reference.ReplayLoop(program, h.Tasks, h.Loop)), reference.Loop{Fair: true, Changes: kind == explore.Livelock})
}

func TestWhatChangesACell(t *testing.T) {
	for round, kind := range map[string]explore.HangKind{
		"set r (fun v -> v); set r (fun v -> v)": explore.Deadlock,
		"set r (fun v -> v); set r (fun w -> w)": explore.Livelock,
		"CAS r 0 (get r) (get r)":                explore.Deadlock,
		"get (alloc 1)":                          explore.Deadlock,
		"get (ref 0)":                            explore.Livelock,
		"set r (alloc 1)":                        explore.Livelock,
		"par (get r) (); par () (get r)":         explore.Deadlock,
	} {
		t.Run(round, func(t *testing.T) {
			program := parse(until + "let r = ref 0 in until (fun _ -> " + round + "; false)")
			requireFairLoop(t, program, check(t, program, explore.Options{}).Hang, kind)
		})
	}
}

// Such a step looks like a load, so a loop of one would pass for a wait.
func TestStoreToAPrivateArrayIsNoWait(t *testing.T) {
	for _, loop := range []string{"(alloc 1)[0] <- 1; again mine", "mine[0] <- 1; again (alloc 1)", "CAS (alloc 1) 0 () 1; again mine"} {
		program := parse("let rec again mine = " + loop + " in parfor 0 3 (fun _ -> again (alloc 1))")
		requireFairLoop(t, program, check(t, program, explore.Options{}).Hang, explore.Livelock)
	}
}

// Without persistent sets these have more than 4^40 states.
func TestHangsBesideManyPrivateSteps(t *testing.T) {
	const private = "(parfor 0 40 (fun _ -> let own = ref 0 in set own 1; get own))"
	options := explore.Options{Limits: explore.Limits{MaxMemory: 64 << 20}}
	report := check(t, parse(peterson+"par (par (visit 0) (visit 1)) "+private), options)
	equal(t, "verdicts", hangVerdicts(report), [4]explore.Verdict{yes, yes, no, yes})

	program := parse(peterson + "par (par (visit 0) (visit 1; want[1] <- true)) " + private)
	requireFairLoop(t, program, check(t, program, options).Hang, explore.Deadlock)
}

func TestHangAmongInfinitelyManyStates(t *testing.T) {
	for name, test := range map[string]struct {
		rest string
		kind explore.HangKind
	}{
		"a wait on two cells": {"until (fun _ -> get x + get y == 9)", explore.Deadlock},
		"a writer":            {"until (fun _ -> set y (1 - get y); false)", explore.Livelock},
	} {
		t.Run(name, func(t *testing.T) {
			program := parse(until + `let x = ref 0 in let y = ref 0 in
				let rec count n = if get x == 0 then count (n + 1) else n in par (count 0) (set x 1; ` + test.rest + ")")
			report := check(t, program, explore.Options{Reduction: explore.Hash, Limits: explore.Limits{MaxMemory: 16 << 20}})
			equal(t, "safe", report.Safe, unknown)
			equal(t, "live", report.Live, no)
			requireFairLoop(t, program, report.Hang, test.kind)
		})
	}
}

// Fusing keeps the safety search small, and the search for hangs does not fuse.
func TestLimitLeavesOnlyHangsUnknown(t *testing.T) {
	program := parse(peterson + "let sum = ref 0 in par (visit 0) (visit 1); parfor 0 11 (fun i -> assert fetch_add sum 1 + i < 22)")
	var early explore.Report
	report := check(t, program, explore.Options{Limits: explore.Limits{MaxMemory: 8 << 20}, OnVerdict: func(r *explore.Report) { early = *r }})
	equal(t, "early verdict", early.Safe == yes && early.HangsPending, true)
	equal(t, "verdicts", verdicts(report), [4]explore.Verdict{yes, yes, yes, yes})
	equal(t, "hangs", hangVerdicts(report), [4]explore.Verdict{unknown, unknown, no, unknown})
	equal(t, "stops", [2]explore.Stop{report.Stopped, report.HangsStopped}, [2]explore.Stop{"", explore.StoppedByMemory})
}

func TestTaskAtALimitIsNoDeadlock(t *testing.T) {
	program := parse(until + "let x = ref 0 in par (until (fun _ -> get x == 1)) (alloc 1_000_000_000_000; set x 1)")
	report := check(t, program, explore.Options{Exhaustive: true})
	equal(t, "hangs", [2]explore.Verdict{report.DeadlockFree, report.Live}, [2]explore.Verdict{unknown, unknown})
}

func TestProgramsWithoutCyclesNeedNoSearchForHangs(t *testing.T) {
	for _, name := range []string{"barrier", "counter", "leader", "mcs", "msqueue", "philosophers", "spinlock", "ticket", "treiber"} {
		report := check(t, benchmark(name, 3), explore.Options{OnVerdict: func(*explore.Report) { t.Errorf("%s is searched for hangs", name) }})
		equal(t, name, report.Live, yes)
	}
}

func TestUnsafeProgramIsSearchedForHangsOnlyIfAsked(t *testing.T) {
	program := parse(until + "let x = ref 0 in par (set x 1; set x 2) (let seen = get x in assert seen != 1; until (fun _ -> seen == 2 || get x == 0))")
	equal(t, "unasked", check(t, program, explore.Options{}).Live, unknown)
	report := check(t, program.WithClaims(syntax.Claim{Property: syntax.Live}), explore.Options{})
	equal(t, "having a minimal bad schedule", report.Bad.Minimal, true)
	requireFairLoop(t, program, report.Hang, explore.Deadlock)
}

func TestHangAfterALongPrefix(t *testing.T) {
	hang := check(t, parse(until+"let a = alloc_fill 5000 0 in until (fun _ -> a[0] + a[1] == 1)"), explore.Options{}).Hang
	equal(t, "sizes", [2]int{len(hang.Tasks), len(hang.Loop)}, [2]int{5000, 2})
}

func TestLoopComesBackWithTheValuesThatNothingReads(t *testing.T) {
	for _, mention := range []string{"last;", "let unused = last in", "(get x; last);"} {
		program := parse("let x = ref 0 in let rec wait last = let now = get x in " + mention + " wait now in wait 5")
		requireFairLoop(t, program, check(t, program, explore.Options{}).Hang, explore.Deadlock)
	}
}

// The adders alone have more than 3^60 states, and no persistent set leaves any out.
func TestHangsBesideManyCommutingUpdates(t *testing.T) {
	const beside = "let sum = ref 0 in par (parfor 0 60 (fun i -> atomic_add sum i)) "
	for name, test := range map[string]struct {
		rest string
		want [4]explore.Verdict
		kind explore.HangKind
	}{
		"no hang":    {"(par (visit 0) (visit 1))", [4]explore.Verdict{yes, yes, no, yes}, ""},
		"a deadlock": {"(par (visit 0) (visit 1; want[1] <- true))", [4]explore.Verdict{no, no, no, no}, explore.Deadlock},
		"a loop whose only changes are in no race": {
			"(let own = ref 0 in par (until (fun _ -> set own 1; set own 0; get turn == 1)) (set turn 1; set turn 0))",
			[4]explore.Verdict{yes, no, no, no}, explore.Livelock,
		},
	} {
		t.Run(name, func(t *testing.T) {
			program := parse(peterson + beside + test.rest)
			report := check(t, program, explore.Options{Limits: explore.Limits{MaxMemory: 32 << 20}})
			equal(t, "method", report.Method, explore.RaceSearch)
			equal(t, "verdicts", hangVerdicts(report), test.want)
			if test.kind != "" {
				requireFairLoop(t, program, report.Hang, test.kind)
			}
		})
	}
}

// The search of the races takes each addition in one piece, which hides that one can fail forever.
func TestCommutingUpdateCanStarve(t *testing.T) {
	program := parse(until + `let sum = ref 0 in let done = ref false in
		par (atomic_add sum 1; set done true) (until (fun _ -> atomic_add sum 1; atomic_add sum (-1); get done))`)
	set := thresholds.Shipped()
	set.CommutingUpdates = 0
	report := must(explore.Check(thresholds.With(t.Context(), set), program, explore.Options{}))
	equal(t, "method", report.Method, explore.RaceSearch)
	requireFairLoop(t, program, report.Hang, explore.Livelock)
}

// Told apart, these tasks have more than 2^24 states.
func TestHangsAmongTasksThatAreAlike(t *testing.T) {
	const acquire = "until (fun _ -> get quit || CAS held 0 0 1); "
	for name, test := range map[string]struct {
		task string
		want [4]explore.Verdict
		kind explore.HangKind
	}{
		"no hang": {acquire + "set held 0", [4]explore.Verdict{yes, yes, no, yes}, ""},
		"a lock that is kept": {
			acquire + "set count (get count + 1); if get count != 3 then set held 0", [4]explore.Verdict{no, no, no, yes}, explore.Deadlock,
		},
		"giving way": {
			"until (fun _ -> if CAS held 0 0 1 then (if CAS count 0 1 0 then (set held 0; false) else true) else (set count 1; false)); set held 0",
			[4]explore.Verdict{yes, no, no, no}, explore.Livelock,
		},
		"changes only to private arrays": {
			"let own = ref 0 in until (fun _ -> set own 1; set own 0; get quit)", [4]explore.Verdict{unknown, no, no, yes}, explore.Livelock,
		},
	} {
		t.Run(name, func(t *testing.T) {
			program := parse(until + "let held = ref 0 in let quit = ref false in let count = ref 0 in parfor 0 24 (fun _ -> " + test.task + ")")
			set := thresholds.Shipped()
			set.ShortHang = 1 << 16
			report := must(explore.Check(thresholds.With(t.Context(), set), program, explore.Options{Limits: explore.Limits{MaxMemory: 16 << 20}}))
			equal(t, "verdicts", hangVerdicts(report), test.want)
			if test.kind != "" {
				requireFairLoop(t, program, report.Hang, test.kind)
			}
		})
	}
}
