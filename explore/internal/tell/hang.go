package tell

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// maxSeen bounds LoopingTask.Sees, since a task may scan a whole array in each round.
const maxSeen = 16

// ExplainHang replays an endless run, and tells what each task does in its loop.
func ExplainHang(b drive.Budget, graph *vm.Graph, h *answer.Hang) (*answer.HangAccount, error) {
	s := onMachine(b, graph)
	var loop []loopStep
	account, err := explainOn(s, slices.Concat(h.Tasks, h.Loop), func(t vm.Task, steps int, at syntax.Span) {
		if steps >= len(h.Tasks) {
			loop = append(loop, loopStep{s.Changes(t), caller(s.Machine, t, at)})
		}
	})
	if err != nil {
		return nil, err
	}
	if !s.driver.Settle() || !s.MayGoOn() {
		return nil, fmt.Errorf("the replay was stopped (%s)", s.limit())
	}
	tasks := map[string]*answer.LoopingTask{}
	for i, step := range account.Steps[len(h.Tasks):] {
		if tasks[step.Task] == nil {
			tasks[step.Task] = &answer.LoopingTask{Task: step.Task, Round: step.Round, Activity: answer.Waits}
		}
		loop[i].addTo(tasks[step.Task], step)
	}
	told := &answer.HangAccount{Account: account, LoopStart: len(h.Tasks)}
	for _, task := range stepless(s.Machine) {
		tasks[task.Task] = cmp.Or(tasks[task.Task], &task)
	}
	for _, task := range tasks {
		told.Tasks = append(told.Tasks, *task)
	}
	slices.SortFunc(told.Tasks, func(a, b answer.LoopingTask) int {
		return cmp.Compare(strings.TrimPrefix(a.Task, "main"), strings.TrimPrefix(b.Task, "main"))
	})
	return told, nil
}

// loopStep is what an answer.Step does not tell of a step in a loop.
type loopStep struct {
	changes bool
	caller  syntax.Span
}

func (l loopStep) addTo(task *answer.LoopingTask, step answer.Step) {
	seen := answer.CellValue{Cell: step.Cell(), Value: step.Before}
	if task.Span.Source == nil || !l.changes && len(task.Sees) == 0 {
		task.Span, task.Caller = step.Span, l.caller
	}
	switch {
	case l.changes, step.Kind == answer.ChoiceStep:
		task.Activity = answer.Writes
	case len(task.Sees) < maxSeen && !slices.Contains(task.Sees, seen):
		task.Sees = append(task.Sees, seen)
	}
}

// stepless describes each task that is ready or loops silently, as if it took no step.
func stepless(m *vm.Machine) (tasks []answer.LoopingTask) {
	g := m.Graph()
	for open := []vm.Task{vm.Main}; len(open) > 0; open = open[1:] {
		switch t := open[0]; {
		case m.Kind(t) == vm.Joining:
			left, right := g.Names().Children(t)
			open = append(open, left, right)
		case m.Kind(t) == vm.Spinning:
			tasks = append(tasks, answer.LoopingTask{Task: g.Names().Name(t), Round: drive.RoundOf(m, t), Activity: answer.LoopsSilently, Span: m.SilentLoop(t)})
		case m.Kind(t).IsStep() && g.InChoice(m.At(t)):
			tasks = append(tasks, answer.LoopingTask{Task: chooser(g.Names().Name(t)), Round: drive.RoundOf(m, t), Activity: answer.IsPassedOver, Span: g.Site(m.At(t))})
		case m.Kind(t).IsStep():
			tasks = append(tasks, answer.LoopingTask{Task: g.Names().Name(t), Round: drive.RoundOf(m, t), Activity: answer.IsPassedOver, Span: g.Site(m.At(t))})
		}
	}
	return tasks
}

// caller is the innermost call of a task that is not on the line of its step.
func caller(m *vm.Machine, t vm.Task, step syntax.Span) syntax.Span {
	const nearby = 8
	for _, frame := range m.CallStack(t, nearby) {
		span := frame.Span
		if frame.Task == t && !span.Source.Prelude && (span.Source != step.Source || span.Line() != step.Line()) {
			return span
		}
	}
	return syntax.Span{}
}
