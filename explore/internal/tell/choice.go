package tell

import (
	"cmp"
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/vm"
)

// choiceCell stands for every cell that choose races on. No account lists it.
var choiceCell = &answer.Array{Name: "a choice", Length: 1}

func describeChoice(g *vm.Graph, access vm.Access) answer.Step {
	step := answer.Step{Kind: answer.ChoiceStep, Span: access.Site, Array: choiceCell, Folded: true}
	if value, isLast := g.Chosen(access); isLast {
		step.After, step.Folded = g.Brief(value, nil), false
	}
	return step
}

// chooser is the task whose choose has forked this one.
func chooser(task string) string { return cmp.Or(task[:len(task)-1], "main") }

// foldChoices gives each step of a choice its caller and its value. A preemption by a
// folded step passes to the next step that is shown.
func foldChoices(steps []answer.Step) {
	values := map[string]string{}
	for i := range slices.Backward(steps) {
		step := &steps[i]
		if step.Kind != answer.ChoiceStep {
			continue
		}
		step.Task = chooser(step.Task)
		if !step.Folded {
			values[step.Task] = step.After
		}
		step.After = values[step.Task]
	}
	lastShown, preempted := "", false
	for i := range steps {
		step := &steps[i]
		if step.Folded {
			preempted = preempted || step.Preempts
			continue
		}
		step.Preempts = step.Preempts || preempted && step.Task != lastShown
		lastShown, preempted = step.Task, false
	}
}
