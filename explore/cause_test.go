package explore_test

import (
	"context"
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

func TestALimitNamesItsCause(t *testing.T) {
	for _, c := range []struct{ want, source string }{
		{"acquire waits: variable delay", `let m = ref false in
			let rec acquire delay = if CAS m 0 false true then () else acquire (delay + 2) in
			parfor 0 3 (fun i -> acquire 0; set m false)`},
		{"wait waits: cell spins", `let flag = ref false in let spins = ref 0 in
			let rec wait _ = if get flag then () else (atomic_add spins 1; wait ()) in
			par (set flag true) (wait ())`},
		{"loop: variable n", `let x = ref 0 in let rec loop n = par (set x 1) (set x 2); loop (n + 1) in loop 0`},
		{"grow: variable list", `let rec grow list = grow (1, list) in grow ()`},
		{"f: calls ", `let rec f n = 1 + f n in f 0`},
		{"f: tasks ", `let rec f _ = par (f ()) (f ()) in f ()`},
		{"push: arrays ", `let top = ref () in let rec push _ = set top [|get top|]; push () in push ()`},
		{"seqfor: index ", `let x = ref 0 in let w k = seqfor 0 100000000 (fun _ -> set x (k - get x)) in par (w 1) (w 2)`},
		{"14 tasks on x", `let x = ref 0 in parfor 0 14 (fun i -> seqfor 0 3 (fun _ -> set x (get x * 3 + i)))`},
	} {
		program, err := syntax.Parse("test", c.source)
		if err != nil {
			t.Fatal(err)
		}
		report, err := explore.Check(t.Context(), program, explore.Options{Limits: explore.Limits{MaxMemory: 16 << 20}, Reduction: explore.Hash})
		if err != nil || report.Cause == nil {
			t.Fatalf("%s: no cause (%v)", c.want, err)
		}
		if got := spellCause(report.Cause); got != c.want {
			t.Errorf("the cause is %q, not %q", got, c.want)
		}
	}
}

func spellCause(cause *explore.Cause) string {
	loop := cause.Loop
	switch {
	case loop == nil:
		return fmt.Sprint(cause.Contention.Tasks, " tasks on ", cause.Contention.Cell)
	case len(loop.Growing) == 0:
		return loop.Function
	}
	return fmt.Sprintf("%s%s: %s %s", loop.Function, map[bool]string{true: " waits"}[loop.Waits], loop.Growing[0].Kind, loop.Growing[0].Name)
}

// This search never ends by itself, so the failure must be told while it goes on.
func TestAFailureIsToldBeforeTheSearchEnds(t *testing.T) {
	program, err := syntax.Parse("test", `let r = ref 0 in let rec count n = get r; count (n + 1) in
		par (set r 1) (assert get r == 0; count 0)`)
	if err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var calls atomic.Int32
	report, err := explore.Check(ctx, program, explore.Options{Limits: explore.Limits{MaxMemory: 256 << 20}, OnUnsafe: func(syntax.Choice, *explore.Stuck) {
		calls.Add(1)
		interrupt()
	}})
	if err != nil || calls.Load() != 1 || report.Safe != explore.No || report.Stopped != explore.StoppedByInterrupt {
		t.Errorf("%d calls, and %+v (%v)", calls.Load(), report, err)
	}
}
