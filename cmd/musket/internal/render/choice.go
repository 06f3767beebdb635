package render

import (
	"slices"

	"github.com/musketlang/musket/explore"
)

// A call of choose takes several steps, of which only the last has a line.

// shownStep is the first step from i on that has a line, or i if there is none.
func shownStep(steps []explore.Step, i int) int {
	return i + max(0, slices.IndexFunc(steps[i:], func(s explore.Step) bool { return !s.Folded }))
}

// lineOf is the step whose line stands for step i.
func lineOf(steps []explore.Step, i int) int {
	return i + max(0, slices.IndexFunc(steps[i:], func(s explore.Step) bool { return !s.Folded && s.Task == steps[i].Task }))
}

func linesOf(steps []explore.Step, marked ...int) []int {
	lines := make([]int, len(marked))
	for i, step := range marked {
		lines[i] = lineOf(steps, step)
	}
	return lines
}

// preempted is the step on the line before that of step i.
func preempted(steps []explore.Step, i int) explore.Step {
	for i > 1 && steps[i-1].Folded {
		i--
	}
	return steps[i-1]
}

// partingWords says what kind of step two schedules part at.
func partingWords(step explore.Step) string {
	if step.Kind == explore.ChoiceStep {
		return "a choice"
	}
	return "a race on " + step.Cell()
}
