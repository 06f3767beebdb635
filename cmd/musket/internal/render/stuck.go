package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Stuck writes the stuck expression under a caret, what it compared, and the calls that led to it.
func (t *Text) Stuck(stuck *explore.Stuck) {
	t.Line(syntax.Printable(stuck.Span.String()), ": ", t.paint(red, stuckWords(stuck)))
	t.excerpt(stuck.Span)
	for _, words := range comparedWords(stuck.Compared) {
		t.Line("  ", words)
	}
	if len(stuck.Stack) < 2 {
		return
	}
	t.Line("  call stack, innermost first:")
	var oneLine, twoLines [][]cell
	for _, frame := range stuck.Stack {
		who := cells(plain, "", roundLabel(frame.Task, frame.Round), "in "+cmp.Or(frame.Function, "a function"))
		where, source := syntax.Printable(frame.Span.String()), cell{text: frame.Span.Brief(), excerpt: true}
		oneLine = append(oneLine, append(slices.Clone(who), cell{text: where}, source))
		twoLines = append(twoLines, append(who, source), cells(dim, "    "+where))
	}
	if !t.Wrap || t.fits(oneLine) {
		t.table(oneLine)
	} else {
		t.table(twoLines)
	}
}

func stuckWords(stuck *explore.Stuck) string {
	return "task " + roundLabel(stuck.Task, stuck.Round) + " is stuck: " + stuck.Reason
}

// comparedWords has a line for each part of an assertion, as in "x == 43 is false: x is 42".
func comparedWords(conditions []explore.Condition) (lines []string) {
	for _, c := range conditions {
		line := termWords(c.Term)
		if len(c.Operands) > 0 {
			line += ": " + termWords(c.Operands...)
		}
		lines = append(lines, line)
	}
	return lines
}

func termWords(terms ...explore.Term) string {
	words := make([]string, len(terms))
	for i, term := range terms {
		words[i] = syntax.Printable(term.Source + " is " + term.Value)
	}
	return strings.Join(words, ", ")
}

// briefReason adds the values of an assertion's first false comparison, or else its first.
func briefReason(stuck *corpus.Stuck) string {
	comparisons := slices.DeleteFunc(slices.Clone(stuck.Compared), func(c explore.Condition) bool { return len(c.Operands) == 0 })
	if len(comparisons) == 0 {
		return stuck.Reason
	}
	first := max(0, slices.IndexFunc(comparisons, func(c explore.Condition) bool { return c.Value == "false" }))
	return stuck.Reason + " (" + termWords(comparisons[first].Operands...) + ")"
}

// taskLabel shortens the name of a deeply nested task.
func taskLabel(task string) string {
	const room = 32
	if len(task) > room {
		return fmt.Sprintf("%s…%s(%d)", task[:room/4], task[len(task)-room/2:], len(task))
	}
	return task
}

// roundLabel puts the index of a parfor beside a task's name, as in "LR (i=1)".
func roundLabel(task, round string) string {
	if round == "" {
		return taskLabel(task)
	}
	return taskLabel(task) + " (" + syntax.Printable(round) + ")"
}

func stepLabel(step explore.Step) string { return roundLabel(step.Task, step.Round) }
