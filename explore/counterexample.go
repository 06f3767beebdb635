package explore

import (
	"context"
	"slices"
	"time"

	"github.com/musketlang/musket/semantics/vm"
)

// grace is the most time that work on the schedules may take past the timeout.
const grace = time.Second

// addSchedules gives an unsafe program its Bad schedule, and its Good one if it
// terminates.
func (c *checker) addSchedules(report *Report) error {
	extra := min(c.options.Timeout/10, grace) / 3
	bad, minimal, stopped := c.found.bad, len(c.found.bad) == 0, Stop("")
	if !minimal && c.options.Minimize != AsFound {
		bad = shorten(c.budget.atLeast(extra), c.graph, bad, c.options.Minimize)
		bad, stopped = c.minimize(c.budget.atLeast(extra), bad)
		minimal = stopped == ""
	}
	var err error
	if report.Bad, err = c.schedule(bad); err != nil {
		return err
	}
	report.Bad.Minimal, report.Bad.Stopped = minimal, stopped
	if report.SISafe != No {
		return nil
	}
	good := closestGood(c.budget.atLeast(extra), c.graph, bad, c.found.witnesses[0].tasks)
	good, report.Race = partingRace(c.replayBudget(), c.graph, bad, good)
	report.Good, err = c.schedule(good)
	return err
}

// replayBudget is for replaying a schedule that has been run before, which
// comes to an end and must not be lost to a limit.
func (c *checker) replayBudget() budget {
	return newBudget(context.WithoutCancel(c.budget.ctx), Limits{})
}

func (c *checker) schedule(tasks []string) (*Schedule, error) {
	account, err := explain(c.replayBudget(), c.graph, tasks, false)
	if err != nil {
		return nil, err
	}
	return &Schedule{Tasks: tasks, Preemptions: account.Preemptions, Stuck: account.Stuck}, nil
}

// The work that the search for a close good schedule may do from one prefix of
// the bad one, and from all of them.
const (
	workPerPrefix = 1 << 15
	workOnClosest = 1 << 22
)

// closestGood looks for a good schedule that keeps to bad for as long as it can,
// so that the step at which they part is the one that does the harm.
func closestGood(b budget, graph *vm.Graph, bad, known []string) []string {
	s := newSearch(newDriver(b, graph, vm.Collect), newFindings(goodSchedule))
	r := newStateful(s)
	var prefixes []place
	s.allow(workOnClosest)
	for _, name := range bad {
		if !s.settle() || !s.mayGoOn() {
			return known
		}
		if s.machine.Active() > 1 {
			prefixes = append(prefixes, s.here())
		}
		s.step(graph.Names().Task(name))
	}
	end := graph.Work() + workOnClosest
	for i := len(prefixes) - 1; i >= 0 && graph.Work() < end; i-- {
		s.backTo(&prefixes[i])
		s.allow(workPerPrefix)
		if r.run(); s.stopped == reachedGoal {
			return s.found.witnesses[0].tasks
		}
		if s.stopped != "" && s.stopped != stoppedByWork {
			break
		}
	}
	return known
}

// partingRace reorders good, within its trace, so that it agrees with bad up to
// a race, and from there on preempts seldom.
func partingRace(b budget, graph *vm.Graph, bad, good []string) ([]string, *Race) {
	trace := recordTrace(b, graph, good)
	if trace == nil {
		return good, nil
	}
	order := trace.newOrder()
	for _, name := range bad {
		t := graph.Names().Task(name)
		if order.take(t) {
			continue
		}
		// The task is ready here in both schedules, so a step on its cell holds it back.
		race, held := &Race{BadStep: len(order.tasks)}, trace.history.Step(order.next(t)).Access
		// A CAS that fails when it is held back may succeed when it goes first.
		if early := recordTrace(b, graph, bad[:race.BadStep+1]); early != nil {
			held.Writes = held.Writes || early.last.Writes
		}
		order.finish(nil)
		race.GoodStep = race.BadStep + slices.IndexFunc(order.events[race.BadStep:], func(event int) bool {
			return trace.history.Step(event).Conflicts(held)
		})
		return trace.names(order.tasks), race
	}
	return good, nil
}
