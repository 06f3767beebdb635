package explore

import (
	"cmp"
	"time"

	"github.com/musketlang/musket/semantics/vm"
)

// The time past the end of the budget by which a bad schedule must be minimized,
// the good one chosen, and both replayed.
const (
	graceToMinimize = 150 * time.Millisecond
	graceToContrast = 250 * time.Millisecond
	graceToReplay   = 400 * time.Millisecond
)

// addSchedules gives an unsafe program its Bad schedule, and its Good one if it
// terminates. Both start as they were found, and stay so if improving them fails.
func (c *checker) addSchedules() {
	report := c.report
	report.Bad = c.seen.bad.schedule()
	report.Bad.Minimal = len(report.Bad.Tasks) == 0
	bad := report.Bad.Tasks
	better, stop := improve(c, func(p *problem) *Schedule { return c.leastBad(p, bad) })
	switch {
	case better != nil:
		report.Bad = better
	case !report.Bad.Minimal && c.options.Minimize != AsFound:
		report.Bad.Stopped = cmp.Or(stop, c.budget.expired(), StoppedByMemory)
	}
	if report.SISafe != No {
		return
	}
	report.Good = c.seen.good[0].schedule()
	bad, good := report.Bad.Tasks, report.Good.Tasks
	type contrast struct {
		good *Schedule
		race *Race
	}
	closer, _ := improve(c, func(p *problem) (closer contrast) {
		tasks := closestGood(c.budget.withGrace(graceToContrast), p.graph, bad, good)
		tasks, closer.race = partingRace(c.budget.withGrace(graceToReplay), p.graph, bad, tasks)
		closer.good, _ = summarize(c.budget.withGrace(graceToReplay), roomyGraph(c.budget, p), tasks)
		return closer
	})
	if closer.good != nil {
		report.Good, report.Race = closer.good, closer.race
	}
}

// improve runs a phase after the verdict. If that fails it gives the zero T, and why.
func improve[T any](c *checker, phase func(*problem) T) (value T, stop Stop) {
	p := c.problem
	if p == nil {
		return value, c.report.Stopped
	}
	value, stop, fault := guard(c.budget, func() T { return phase(p) })
	if stop != "" {
		c.problem, c.report.Fault = nil, fault
	}
	return value, stop
}

// leastBad is nil if there is no time or memory to replay the schedule.
func (c *checker) leastBad(p *problem, bad []string) *Schedule {
	minimal, stopped := len(bad) == 0, Stop("")
	if !minimal && c.options.Minimize != AsFound {
		bad, stopped = minimize(c.budget.withGrace(graceToMinimize), p, bad, c.options.Minimize)
		minimal = stopped == ""
	}
	schedule, _ := summarize(c.budget.withGrace(graceToReplay), roomyGraph(c.budget, p), bad)
	if schedule != nil {
		schedule.Minimal, schedule.Stopped = minimal, stopped
	}
	return schedule
}

// roomyGraph is the problem's graph, unless searches have left it too full for a replay.
func roomyGraph(b budget, p *problem) *vm.Graph {
	if p.graph.Bytes() > b.maxBytes/2 {
		p.graph, p.futures = p.graph.Emptied(), nil
	}
	return p.graph
}
