package tell

import (
	"fmt"
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// Explain replays a schedule, and tells each step.
func Explain(b drive.Budget, graph *vm.Graph, tasks []string) (*answer.Account, error) {
	return onEitherStage(b, graph, func(s stage) (*answer.Account, error) {
		return explainOn(s, tasks, func(vm.Task, int, syntax.Span) {})
	})
}

func explainOn(s stage, tasks []string, beforeStep func(t vm.Task, steps int, at syntax.Span)) (*answer.Account, error) {
	account, arrays := &answer.Account{}, NameArrays(s)
	var rounds roundNames
	err := replay(s, tasks, func(t vm.Task, preempts bool) {
		step := describeStep(s.Graph(), s.Upcoming(t), arrays)
		step.Task, step.Round, step.Preempts = tasks[arrays.steps], rounds.of(s, t), preempts
		if len(account.Steps) == cap(account.Steps) {
			account.Steps = slices.Grow(account.Steps, min(len(tasks)-arrays.steps, 16*arrays.steps+1<<10))
		}
		account.Steps = append(account.Steps, step)
		beforeStep(t, arrays.steps, step.Span)
		arrays.steps++
	})
	if err != nil {
		return nil, err
	}
	switch {
	case s.Stuck() != vm.NoTask:
		account.Stuck = drive.DescribeStuck(s, arrays.Name)
	case s.Finished():
		account.Value = s.Result().String()
	}
	foldChoices(account.Steps)
	account.Arrays = arrays.all
	account.Preemptions, _ = s.Preemptions()
	return account, nil
}

// Summarize replays a bad or a good schedule, for its preemptions and its stuck task.
// It is nil if the budget runs out first. The count is exact unless the schedule
// leaves a task whose silent moves outlast all patience.
func Summarize(b drive.Budget, graph *vm.Graph, tasks []string) (schedule *answer.Schedule, exact bool) {
	type summary struct {
		schedule *answer.Schedule
		exact    bool
	}
	told, _ := onEitherStage(b, graph, func(s stage) (told summary, err error) {
		arrays := NameArrays(s)
		err = replay(s, tasks, func(vm.Task, bool) {})
		if err != nil || s.Stuck() == vm.NoTask && !s.Finished() {
			return told, err
		}
		told.schedule = &answer.Schedule{Tasks: tasks}
		if s.Stuck() != vm.NoTask {
			told.schedule.Stuck = drive.DescribeStuck(s, arrays.Name)
		}
		told.schedule.Preemptions, told.exact = s.Preemptions()
		return told, nil
	})
	return told.schedule, told.exact
}

func replay(s stage, names []string, beforeStep func(t vm.Task, preempts bool)) error {
	// Any silent stretch that a search has been through is within this.
	patience, t := 1<<25+2*s.Graph().Work(), vm.NoTask
	for i, name := range names {
		if i == 0 || name != names[i-1] {
			t = s.Graph().Names().Task(name)
		}
		preempts := s.Preempts(t, patience)
		ready := s.Await(t)
		if !s.MayGoOn() || !ready && s.limit() != "" {
			return fmt.Errorf("step %d: the replay was stopped (%s)", i+1, s.limit())
		}
		if !ready {
			return fmt.Errorf("step %d: task %s is not ready", i+1, name)
		}
		beforeStep(t, preempts)
		s.Step(t)
	}
	s.SettleUntilStuck()
	return nil
}

// roundNames spells rounds anew only when they change.
type roundNames struct {
	last, next []vm.Round
	spelled    string
}

func (r *roundNames) of(s stage, t vm.Task) string {
	r.next = s.Rounds(t, r.next[:0])
	if !slices.Equal(r.next, r.last) {
		r.last, r.next = r.next, r.last
		r.spelled = drive.SpellRounds(s.Graph(), r.last)
	}
	return r.spelled
}

func describeStep(g *vm.Graph, access vm.Access, arrays *ArrayNames) answer.Step {
	step := answer.Step{Kind: answer.LoadStep, Span: access.Site, Array: arrays.Touched(access), Index: access.Index}
	if step.Array == choiceCell {
		return describeChoice(g, access)
	}
	step.Before = g.Brief(access.Before, arrays.Name)
	step.After = step.Before
	if access.Writes {
		step.Kind, step.After = answer.StoreStep, g.Brief(access.After, arrays.Name)
	}
	if access.Kind == vm.Swapping {
		step.Kind = answer.CASStep
		if !access.Writes {
			step.Kind = answer.FailedCASStep
		}
	}
	return step
}
