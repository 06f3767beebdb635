package explore_test

import (
	"fmt"
	"math/big"
	"runtime"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

// The counts are those of Nidhugg's optimal DPOR and of GenMC.
func TestTraceCountsOfThePeers(t *testing.T) {
	for name, counts := range map[string]map[int64]string{
		"readers":  {8: "256", 15: "32768"},
		"lastzero": {5: "64", 7: "320", 10: "3328", 13: "32768"},
		"indexer":  {13: "64", 15: "4096"},
		"fib":      {3: "141", 4: "1107", 5: "8953", 6: "73789"},
		"counter":  {4: "3120"}, "priority": {4: "638"}, "hashset": {3: "136"}, "treiber": {3: "68892"},
	} {
		for n, want := range counts {
			for _, workers := range []int{1, 3} {
				traces := measure(t, benchmark(name, n), explore.MeasureOptions{Traces: true, Workers: workers}).Traces
				equal(t, fmt.Sprint(name, " n=", n, " with workers: ", workers), spell(traces), want)
			}
		}
	}
}

// Sizes stand in for times, which a test cannot rely on.
func TestDefaultSearchStaysSmall(t *testing.T) {
	for _, c := range []struct {
		name         string
		n, maxStates int64
	}{
		{"indexer", 14, 1000}, {"counter", 11, 3000}, {"spinlock", 13, 200_000}, {"disjoint", 500, 1600},
		{"lastzero", 11, 60_000}, {"readers", 12, 9000}, {"priority", 12, 5000},
		{"readers", 1000, 1100}, {"spinlock", 1000, 4100}, {"ticket", 200, 1300}, {"writers", 50, 3000}, {"leader", 500, 15_000},
		{"casrot", 40, 15_000}, {"philosophers", 12, 20_000},
	} {
		report := search(t, benchmark(c.name, c.n), explore.Options{})
		if report.Safe != explore.Yes || report.Explored.States > c.maxStates {
			t.Errorf("%s n=%d: safe is %s after %d states", c.name, c.n, report.Safe, report.Explored.States)
		}
	}
}

func TestTasksWithTheirOwnNodesAreAlike(t *testing.T) {
	// A CLH lock, beside a task that is different.
	report := search(t, parse(`let tail = ref (ref false) in let count = ref 0 in
		let rec enter node = let before = get tail in if CAS tail 0 before node then before else enter node in
		let rec wait node = if get node then wait node in
		let work _ = let node = ref true in wait (enter node); set count (get count + 1); set node false in
		par (parfor 0 30 work) (assert get count <= 30); assert get count == 30`), explore.Options{})
	if report.Safe != explore.Yes || report.Live != explore.Yes || report.Explored.States > 20_000 {
		t.Errorf("safe is %s and live %s after %d states", report.Safe, report.Live, report.Explored.States)
	}
}

func TestUnreadStoresAreNotOrdered(t *testing.T) {
	for _, stores := range []string{"x[0] <- i; own[i] <- 1", "x[0] <- i; x[0] <- i + 16", "x[i mod 2] <- i", "own[i] <- 1; x[0] <- i; own[i] <- 2; x[0] <- 9"} {
		report := search(t, parse(`let x = [| 0, 0 |] in let own = alloc 16 in
			par (parfor 0 16 (fun i -> `+stores+`)) (assert x[0] < 32); ()`), explore.Options{})
		if report.Safe != explore.Yes || report.Live != explore.Yes || report.Explored.States > 3000 {
			t.Errorf("%s: safe is %s and live %s after %d states", stores, report.Safe, report.Live, report.Explored.States)
		}
	}
}

func TestAStorersOwnCellMayTurnOutShared(t *testing.T) {
	// Only a reader that has seen 1 looks at own[2], whose storer must by then be hidden by another.
	report := search(t, parse(`let x = ref 0 in let own = alloc_fill 5 0 in
		par (parfor 0 5 (fun i -> set x (i + 1); own[i] <- 1))
			(if get x == 1 then if own[2] == 1 then if own[3] == 0 then assert get x != 1); ()`), explore.Options{})
	equal(t, "safe", report.Safe, explore.No)
}

func TestSpareWorkerChangesNoAnswer(t *testing.T) {
	// DPOR is far ahead on the first, meets a cycle in the second, and finds the third unsafe.
	for _, program := range []*syntax.Program{benchmark("lastzero", 14), benchmark("spinlock", 15), parse(`
		let r = ref 0 in parfor 0 16 (fun i -> atomic_add r i); assert get r == 0`)} {
		one, two := search(t, program, explore.Options{}), search(t, program, explore.Options{Workers: 2})
		equal(t, "verdicts", verdicts(two), verdicts(one))
		equal(t, "value", two.Value, one.Value)
		equal(t, "complete", two.Complete, true)
	}
}

func TestRaceFreeProgramsNeedLittleMemory(t *testing.T) {
	little := explore.Options{Limits: explore.Limits{MaxMemory: 32 << 20}}
	equal(t, "disjoint", check(t, benchmark("disjoint", 200_000), little).Safe, explore.Yes)
	// Only the first of all the readers is parallel to the last write.
	report := check(t, parse("let x = ref 0 in par (assert get x == 0) (parfor 0 2000 (fun _ -> get x; ()); set x 1)"), little)
	equal(t, "one race among many reads", report.SISafe, explore.No)
}

func TestManyContendedCellsStayApart(t *testing.T) {
	report := search(t, parse("parfor 0 300 (fun _ -> let r = ref 0 in par (atomic_add r 1) (atomic_add r 2); assert get r == 3)"),
		explore.Options{Limits: explore.Limits{MaxMemory: 200 << 20}})
	if report.Safe != explore.Yes || report.Explored.States > 10_000 {
		t.Errorf("safe is %s after %d states", report.Safe, report.Explored.States)
	}
}

func TestSearchLoopDoesNotAllocate(t *testing.T) {
	program := benchmark("fib", 7)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	steps := check(t, program, explore.Options{}).Explored.Steps
	runtime.ReadMemStats(&after)
	if allocations := int64(after.Mallocs - before.Mallocs); allocations*100 > steps {
		t.Errorf("%d allocations in %d steps", allocations, steps)
	}
}

// Each of its executions has task states of its own, so the node graph must be emptied.
func TestDPORMemoryIsFlat(t *testing.T) {
	program := parse(`let log = ref 0 in
		let write digit = seqfor 0 6 (fun _ -> set log (get log * 3 + digit)) in
		par (write 1) (write 2); let seen = get log in seqfor 0 20 (fun i -> set log (seen + i))`)
	effort := measure(t, program, explore.MeasureOptions{Reductions: []explore.Reduction{explore.DPOR}}).Reductions[0]
	sameSteps := parse("let log = ref 0 in let write _ = seqfor 0 6 (fun _ -> get log; set log 0) in par (write ()) (write ())")
	equal(t, "executions", effort.Executions, must(reference.Enumerate(sameSteps, 1000)).Traces.Int64())
	if effort.PeakBytes > 32<<20 {
		t.Errorf("it held %d bytes", effort.PeakBytes)
	}
}

func TestTwelveLostUpdates(t *testing.T) {
	program := parse("let r = ref 0 in parfor 0 12 (fun _ -> set r (get r + 1)); assert get r == 12")
	for _, by := range []explore.Minimize{explore.FewestPreemptions, explore.FewestSteps} {
		bad := check(t, program, explore.Options{Minimize: by}).Bad
		equal(t, string(by), reference.Cost{Preemptions: bad.Preemptions, Steps: len(bad.Tasks)}, reference.Cost{Preemptions: 1, Steps: 26})
		equal(t, "minimal", bad.Minimal, true)
	}
}

func TestMinimizerOutOfMemoryKeepsTheVerdict(t *testing.T) {
	// No two tasks are alike, so there is a state for each set of them.
	program := parse("let r = ref 0 in parfor 0 30 (fun i -> set r (get r + i + 1)); assert get r == 465")
	verdictFirst := false
	report := check(t, program, explore.Options{
		Limits:    explore.Limits{MaxMemory: 32 << 20},
		OnVerdict: func(r *explore.Report) { verdictFirst = r.SISafe == explore.No && r.Bad == nil },
	})
	equal(t, "the verdict came first", verdictFirst, true)
	equal(t, "minimal", report.Bad.Minimal, false)
	equal(t, "preemptions after shortening", report.Bad.Preemptions, 1)
	end, _, err := reference.Replay(program, report.Bad.Tasks)
	equal(t, "it replays", err == nil && len(end.StuckTasks()) == 1, true)
}

func TestEstimateIsKeptApart(t *testing.T) {
	// Two tasks of 600 steps each have C(1200, 600) schedules.
	program := parse("let a = alloc 2 in let work i = seqfor 0 600 (fun k -> a[i] <- k) in par (work 0) (work 1)")
	exact := measure(t, program, explore.MeasureOptions{Schedules: true}).Schedules
	equal(t, "schedules", spell(exact), new(big.Int).Binomial(1200, 600).String())

	program = parse("let a = alloc 16 in parfor 0 16 (fun i -> a[i] <- 1)")
	stopped := measure(t, program, explore.MeasureOptions{Schedules: true, Limits: explore.Limits{MaxMemory: 1 << 20}}).Schedules
	estimate, _ := stopped.Estimate.Int64()
	equal(t, "exact", stopped.Exact, nil)
	equal(t, "the estimate, which is 16! on so even a tree", (estimate+500)/1000, 20922789888)
}
