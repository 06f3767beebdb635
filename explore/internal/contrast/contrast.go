package contrast

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/stateful"
	"github.com/musketlang/musket/explore/internal/trace"
	"github.com/musketlang/musket/semantics/vm"
)

// The work that the search for a close good schedule may do from one prefix of
// the bad one, and from all of them.
const (
	workPerPrefix = 1 << 15
	workOnClosest = 1 << 22
)

// ClosestGood looks for a good schedule that keeps to bad for as long as it can,
// so that the step at which they part is the one that does the harm.
func ClosestGood(b drive.Budget, graph *vm.Graph, bad, known []string) []string {
	if w := closest(b, graph, bad, drive.NewFindings(drive.GoodSchedule), workOnClosest); w != nil {
		return w.Schedule().Tasks
	}
	return known
}

// ClosestOther is the like for a result other than that of a good schedule, or nil.
// A safe program has no minimizing to hide it behind, so it gets less work.
func ClosestOther(b drive.Budget, graph *vm.Graph, tasks []string, good *drive.Witness) *drive.Witness {
	return closest(b, graph, tasks, drive.NewFindingsBeside(good), workOnClosest/8)
}

// closest searches from ever shorter prefixes of a schedule, until the findings reach their goal.
func closest(b drive.Budget, graph *vm.Graph, tasks []string, found *drive.Findings, work int64) *drive.Witness {
	s := drive.NewSearch(drive.NewDriver(b, graph, vm.Collect), found)
	r := stateful.New(s)
	var prefixes []drive.Place
	s.Allow(work)
	for _, t := range s.Numbers(tasks) {
		if !s.Settle() || !s.MayGoOn() {
			return nil
		}
		if s.Machine.Active() > 1 {
			prefixes = append(prefixes, s.Here())
		}
		s.Step(t)
	}
	end := graph.Work() + work
	for i := len(prefixes) - 1; i >= 0 && graph.Work() < end; i-- {
		s.BackTo(&prefixes[i])
		s.Allow(workPerPrefix)
		r.Run()
		if s.Stopped == drive.ReachedGoal {
			good := found.Snapshot().Good
			return good[len(good)-1]
		}
		if s.Stopped != "" && s.Stopped != drive.StoppedByWork {
			break
		}
	}
	return nil
}

// PartingRace reorders good, within its trace, so that it agrees with bad up to
// a race, and from there on preempts seldom.
func PartingRace(b drive.Budget, graph *vm.Graph, bad, good []string) ([]string, *answer.Race) {
	// A trace frees no array, so it must not use up the cells of a graph that others need.
	graph = graph.Emptied()
	recorded := trace.Record(b, graph, good)
	if recorded == nil {
		return good, nil
	}
	order := recorded.NewOrder()
	for _, t := range recorded.Numbers(bad) {
		if order.Take(t) {
			continue
		}
		// The task is ready here in both schedules, so a step on its cell holds it back.
		race, held := &answer.Race{BadStep: len(order.Tasks)}, recorded.History.Step(order.Next(t)).Access
		// A CAS that fails when it is held back may succeed when it goes first.
		early := trace.Record(b, graph, bad[:race.BadStep+1])
		if early == nil {
			break
		}
		held.Writes = held.Writes || early.Last.Writes
		order.Finish(nil)
		race.GoodStep = race.BadStep + slices.IndexFunc(order.Events[race.BadStep:], func(event int) bool {
			return recorded.History.Step(event).Conflicts(held)
		})
		return recorded.Names(order.Tasks), race
	}
	return good, nil
}
