package least

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/trace"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/vm"
)

// cost is the size of a schedule.
type cost struct{ preemptions, steps uint32 }

const uncounted = ^uint32(0)

func (c cost) less(other cost, by answer.Minimize) bool {
	if by == answer.FewestSteps && c.steps != other.steps || c.preemptions == other.preemptions {
		return c.steps < other.steps
	}
	return c.preemptions < other.preemptions
}

// shortener improves a bad schedule by local changes, keeping each change after
// which the schedule is still bad and costs less.
type shortener struct {
	*drive.Driver
	by   answer.Minimize
	best []vm.Task
	cost cost
}

const workOnShortening = 1 << 22

// shorten gives the preemptions as uncounted if it could not replay the schedule exactly.
func shorten(b drive.Budget, graph *vm.Graph, bad []string, by answer.Minimize) ([]vm.Task, cost) {
	s := &shortener{Driver: drive.NewDriver(b, graph, vm.Collect), by: by, cost: cost{uncounted, uncounted}}
	s.Allow(workOnShortening + 4*int64(len(bad)))
	if tasks := s.Numbers(bad); !s.try(tasks) {
		return tasks, cost{uncounted, uint32(len(bad))}
	}
	for improved := true; improved; {
		improved = s.slice() || s.rearrange()
	}
	return s.best, s.cost
}

// try runs a schedule, passing over the steps of tasks that are not ready. If
// it runs out, the leftmost tasks go on for as long as that could pay.
func (s *shortener) try(tasks []vm.Task) (improved bool) {
	m := s.Machine
	m.Restart()
	s.Path = s.Path[:0]
	s.Charge(int64(len(tasks) / 8))
	for i := 0; s.MayGoOn() && (i < len(tasks) || len(s.Path) < len(s.best)); i++ {
		s.SettlePatiently()
		if m.Stuck() != vm.NoTask || m.Active() == 0 {
			break
		}
		t := m.Next(vm.NoTask)
		switch {
		case i < len(tasks):
			t = tasks[i]
		case m.Running() != vm.NoTask:
			t = m.Running()
		}
		if m.Kind(t).IsStep() {
			s.Step(t)
		}
	}
	s.SettlePatiently()
	preemptions, exact := m.Preemptions()
	now := cost{uint32(preemptions), uint32(len(s.Path))}
	if m.Stuck() == vm.NoTask || !exact || !now.less(s.cost, s.by) {
		return false
	}
	s.best, s.cost = slices.Clone(s.Path), now
	return true
}

// slice keeps only the steps that the stuck task depends on.
func (s *shortener) slice() bool {
	if !s.MayGoOn() {
		return false
	}
	recorded := trace.Record(s.Budget, s.Graph.Emptied(), s.Names(s.best))
	if recorded == nil || recorded.Machine.Stuck() == vm.NoTask {
		return false
	}
	order := recorded.NewOrder()
	order.Finish(recorded.History.Past(por.Task(recorded.Machine.Stuck())))
	return s.try(order.Tasks)
}

// rearrange drops stretches of steps, and joins a turn to the task's next one.
func (s *shortener) rearrange() (improved bool) {
	for size := len(s.best) / 2; size > 0; size /= 2 {
		for at := 0; at+size <= len(s.best) && s.MayGoOn(); at += size {
			improved = s.try(slices.Concat(s.best[:at], s.best[at+size:])) || improved
		}
	}
	for start := 0; start < len(s.best) && s.MayGoOn(); start++ {
		best := s.best
		if start > 0 && best[start-1] == best[start] {
			continue
		}
		end := endOfTurn(best, start)
		gap := slices.Index(best[end:], best[start])
		s.Charge(int64((len(best) - end) / 32))
		if gap < 0 {
			continue
		}
		next := end + gap
		nextEnd := endOfTurn(best, next)
		improved = s.try(slices.Concat(best[:end], best[next:nextEnd], best[end:next], best[nextEnd:])) ||
			s.try(slices.Concat(best[:start], best[end:next], best[start:end], best[next:])) || improved
	}
	return improved
}

func endOfTurn(tasks []vm.Task, start int) int {
	end := start
	for end < len(tasks) && tasks[end] == tasks[start] {
		end++
	}
	return end
}
