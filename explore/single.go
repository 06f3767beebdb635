package explore

import "github.com/musketlang/musket/semantics/vm"

// singleRun is the Fair run that the verdicts are set beside.
type singleRun struct {
	outcome  Outcome
	runner   *runner
	observer observer
}

// startSingleRun gives the run its head start.
func startSingleRun(b budget, p *problem) *singleRun {
	r := newRunner(newDriver(b, p.graph, vm.Collect), Fair, 0)
	r.record = true
	s := &singleRun{runner: r, observer: newObserver(r.driver, p.found)}
	s.run(b.tuned.HeadStart)
	return s
}

func (s *singleRun) run(work int64) {
	s.runner.allow(work)
	s.outcome = s.runner.finish()
	s.observer.observe()
}

// isLong reports whether the run suggests a program too large for the search.
func (s *singleRun) isLong() bool {
	return s.runner.stopped == stoppedByWork || s.outcome == ReachedValue && s.runner.steps >= s.runner.tuned.LongRun
}

// goOn lets a run that has not ended do a multiple of all the work so far.
func (s *singleRun) goOn() {
	const leastWork = 1 << 16
	if r := s.runner; r.stopped == stoppedByWork {
		r.polledAt = r.graph.Work()
		s.run(16 * (leastWork + r.graph.Work()))
	}
}
