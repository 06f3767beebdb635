package single

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/vm"
)

// Run is the Fair run that the verdicts are set beside.
type Run struct {
	Outcome  answer.Outcome
	runner   *runner
	observer drive.Observer
}

// Start gives the run its head start.
func Start(b drive.Budget, p *drive.Problem) *Run {
	r := newRunner(drive.NewDriver(b, p.Graph, vm.Collect), answer.Fair, 0)
	r.record = true
	s := &Run{runner: r, observer: drive.NewObserver(r.Driver, p.Found)}
	s.run(b.Tuned.HeadStart)
	return s
}

func (s *Run) run(work int64) {
	s.runner.Allow(work)
	s.Outcome = s.runner.finish()
	s.observer.Observe()
}

// IsLong reports whether the run suggests a program too large for the search.
func (s *Run) IsLong() bool {
	return s.runner.Stopped == drive.StoppedByWork || s.Outcome == answer.ReachedValue && s.runner.steps >= s.runner.Tuned.LongRun
}

// GoOn lets a run that has not ended do a multiple of all the work so far.
func (s *Run) GoOn() {
	const leastWork = 1 << 16
	if r := s.runner; r.Stopped == drive.StoppedByWork {
		r.PolledAt = r.Graph.Work()
		s.run(16 * (leastWork + r.Graph.Work()))
	}
}
