package straight

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// Decide is complete if one run shows what every schedule does. It leaves what the run
// has seen in the problem, for the methods after it.
func Decide(b drive.Budget, p *drive.Problem) drive.Conclusion {
	s := start(b, p, p.Code)
	whole := s.Run(vm.Plan{Watch: true, Record: true})
	run := &p.Straight
	run.Survey, run.CoversAll = s.Survey(), s.CoversAll()
	switch {
	case s.Stuck() != vm.NoTask:
		run.Outcome = answer.GotStuck
	case s.Finished():
		run.Outcome = answer.ReachedValue
	}
	forks := s.Forks()
	if run.Outcome == "" {
		forks = s.ForksAtOnce() // it may only have waited, in a loop with a par
	}
	run.IsLarge = forks >= b.Tuned.LargeRun
	if len(run.Races) > 0 {
		run.Conflict = conflictOf(run.Races[0])
	}
	c := concluded(s, answer.ReversedRace)
	if stands := whole && run.Racing == 0; stands || run.Steps >= b.Tuned.LongRun {
		c.Complete = report(s, p.Found) && stands
	}
	if c.Complete {
		c.Method, c.Finite = answer.OneRun, true
	}
	return c
}

// ReverseFirstRace tries the other order of the straight run's first race. If that run
// got stuck, one race is seldom all that is wrong, so it first reverses every par.
func ReverseFirstRace(b drive.Budget, p *drive.Problem) drive.Conclusion {
	races := p.Straight.Races
	plans := reversals(races[:min(len(races), 1)])
	if len(races) > 0 && p.Straight.Outcome != answer.ReachedValue {
		plans = slices.Insert(plans, 0, vm.Plan{RightFirst: true})
	}
	return try(b, p, plans)
}

// ReverseOtherRaces tries that of the few others that the run has kept, and of every par.
func ReverseOtherRaces(b drive.Budget, p *drive.Problem) drive.Conclusion {
	races := p.Straight.Races
	plans := reversals(races[min(len(races), 1):])
	if len(races) > 0 && p.Straight.Outcome == answer.ReachedValue {
		plans = slices.Insert(plans, 0, vm.Plan{RightFirst: true})
	}
	return try(b, p, plans)
}

// reversals lets the later task of each race go first: at every par, which needs no
// preemption, and then only at the earlier step.
func reversals(races []vm.Race) (plans []vm.Plan) {
	for _, race := range races {
		plans = append(plans, vm.Plan{Prefer: race.LaterTask}, vm.Plan{Prefer: race.LaterTask, YieldAt: race.EarlierStep})
	}
	return plans
}

func try(b drive.Budget, p *drive.Problem, plans []vm.Plan) drive.Conclusion {
	c := drive.Conclusion{Method: answer.ReversedRace}
	for _, plan := range plans {
		if p.Straight.Steps < b.Tuned.LongRun || p.Found.Reached.Load() || c.Stopped != "" {
			break
		}
		s := start(b, p, p.TellingCode())
		plan.Record = true
		s.Run(plan)
		report(s, p.Found)
		c = concluded(s, c.Method).After(c)
	}
	return c
}

func start(b drive.Budget, p *drive.Problem, code *bytecode.Code) *drive.Sprint {
	s := drive.NewSprint(b, code)
	s.OnProgress = p.OnProgress
	return s
}

func concluded(s *drive.Sprint, by answer.Method) drive.Conclusion {
	return drive.Conclusion{
		Method: by, Stopped: s.Stopped, PeakBytes: s.PeakBytes,
		Explored: answer.Explored{Executions: 1, States: s.Steps() + 1, Steps: s.Steps()},
	}
}

// report adds the end of a run to the findings, and reports whether it could.
func report(s *drive.Sprint, found *drive.Findings) bool {
	w := s.Witness()
	if w == nil && s.Finished() && !found.KeepsAll && !s.HasRaced() && s.CoversAll() {
		w = &drive.Witness{} // every schedule is good, so none will be shown
	}
	switch {
	case w == nil:
		return false
	case s.Stuck() != vm.NoTask:
		found.AddBad(w)
	case s.Finished():
		found.AddResult(s.Result(), func() *drive.Witness { return w })
	}
	return true
}

func conflictOf(race vm.Race) *answer.Conflict {
	c := &answer.Conflict{Cell: race.Array, First: race.Earlier, Second: race.Later}
	if race.Array != "" && race.Index >= 0 {
		c.Cell = answer.Step{Array: &answer.Array{Name: race.Array, Length: race.Length}, Index: race.Index}.Cell()
	}
	return c
}
