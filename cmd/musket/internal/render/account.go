package render

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// stretch is some consecutive steps: one that is shown, or several that are folded.
type stretch struct{ start, end int }

// fold picks the steps to show, from first on: the ends of each turn and of the
// schedule, and those near the marked ones and the first preemptions.
func (t *Text) fold(steps []explore.Step, first int, marked ...int) []stretch {
	const aroundSwitch, long, preemptions = 4, 200, 3
	atEnds := 30
	if len(steps)-first > long { // nobody will follow it step by step
		atEnds = 8
	}
	marked = slices.Clone(marked)
	for i, enough := first, len(marked)+preemptions; i < len(steps) && len(marked) < enough; i++ {
		if steps[i].Preempts {
			marked = append(marked, i)
		}
	}
	shown := func(i int) bool {
		if t.Unfold || slices.ContainsFunc(marked, func(m int) bool { return m-2 <= i && i <= m+2 }) {
			return true
		}
		if i >= first+atEnds && i < len(steps)-atEnds {
			return false
		}
		return i < first+aroundSwitch || i >= len(steps)-aroundSwitch ||
			slices.ContainsFunc(steps[i-aroundSwitch:i+aroundSwitch+1], func(s explore.Step) bool { return s.Task != steps[i].Task })
	}
	var stretches []stretch
	for i := first; i < len(steps); {
		if steps[i].Folded {
			i++
			continue
		}
		end := i
		for end < len(steps) && !shown(end) {
			end++
		}
		if end-i < 4 { // not worth a fold
			end = i + 1
		}
		stretches, i = append(stretches, stretch{i, end}), end
	}
	return stretches
}

func (s stretch) folded() bool { return s.end-s.start > 1 }

func (s stretch) summary(steps []explore.Step) string {
	tasks := map[string]bool{}
	for _, step := range steps[s.start:s.end] {
		tasks[step.Task] = true
	}
	by := Count(len(tasks), "task")
	if len(tasks) == 1 {
		by = stepLabel(steps[s.start])
	}
	return "⋮ " + Count(s.end-s.start, "step") + " by " + by
}

// lanes orders tasks as the program does: main, then from left to right.
func lanes(tasks map[string]bool) []string {
	path := func(task string) string { return cmp.Or(map[bool]string{true: " "}[task == "main"], task) }
	return slices.SortedFunc(maps.Keys(tasks), func(a, b string) int { return cmp.Compare(path(a), path(b)) })
}

func location(span syntax.Span, main string) string {
	if span.Source.Name != main {
		return syntax.Printable(filepath.Base(span.Source.Name)) + ":" + strconv.Itoa(span.Line())
	}
	return strconv.Itoa(span.Line())
}

// Steps writes a schedule with a column for each task. Where that is too wide
// the columns hold only marks, and failing that each row names its task.
func (t *Text) Steps(file string, steps []explore.Step, marked ...int) {
	t.stepsWithLoop(file, steps, len(steps), marked...)
}

// stepsWithLoop is Steps for a schedule whose steps from loopStart on repeat forever.
func (t *Text) stepsWithLoop(file string, steps []explore.Step, loopStart int, marked ...int) {
	if len(steps) == 0 {
		t.Line("  (no steps)")
		return
	}
	loopStart = shownStep(steps, loopStart)
	stretches, tasks := t.fold(steps, 0, marked...), map[string]bool{}
	for _, s := range stretches {
		if !s.folded() {
			tasks[stepLabel(steps[s.start])] = true
		}
	}
	var rows [][]cell
	for _, layout := range []func(step *explore.Step, lanes []string) []cell{wideLanes, markedLanes, namedTask} {
		const maxLanes = 40
		columns := lanes(tasks)
		columns = columns[:min(len(columns), maxLanes)]
		rows = [][]cell{slices.Concat(cells(bold, "step"), layout(nil, columns), cells(bold, "line", "source"))}
		for _, s := range stretches {
			if s.folded() {
				rows = append(rows, cells(dim, "   "+s.summary(steps)))
				continue
			}
			step := &steps[s.start]
			row := slices.Concat([]cell{{text: strconv.Itoa(s.start + 1), alignRight: true}}, layout(step, columns),
				[]cell{{text: location(step.Span, file), alignRight: true}, {text: step.Span.Brief(), excerpt: true}})
			if s.start == loopStart {
				rows = append(rows, cells(red, "      -- the loop starts here"))
			} else if step.Preempts && s.start < loopStart {
				rows = append(rows, cells(yellow, "      -- "+stepLabel(*step)+" preempts "+stepLabel(preempted(steps, s.start))))
			}
			rows = append(rows, row)
		}
		if loopStart < len(steps) {
			rows = append(rows, cells(red, fmt.Sprint("      -- back to step ", loopStart+1, ", forever")))
		}
		if t.fits(rows) && len(tasks) <= maxLanes {
			break
		}
	}
	t.table(rows)
}

// The layouts give the middle cells of a step's row, or of the heading for nil.

func wideLanes(step *explore.Step, lanes []string) []cell {
	if step == nil {
		return cells(bold, lanes...)
	}
	return inLane(step, lanes, step.Effect())
}

func markedLanes(step *explore.Step, lanes []string) []cell {
	if step == nil {
		return append(cells(bold, lanes...), cells(bold, "effect")...)
	}
	return append(inLane(step, lanes, "●"), cell{text: step.Effect()})
}

func namedTask(step *explore.Step, _ []string) []cell {
	if step == nil {
		return cells(bold, "task", "effect")
	}
	return cells(plain, stepLabel(*step), step.Effect())
}

func inLane(step *explore.Step, lanes []string, text string) []cell {
	row := make([]cell, len(lanes))
	for i, lane := range lanes {
		row[i] = cell{text: "·", colour: dim}
		if lane == stepLabel(*step) {
			row[i] = cell{text: text}
		}
	}
	return row
}

func sizeWords(steps, preemptions int) string {
	return fmt.Sprint(Count(steps, "step"), ", ", Count(preemptions, "preemption"))
}
