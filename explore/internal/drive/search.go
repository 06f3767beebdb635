package drive

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// Search is what all reductions share: a driver that reports what it sees,
// counts, shows progress, and lets sidelines keep up.
type Search struct {
	Observer
	Explored   answer.Explored
	Loops      Loops
	sidelines  []Sideline
	OnProgress func(answer.Progress)
	Done       func() float64
	// OnStep is told of each step that the search has taken and settled.
	OnStep func()
	// Blind is set for a search that only counts, and so notes no results.
	Blind bool
	// DoubtsPrefix is set if the silent moves may yet prove to have been steps.
	DoubtsPrefix bool
	sharedSteps  int // those that all schedules start with

	meter Meter
}

// NewSearch reports to found.
func NewSearch(d *Driver, found *Findings) *Search {
	s := &Search{Observer: NewObserver(d, found)}
	d.OnPoll = s.poll
	return s
}

// ReachedGoal is the stop of a search that has found all that was wanted.
const ReachedGoal answer.Stop = "goal"

func (s *Search) poll(bytes int64) {
	for _, beside := range s.sidelines {
		beside.KeepUp(s)
	}
	if s.Found.Reached.Load() {
		s.Stopped = ReachedGoal
	}
	s.meter.Tick(s.OnProgress, s.Explored, bytes, s.Done)
}

func (s *Search) runWithSidelines(reduce func(*Search)) {
	for _, beside := range s.sidelines {
		defer beside.Finish(s) // also after a fault, so that no worker is left running
	}
	if s.Begin() {
		reduce(s)
	}
	s.Bytes()
}

// Begin takes the steps that all schedules share, and reports whether anything
// is left to search.
func (s *Search) Begin() bool {
	s.SkipPrefix()
	s.sharedSteps = len(s.Path)
	s.Explored.Steps += int64(len(s.Path))
	s.Explored.States += int64(len(s.Path))
	// If every schedule is bad, none is good, whatever the other tasks go on to do.
	if s.Machine.Stuck() != vm.NoTask && !s.DoubtsPrefix {
		s.Observe()
		s.Loops = NoLoops
		s.Explored.States++
		s.Explored.Executions++
		if s.OnStep != nil {
			s.OnStep()
		}
		return false
	}
	return s.arrive()
}

// Take makes a step, and reports whether the search goes on.
func (s *Search) Take(t vm.Task) bool {
	s.Step(t)
	s.Explored.Steps++
	if s.Machine.Settled() && s.Machine.Active() > 0 && s.Machine.Stuck() == vm.NoTask && s.OnStep == nil {
		return s.MayGoOn()
	}
	return s.arrive()
}

func (s *Search) arrive() bool {
	if !s.Blind && s.SettleUntilStuck() {
		s.Observe()
		if s.Found.Reached.Load() {
			s.Stopped = ReachedGoal
		}
	}
	if s.Settle() && s.OnStep != nil {
		s.OnStep()
	}
	return s.MayGoOn()
}

// IsLost reports whether the search may be following a task that never ends.
func (s *Search) IsLost() bool {
	const deepPath = 1 << 10
	return !s.Forgetful && len(s.Path) > s.sharedSteps+deepPath && !s.Found.HasBad.Load()
}

// ShareDone estimates how much of a depth-first search is over, supposing that
// sibling subtrees are of one size. level counts the children at a depth.
func ShareDone(depth int, level func(depth int) (finished, of int)) (done float64) {
	for i, width := 0, 1.0; i < depth && width > 1e-9; i++ {
		if finished, of := level(i); of > 0 {
			width /= float64(of)
			done += width * float64(max(finished, 0))
		}
	}
	return done
}

// NewCensus is a search that goes on past stuck tasks and is after no verdict.
func NewCensus(b Budget, code *bytecode.Code, garbage vm.Garbage) *Search {
	s := NewSearch(NewDriver(b, b.NewGraph(code), garbage), NewFindings(Everything))
	s.Blind = true
	return s
}
