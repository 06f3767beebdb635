// Package cause guesses why a search did not finish.
//
// It makes a few short random runs of its own. Along them it lets single tasks run alone,
// since a loop that counts while it waits is endless only then. Where a run goes on
// without repeating, it looks for what moves only one way. It decides nothing, its
// seed is fixed, and its work is bounded.
package cause

import (
	"math/rand/v2"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

const (
	workOnFirstRun = 1 << 17
	workOnWaits    = 1 << 18
	longestRun     = 1 << 14 // in moves
	// shortestWait is how long a task must go on alone, beyond twice a whole run.
	shortestWait = 1 << 10
	// burstsPerRun is how often, on average, a run stops to let one task go on alone.
	burstsPerRun = 32
)

// Find is nil if it has no guess. canEnd says that some schedule is known to end.
func Find(b drive.Budget, code *bytecode.Code, canEnd bool) *answer.Cause {
	// A silent loop is seen only where it pauses.
	tuned := *b.Tuned
	tuned.CallsPerPause, tuned.WorkPerSlice = 16, 256
	b.Tuned = &tuned
	graph, random := b.NewGraph(code), rand.New(rand.NewPCG(1, 2))

	first := newTrial(b, graph, random, workOnFirstRun)
	run := first.follow(first.anyTask, longestRun, false)
	if !run.ended && !run.forked && canEnd {
		return nil // the trial is still in a start that the search has been through
	}
	cause := answer.Cause{Contention: run.contention()}
	if run.forked {
		cause.Loop = findWait(b, graph, random, run)
	}
	if cause.Loop == nil && !run.ended {
		cause.Loop = run.loop()
	}
	switch {
	case cause.Loop != nil && cause.Loop.Waits:
		cause.Contention = nil
	case cause.Loop != nil && len(cause.Loop.Growing) == 0 && cause.Contention != nil:
		cause.Loop = nil
	case cause == answer.Cause{}:
		return nil
	}
	return &cause
}

// findWait looks for a task that, left alone, goes on through new states.
func findWait(b drive.Budget, graph *vm.Graph, random *rand.Rand, whole *record) *answer.LongLoop {
	patience := shortestWait
	if whole.ended {
		patience += 2 * len(whole.moves)
	}
	for end := graph.Work() + workOnWaits; graph.Work() < end && b.Expired() == ""; {
		t := newTrial(b, graph, random, end-graph.Work())
		before := graph.Work()
		for left := len(whole.moves); left > 0 && t.Machine.Active() > 0 && t.MayGoOn(); left-- {
			if t.Machine.Active() > 1 && t.Machine.Settled() && random.IntN(len(whole.moves)) < burstsPerRun {
				if loop := t.alone(t.anyTask(), patience).wait(patience, whole.ended); loop != nil {
					return loop
				}
			}
			t.move(t.anyTask())
		}
		if graph.Work() == before {
			break
		}
	}
	return nil
}

// wait is the loop of a task that has gone on alone for all of so many moves, or nil.
// Unless a whole run is shorter than that, only a task that changes nothing is surely waiting.
func (r *record) wait(moves int, runIsShorter bool) *answer.LongLoop {
	if len(r.moves) < moves || !runIsShorter && !r.onlyPolls() {
		return nil
	}
	loop := r.loop()
	if len(loop.Growing) == 0 {
		return nil
	}
	loop.Waits = loop.Growing[0].Kind != answer.GrowingIndex
	return loop
}
