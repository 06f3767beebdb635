package single

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/vm"
)

// Run is the Fair run that the verdicts are set beside.
type Run struct {
	// Outcome is "" until it has started.
	Outcome answer.Outcome

	budget   drive.Budget
	problem  *drive.Problem
	runner   *runner
	observer drive.Observer
}

// New has not started.
func New(b drive.Budget, p *drive.Problem) *Run { return &Run{budget: b, problem: p} }

// Start gives the run its head start, unless it has had it.
func (s *Run) Start() {
	if s.runner != nil {
		return
	}
	s.runner = newRunner(drive.NewDriver(s.budget, s.problem.Graph, vm.Collect), answer.Fair, 0)
	s.runner.record = true
	s.observer = drive.NewObserver(s.runner.Driver, s.problem.Found)
	s.run(s.budget.Tuned.HeadStart)
}

func (s *Run) run(work int64) {
	s.runner.Allow(work)
	s.Outcome = s.runner.finish()
	s.observer.Observe()
}

// GoOn lets a run that has not ended do a multiple of all the work so far.
func (s *Run) GoOn() {
	const leastWork = 1 << 16
	if r := s.runner; r.Stopped == drive.StoppedByWork {
		r.PolledAt = r.Graph.Work()
		s.run(16 * (leastWork + r.Graph.Work()))
	}
}
