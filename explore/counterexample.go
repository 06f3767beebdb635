package explore

import (
	"cmp"
	"time"

	"github.com/musketlang/musket/explore/internal/contrast"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/least"
	"github.com/musketlang/musket/explore/internal/tell"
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
	report.Bad = c.seen.Bad.Schedule()
	report.Bad.Minimal = len(report.Bad.Tasks) == 0
	if c.problem != nil && c.problem.Straight.IsLarge {
		c.addLargeSchedules()
		return
	}
	bad := report.Bad.Tasks
	better, stop := improve(c, func(p *drive.Problem) *Schedule { return c.leastBad(p, bad) })
	switch {
	case better != nil:
		report.Bad = better
	case !report.Bad.Minimal && c.options.Minimize != AsFound:
		report.Bad.Stopped = cmp.Or(stop, c.budget.Expired(), StoppedByMemory)
	}
	c.retellStuck()
	if report.SISafe != No {
		return
	}
	report.Good = c.seen.Good[0].Schedule()
	bad, good := report.Bad.Tasks, report.Good.Tasks
	type parting struct {
		good *Schedule
		race *Race
	}
	closer, _ := improve(c, func(p *drive.Problem) (closer parting) {
		tasks := contrast.ClosestGood(c.budget.WithGrace(graceToContrast), p.Graph, bad, good)
		tasks, closer.race = contrast.PartingRace(c.budget.WithGrace(graceToReplay), p.Graph, bad, tasks)
		closer.good, _ = tell.Summarize(c.budget.WithGrace(graceToReplay), roomyGraph(c.budget, p), tasks)
		return closer
	})
	if closer.good != nil {
		report.Good, report.Race = closer.good, closer.race
	}
}

// addLargeSchedules leaves them as they were found, since a search would need nodes for every task.
func (c *checker) addLargeSchedules() {
	bad := c.report.Bad
	if c.report.SISafe == No {
		c.report.Good = c.seen.Good[0].Schedule()
	}
	if !c.seen.Bad.IsTold {
		c.retellStuck()
	}
	if !c.seen.Bad.CountIsExact {
		replayed, _ := improve(c, func(p *drive.Problem) *Schedule {
			schedule, _ := tell.Summarize(c.budget.WithGrace(graceToReplay), roomyGraph(c.budget, p), bad.Tasks)
			return schedule
		})
		bad.Preemptions = cmp.Or(replayed, bad).Preemptions
	}
	if !bad.Minimal && c.options.Minimize != AsFound {
		stopped, failure := improve(c, func(p *drive.Problem) Stop { return least.AsFound(c.budget, p.Code, bad.Tasks) })
		bad.Stopped = cmp.Or(failure, stopped)
		bad.Minimal = bad.Stopped == ""
	}
}

// retellStuck adds to the stuck task what the search's own code does not keep.
func (c *checker) retellStuck() {
	bad := *c.report.Bad
	told, _ := improve(c, func(p *drive.Problem) *Stuck {
		return tell.StuckAfter(c.budget.WithGrace(graceToReplay), p.TellingCode(), bad.Tasks, bad.Stuck.Task)
	})
	c.report.Bad.Stuck = cmp.Or(told, bad.Stuck)
}

// improve runs a phase after the verdict. If that fails it gives the zero T, and why.
func improve[T any](c *checker, phase func(*drive.Problem) T) (value T, stop Stop) {
	p := c.problem
	if p == nil {
		return value, c.report.Stopped
	}
	value, stop, fault := drive.Guard(c.budget, func() T { return phase(p) })
	if stop != "" {
		c.problem, c.report.Fault = nil, fault
	}
	return value, stop
}

// leastBad is nil if there is no time or memory to replay the schedule.
func (c *checker) leastBad(p *drive.Problem, bad []string) *Schedule {
	minimal, stopped := len(bad) == 0, Stop("")
	if !minimal && c.options.Minimize != AsFound {
		bad, stopped = least.Find(c.budget.WithGrace(graceToMinimize), p, bad, c.options.Minimize)
		minimal = stopped == ""
	}
	schedule, _ := tell.Summarize(c.budget.WithGrace(graceToReplay), roomyGraph(c.budget, p), bad)
	if schedule != nil {
		schedule.Minimal, schedule.Stopped = minimal, stopped
	}
	return schedule
}

// roomyGraph is the problem's graph, unless searches have left it too full for a replay.
func roomyGraph(b drive.Budget, p *drive.Problem) *vm.Graph {
	if p.Graph.Bytes() > b.MaxBytes/2 {
		p.Graph, p.Futures = p.Graph.Emptied(), nil
	}
	return p.Graph
}
