package explore

import (
	"time"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// search is what all reductions share: a driver that reports what it sees,
// counts, shows progress, and lets sidelines keep up.
type search struct {
	observer
	explored   Explored
	sidelines  []sideline
	onProgress func(Progress)
	done       func() float64
	// onStep is told of each step that the search has taken and settled.
	onStep func()
	// blind is set for a search that only counts, and so notes no results.
	blind       bool
	sharedSteps int // those that all schedules start with

	started, lastProgress time.Time
}

// newSearch reports to found.
func newSearch(d *driver, found *findings) *search {
	s := &search{observer: newObserver(d, found), started: time.Now()}
	s.lastProgress = s.started
	d.onPoll = s.poll
	return s
}

// reachedGoal is the stop of a search that has found all that was wanted.
const reachedGoal Stop = "goal"

func (s *search) poll(bytes int64) {
	for _, beside := range s.sidelines {
		beside.keepUp(s)
	}
	if s.found.reached.Load() {
		s.stopped = reachedGoal
	}
	if s.onProgress != nil && time.Since(s.lastProgress) > 100*time.Millisecond {
		s.lastProgress = time.Now()
		progress := Progress{Explored: s.explored, Bytes: bytes, Elapsed: time.Since(s.started)}
		if s.done != nil {
			progress.Done = s.done()
		}
		s.onProgress(progress)
	}
}

func (s *search) runWithSidelines(reduce func(*search)) {
	for _, beside := range s.sidelines {
		defer beside.finish(s) // also after a fault, so that no worker is left running
	}
	if s.begin() {
		reduce(s)
	}
	s.bytes()
}

// begin takes the steps that all schedules share, and reports whether anything
// is left to search.
func (s *search) begin() bool {
	s.skipPrefix()
	s.sharedSteps = len(s.path)
	s.explored.Steps += int64(len(s.path))
	s.explored.States += int64(len(s.path))
	// If every schedule is bad, none is good, whatever the other tasks go on to do.
	if s.machine.Stuck() != vm.NoTask {
		s.observe()
		s.explored.States++
		s.explored.Executions++
		if s.onStep != nil {
			s.onStep()
		}
		return false
	}
	return s.arrive()
}

// take makes a step, and reports whether the search goes on.
func (s *search) take(t vm.Task) bool {
	s.step(t)
	s.explored.Steps++
	if s.machine.Settled() && s.machine.Active() > 0 && s.machine.Stuck() == vm.NoTask && s.onStep == nil {
		return s.mayGoOn()
	}
	return s.arrive()
}

func (s *search) arrive() bool {
	if !s.blind && s.settleUntilStuck() {
		s.observe()
		if s.found.reached.Load() {
			s.stopped = reachedGoal
		}
	}
	if s.settle() && s.onStep != nil {
		s.onStep()
	}
	return s.mayGoOn()
}

// isLost reports whether the search may be following a task that never ends.
func (s *search) isLost() bool {
	const deepPath = 1 << 10
	return !s.forgetful && len(s.path) > s.sharedSteps+deepPath && !s.found.hasBad.Load()
}

// shareDone estimates how much of a depth-first search is over, supposing that
// sibling subtrees are of one size. level counts the children at a depth.
func shareDone(depth int, level func(depth int) (finished, of int)) (done float64) {
	for i, width := 0, 1.0; i < depth && width > 1e-9; i++ {
		if finished, of := level(i); of > 0 {
			width /= float64(of)
			done += width * float64(max(finished, 0))
		}
	}
	return done
}

// newCensus is a search that goes on past stuck tasks and is after no verdict.
func newCensus(b budget, code *bytecode.Code, garbage vm.Garbage) *search {
	s := newSearch(newDriver(b, b.newGraph(code), garbage), newFindings(everything))
	s.blind = true
	return s
}
