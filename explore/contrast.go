package explore

import (
	"slices"

	"github.com/musketlang/musket/semantics/vm"
)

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
	for _, t := range s.numbers(bad) {
		if !s.settle() || !s.mayGoOn() {
			return known
		}
		if s.machine.Active() > 1 {
			prefixes = append(prefixes, s.here())
		}
		s.step(t)
	}
	end := graph.Work() + workOnClosest
	for i := len(prefixes) - 1; i >= 0 && graph.Work() < end; i-- {
		s.backTo(&prefixes[i])
		s.allow(workPerPrefix)
		r.run()
		if s.stopped == reachedGoal {
			return s.found.snapshot().good[0].schedule().Tasks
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
	// A trace frees no array, so it must not use up the cells of a graph that others need.
	graph = graph.Emptied()
	trace := recordTrace(b, graph, good)
	if trace == nil {
		return good, nil
	}
	order := trace.newOrder()
	for _, t := range trace.numbers(bad) {
		if order.take(t) {
			continue
		}
		// The task is ready here in both schedules, so a step on its cell holds it back.
		race, held := &Race{BadStep: len(order.tasks)}, trace.history.Step(order.next(t)).Access
		// A CAS that fails when it is held back may succeed when it goes first.
		early := recordTrace(b, graph, bad[:race.BadStep+1])
		if early == nil {
			break
		}
		held.Writes = held.Writes || early.last.Writes
		order.finish(nil)
		race.GoodStep = race.BadStep + slices.IndexFunc(order.events[race.BadStep:], func(event int) bool {
			return trace.history.Step(event).Conflicts(held)
		})
		return trace.names(order.tasks), race
	}
	return good, nil
}
