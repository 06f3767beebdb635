package vm

import (
	"math"
	"slices"
)

// Plan says in which order [Runner.Run] takes the tasks. The zero Plan runs the left
// side of each par to its end before the right, and stops when a task is stuck.
type Plan struct {
	RightFirst bool
	// Prefer is the name of a task. The side of a par that leads to it goes first.
	Prefer string
	// YieldAt, if not zero, puts that preference off until this step, counted from 1,
	// is due. Its task then gives way, for as long as the side that leads to Prefer runs.
	YieldAt int64
	// Record keeps the schedule, for Turns.
	Record bool
	// Watch looks for races, for Survey. The run then goes on past a task that is
	// stuck or loops. It cannot be combined with YieldAt.
	Watch bool
	// Strict has Watch take any two parallel steps on a cell for a race unless both
	// only read, and stop there.
	Strict bool
	// OnlyMain lets no other task take a step. The run is then the start that all schedules share.
	OnlyMain bool
}

// Run runs the program, and reports whether every task has then finished, is stuck,
// or waits for one that is. With no Watch it also stops at the first that is stuck.
func (r *Runner) Run(plan Plan) (whole bool) {
	r.plan, r.root.preferred = plan, plan.Prefer != ""
	if plan.YieldAt > 0 {
		r.lastStep = plan.YieldAt - 1
	}
	if plan.Watch {
		r.watcher = newWatcher(r)
	}
	r.coversAll = r.runTree(r.root) == nil && (plan.Watch || plan.OnlyMain)
	return (r.coversAll || r.Finished()) && r.stepsInLoops == 0
}

// CoversAll reports whether a run with Watch or OnlyMain came to the end of every task that does not loop.
func (r *Runner) CoversAll() bool { return r.coversAll }

// mostLoops is how many tasks that loop a watched run goes past.
const mostLoops = 16

// runTree runs a task and all that it forks, depth first. If it cannot, it returns
// the task at which it stopped.
func (r *Runner) runTree(root *strand) (stoppedAt *strand) {
	for s := root; s != nil; {
		r.advance(s)
		if s.state == runnable && !r.upkeep(s) {
			return s
		}
		switch {
		case s.state == runnable:
		case s.state == waiting:
			s = r.descend(s)
		case s.state == ready && r.plan.YieldAt > 0:
			if stoppedAt := r.yield(s); stoppedAt != nil {
				return stoppedAt
			}
		case s.state == finished || r.passesOver(s):
			s = r.ascend(s, root)
		default:
			return s
		}
	}
	return nil
}

// passesOver reports whether the run goes on without a task that will never finish.
func (r *Runner) passesOver(s *strand) bool {
	if s.state == looping {
		r.loopers++
		r.leftBusy = true // leaving it may be a preemption
		r.stepsInLoops += 1 + 3*(r.steps-r.stepsAtCheckpoint)
	}
	if r.plan.OnlyMain {
		return s.state == ready
	}
	return r.plan.Watch && !r.plan.Strict && r.machine == nil && (s.state == stuck || s.state == looping && r.loopers < mostLoops)
}

func (r *Runner) descend(s *strand) *strand {
	if r.watcher != nil {
		r.watcher.open++
	}
	left, right := s.children[0], s.children[1]
	prefers := r.lastStep == math.MaxInt64
	if prefers && right.preferred || r.plan.RightFirst && (!prefers || !left.preferred) {
		return right
	}
	return left
}

// ascend gives the task to run after one that can do no more, or nil after root.
func (r *Runner) ascend(s, root *strand) *strand {
	for s != root {
		parent := s.parent
		sibling := parent.children[1-s.side]
		if sibling.state == runnable {
			r.watcher.beginSecondSide(parent.forkedAt)
			return sibling
		}
		r.watcher.endPar()
		if s.state == finished && sibling.state == finished {
			r.join(parent)
			return parent
		}
		parent.state = blocked
		if !r.holdsFirstStuck(parent) {
			eachStrand(s, r.release)
			eachStrand(sibling, r.release)
			parent.children = [2]*strand{}
		}
		s = parent
	}
	return nil
}

// holdsFirstStuck is asked of each blocked task, from the bottom up.
func (r *Runner) holdsFirstStuck(s *strand) bool {
	s.holdsStuck = slices.ContainsFunc(s.children[:], func(child *strand) bool { return child == r.firstStuck || child.holdsStuck })
	return s.holdsStuck
}

// yield runs the preferred side while s stands before a step.
func (r *Runner) yield(s *strand) (stoppedAt *strand) {
	r.lastStep = math.MaxInt64
	for above := s; above.parent != nil && stoppedAt == nil; above = above.parent {
		if other := above.parent.children[1-above.side]; other.preferred && other.state == runnable {
			before, preempts := r.steps, r.running == s
			stoppedAt = r.runTree(other)
			if preempts && r.steps > before {
				r.preemptions++
			}
		}
	}
	s.state = runnable
	return stoppedAt
}

// Turns is the schedule so far, or up to the first task that got stuck. It is not
// known if the run had too many tasks to name.
func (r *Runner) Turns() (turns []Turn, known bool) {
	switch {
	case r.firstStuck == nil:
		return r.turns, !r.namesLost
	case r.plan.Watch:
		// A task that the run came to late may have been stuck long before.
		return firstSteps(r.turns, r.firstStuck.since), !r.namesLost
	}
	return r.turns[:r.turnsToIt], !r.namesLost
}

func firstSteps(turns []Turn, steps int64) []Turn {
	for i, turn := range turns {
		if steps < int64(turn.Steps) {
			return append(turns[:i:i], Turn{turn.Task, uint32(steps)})
		}
		steps -= int64(turn.Steps)
	}
	return turns
}
