package explore_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/musketlang/musket/explore"
)

func TestEndlessProgramsAreUnknown(t *testing.T) {
	little := explore.Limits{MaxMemory: 32 << 20}
	for _, c := range []struct {
		source string
		limits explore.Limits
		want   explore.Stop
	}{
		{"let rec f n = f (n + 1) in f 0", explore.Limits{Timeout: 50 * time.Millisecond}, "timeout"},
		{"let r = ref 0 in let rec f _ = set r (get r + 1); f () in f ()", little, "memory"},
		{"let rec f n = 1 + f (n + 1) in f 0", little, "memory"},
		{"let rec f n = f (n * n) in f 2", little, "integer size"},
		{"let rec f l = f (ref l) in f ()", little, "memory"},
		{"let rec f n = par (f n) (f n) in f 0", little, "memory"},
		{"alloc 100_000_000", little, "memory"},
		{"alloc 1_000_000_000_000_000_000_000", little, "array length"},
	} {
		for _, reduction := range explore.Reductions() {
			report := check(t, parse(c.source), explore.Options{Limits: c.limits, Reduction: reduction})
			equal(t, c.source, report.Stopped, c.want)
			equal(t, c.source, verdicts(report), [4]explore.Verdict{"unknown", "unknown", "unknown", "unknown"})
		}
		c.limits.Timeout = 200 * time.Millisecond // a run can count in constant memory
		run := must(explore.Run(t.Context(), parse(c.source), explore.RunOptions{Limits: c.limits, Policy: explore.Left}))
		equal(t, c.source, run.Outcome, explore.HitLimit)
	}
}

func TestStackDepthLimit(t *testing.T) {
	equal(t, "stopped", check(t, parse("let rec f n = 1 + f n in f 0"), explore.Options{}).Stopped, "stack depth")
}

func TestEndlessTaskHidesNoFailure(t *testing.T) {
	for _, source := range []string{
		"let rec f n = f (n + 1) in par (f 0) (assert false)",
		"let x = ref 0 in let rec f l = f (1, l) in par (f ()) (set x 1; assert false)",
		"let x = ref 0 in let rec f n = set x n; f (n + 1) in par (f 0) (assert get x != 3)",
		"let x = ref 0 in let rec f n = f (n * n) in par (f 2) (set x 1; assert false)",
		`let x = ref 0 in let y = ref 0 in let rec f n = set x n; f (n + 1) in
		 par (f 0) (par (set y 1; set y 0) (let seen = get y in assert seen == 0 || get x != 20))`,
	} {
		report := check(t, parse(source), explore.Options{Limits: explore.Limits{MaxMemory: 64 << 20}, Minimize: explore.AsFound})
		equal(t, source, report.Safe, explore.No)
	}
}

func TestRaceLeadsToAnEndlessTask(t *testing.T) {
	report := check(t, parse(`let x = ref 0 in let rec count n = count (n + 1) in
		par (set x 1) (if get x == 0 then (par (count 0) (get x; assert false); ()))`), explore.Options{Minimize: explore.AsFound})
	equal(t, "sisafe", report.SISafe, explore.No)
	equal(t, "race", *report.Race, explore.Race{BadStep: 1, GoodStep: 1})
}

func TestLargeValues(t *testing.T) {
	const list = "let rec list n l = if n == 0 then l else list (n - 1) (n, l) in "
	const nest = "let rec nest n p = if n == 0 then p else nest (n - 1) (p, p) in "
	for source, want := range map[string]string{
		"let rec f n = if n == 0 then 0 else 1 + f (n - 1) in f 1_000_000":              "1000000",
		list + "list 500_000 () == list 500_000 ()":                                     "true",
		list + "list 50_000 ()":                                                         "(1, (2, (3, ",
		nest + "assert nest 200 (max 1) == nest 200 (max 1); nest 200 (ref 0)":          "let a'1 = alloc 1 in a'1[0] <- 0; ((((",
		"let r = ref 0 in\n" + strings.Repeat("set r (get r + 1);\n", 50_000) + "get r": "50000",
	} {
		if report := check(t, parse(source), explore.Options{}); report.Safe != explore.Yes || !strings.HasPrefix(report.Value, want) {
			t.Errorf("%.60s: safe is %s, and the value %.60s", source, report.Safe, report.Value)
		}
	}
}

func TestInterruptGivesUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	report := must(explore.Check(ctx, benchmark("treiber", 9), explore.Options{OnProgress: func(explore.Progress) { cancel() }}))
	cancel()
	equal(t, "stopped", report.Stopped, explore.StoppedByInterrupt)
	equal(t, "safe", report.Safe, explore.Unknown)
	equal(t, "terminates", report.Terminates, explore.Yes)
}

func TestDPORNearTheMemoryLimit(t *testing.T) {
	program := parse(`let x = ref 0 in let y = ref 0 in
		par (let a = alloc (200000 + get x) in a[0] <- 1; get y) (parfor 1 8 (fun i -> set x i)); ()`)
	for workers, limit := range map[int]int64{1: 60e6, 2: 130e6} {
		report := check(t, program, explore.Options{Reduction: explore.DPOR, Workers: workers, Limits: explore.Limits{MaxMemory: limit}})
		equal(t, "safe, or out of memory", report.Safe == explore.Yes || report.Stopped == explore.StoppedByMemory, true)
	}
}

func TestSingleRunOutlastsItsHeadStart(t *testing.T) {
	report := check(t, parse(`let flag = alloc 1 in
		let rec burn n = if n == 0 then () else burn (n - 1) in
		let rec wait _ = if flag[0] == 1 then () else (burn 100000; wait ()) in
		par (wait ()) (flag[0] <- 1)`), explore.Options{})
	equal(t, "single run", report.SingleRun, explore.ReachedValue)
}
