package explore_test

import (
	"fmt"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

// leastWithin checks a least cost, and that the whole check takes little work.
func leastWithin(t *testing.T, program *syntax.Program, by explore.Minimize, want reference.Cost) {
	t.Helper()
	const most = 1 << 24
	var total int64
	ctx := watched(t.Context(), func(work int64) { total += work })
	bad := must(explore.Check(ctx, program, explore.Options{Minimize: by, Workers: 1, Limits: explore.Limits{MaxMemory: 512 << 20}})).Bad
	equal(t, fmt.Sprint("cost by ", by), reference.Cost{Preemptions: bad.Preemptions, Steps: len(bad.Tasks)}, want)
	equal(t, fmt.Sprint("minimal by ", by), bad.Minimal, true)
	if total > most {
		t.Errorf("by %s it took %d units of work", by, total)
	}
}

func TestLeastSchedulesAtSize(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		want   reference.Cost
	}{
		"alike tasks": {
			"let r = ref 0 in parfor 0 100 (fun _ -> set r (get r + 1)); assert get r == 100",
			reference.Cost{Preemptions: 1, Steps: 202},
		},
		"alike tasks beside another": {
			`let x = ref 0 in
			parfor 0 51 (fun i -> if i < 50 then (set x 1; set x 0) else assert get x == 0)`,
			reference.Cost{Preemptions: 1, Steps: 3},
		},
		"long turns": {
			`let x = ref 0 in
			let churn () = seqfor 0 5000 (fun _ -> assert get x == 0; set x 1; set x 0) in par (churn ()) (churn ())`,
			reference.Cost{Preemptions: 1, Steps: 4},
		},
		"a floor from values": {
			"let a = alloc_fill 300 0 in parfor 0 300 (fun i -> a[i] <- i + 1; if i == 299 then a[0] <- 0); assert a[0] == 0",
			reference.Cost{Steps: 602},
		},
		"a floor from edges": {
			`let a = alloc 40 in
			parfor 0 40 (fun i -> a[i] <- ref i);
			parfor 0 40 (fun i -> set a[i] (get a[i] + 1); if i == 39 then set a[0] 7);
			assert get a[0] == 7`,
			reference.Cost{Steps: 244},
		},
		"indifferent tasks": {
			`let a = alloc 40 in let r = ref 0 in
			parfor 0 40 (fun i -> a[i] <- i; if i == 0 || i == 39 then set r (get r + 1)); assert get r == 2`,
			reference.Cost{Preemptions: 1, Steps: 46},
		},
		"harmless tasks": {
			`let a = alloc 40 in let r = ref 0 in
			parfor 0 40 (fun i -> a[i] <- i; if i == 0 || i == 39 then (assert get r == 0; set r 1; set r 0));
			assert get r == 0`,
			reference.Cost{Preemptions: 1, Steps: 6},
		},
		"a short schedule far to the right": {
			`let a = alloc 40 in let x = ref 0 in
			parfor 0 40 (fun i ->
				if i == 0 then (seqfor 0 30 (fun _ -> get x); assert false)
				else if i == 38 then assert get x == 0
				else if i == 39 then set x 1
				else a[i] <- i)`,
			reference.Cost{Steps: 3},
		},
	} {
		t.Run(name, func(t *testing.T) {
			for _, by := range []explore.Minimize{explore.FewestPreemptions, explore.FewestSteps} {
				leastWithin(t, parse(c.source), by, c.want)
			}
		})
	}
}

// The schedule with no preemption is far longer than the first cap on the steps.
func TestLongScheduleWithFewerPreemptions(t *testing.T) {
	program := parse(`let x = ref 0 in let y = ref 0 in
		par (assert get y == 0; assert get x == 0) (set x 1; seqfor 0 3000 (fun _ -> set x 0); set y 1)`)
	leastWithin(t, program, explore.FewestPreemptions, reference.Cost{Steps: 3005})
	leastWithin(t, program, explore.FewestSteps, reference.Cost{Preemptions: 1, Steps: 5})
}

// A task can fail sooner, but only main can with no preemption, and it waits for all.
func TestHarmlessTasksStillFinish(t *testing.T) {
	program := parse(`let a = alloc 40 in let r = ref 0 in let last = ref 0 in
		parfor 0 40 (fun i -> a[i] <- i; if i == 0 || i == 39 then (assert get r == 0; set r 1; set r 0; set last i));
		assert get last == 39`)
	leastWithin(t, program, explore.FewestPreemptions, reference.Cost{Steps: 51})
	leastWithin(t, program, explore.FewestSteps, reference.Cost{Preemptions: 1, Steps: 7})
}

// A depth-first search meets the limit first. It comes too late to hide a shorter schedule.
func TestLateLimitLeavesTheScheduleMinimal(t *testing.T) {
	program := parse(`let x = ref 0 in
		par (set x 1; set x 0; seqfor 0 9 (fun _ -> get x); alloc 1000000000) (assert get x == 0)`)
	leastWithin(t, program, explore.FewestSteps, reference.Cost{Preemptions: 1, Steps: 3})
	equal(t, "minimal, where the limit may hide a schedule with no preemption", check(t, program, explore.Options{}).Bad.Minimal, false)
}
