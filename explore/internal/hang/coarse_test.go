package hang_test

import (
	"context"
	"errors"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/hang"
	"github.com/musketlang/musket/explore/internal/sparse"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

// Check seldom gives a small program to these two searches, since others settle it first.
var coarseSearches = map[string]func(drive.Budget, *drive.Problem, hang.Task) hang.Verdicts{
	"twins": func(b drive.Budget, p *drive.Problem, task hang.Task) hang.Verdicts {
		return hang.SearchTwins(b, p, hang.Undecided(), task)
	},
	"races": func(b drive.Budget, p *drive.Problem, task hang.Task) hang.Verdicts {
		p.Straight.CoversAll = true
		if !sparse.Search(b, p).Complete || p.Found.HasBad.Load() {
			return hang.Undecided()
		}
		return hang.SearchRaces(b, p.Races, hang.Undecided(), task)
	},
}

// compareCoarse counts, by search and answer, the times that live was decided.
func compareCoarse(t *testing.T, source string, tally map[string]int) {
	t.Helper()
	program, err := syntax.Parse("test.mkt", source)
	if err != nil {
		t.Fatal(err)
	}
	facts, err := reference.Enumerate(program, 5000)
	if errors.Is(err, reference.ErrTooLarge) {
		return
	} else if err != nil {
		t.Fatal(err)
	}
	eager := thresholds.Shipped()
	eager.CommutingUpdates, eager.FirstJudgement = 0, 16
	lowered := thresholds.Lowered()
	lowered.ShortHang = 1 << 16
	for name, search := range coarseSearches {
		for i, set := range []*thresholds.Set{eager, lowered, eager, lowered} {
			b := budgetOfWork(t, *set)
			v := search(b, drive.NewProblem(b, program, nil, drive.NewFindings(drive.Everything)), hang.Task{WantsLockFree: true, MayBeInfinite: i >= 2})
			if contradicts(v.DeadlockFree, facts.DeadlockFree) || contradicts(v.Live, facts.Live) || contradicts(v.LockFree, facts.LockFree) {
				t.Fatalf("%s, setting %d: %+v of\n%s", name, i, v, source)
			}
			tally[name+" "+string(v.Live)]++
			if v.Hang == nil {
				continue
			}
			loop, err := reference.ReplayLoop(program, v.Hang.Tasks, v.Hang.Loop)
			if err != nil || loop != (reference.Loop{Fair: true, Changes: v.Hang.Kind == answer.Livelock}) {
				t.Fatalf("%s, setting %d: %+v replays as %+v, %v in\n%s", name, i, v.Hang, loop, err, source)
			}
		}
	}
}

// budgetOfWork ends a search that never would: a sparse machine keeps its garbage.
func budgetOfWork(t *testing.T, set thresholds.Set) drive.Budget {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	left := int64(1 << 15)
	set.OnPoll = func(work int64) {
		left -= work
		if left < 0 {
			cancel()
		}
	}
	return drive.NewBudget(thresholds.With(ctx, &set), answer.Limits{MaxMemory: 64 << 20})
}

func contradicts(v answer.Verdict, holds bool) bool {
	return v != answer.Unknown && (v == answer.Yes) != holds
}

func TestCoarseSearchesAgreeWithReference(t *testing.T) {
	const programs = 80
	tally := map[string]int{}
	for i := range programs {
		compareCoarse(t, corpus.GenerateLooping(14, i), tally)
		compareCoarse(t, corpus.GenerateAlike(14, i), tally)
	}
	t.Log(tally)
	for _, label := range []string{"twins yes", "twins no", "races yes", "races no"} {
		if tally[label] < programs/10 {
			t.Errorf("only %d times %s", tally[label], label)
		}
	}
}

// The two tasks become alike only at the end, after the first arrays have been named.
func TestStarvedTaskHoldsAnArrayThatIsRenamed(t *testing.T) {
	for _, try := range []string{
		"set slot mine; get slot == mine",
		"set slot mine; CAS slot 0 mine ()",
		"until (fun _ -> CAS slot 0 () mine); if get slot == mine then true else (mine[0]; false)",
	} {
		tally := map[string]int{}
		compareCoarse(t, `let rec until ready = if ready () then () else until ready in
			let slot = ref () in let served = ref false in let other = ref 0 in
			let leave = fun _ -> get served; get other in
			par (until (fun _ -> let mine = alloc 1 in `+try+`); set served true; leave ())
				(until (fun _ -> set slot (); get served); leave ()); ()`, tally)
		if tally["twins no"] == 0 {
			t.Errorf("%s: no hang is found: %v", try, tally)
		}
	}
}
