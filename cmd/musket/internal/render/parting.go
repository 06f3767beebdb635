package render

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/musketlang/musket/explore"
)

// parting is two schedules that agree up to a race, to be shown side by side.
type parting struct {
	file string
	// ahead takes the step of the race first, while behind holds it back.
	ahead, behind branch
	race          *explore.Race // nil if it is not known
}

// branch is one schedule of a parting.
type branch struct {
	*explore.Account
	name string
	// leads introduces its step in the race.
	leads  string
	end    cell
	marked []int
}

func newParting(file string, ahead, behind branch, race *explore.Race) parting {
	if race != nil {
		task := ahead.Steps[race.BadStep].Task
		held := race.BadStep + slices.IndexFunc(behind.Steps[race.BadStep:], func(step explore.Step) bool { return step.Task == task })
		ahead.marked, behind.marked = []int{race.BadStep}, []int{race.GoodStep, held}
	}
	return parting{file, ahead, behind, race}
}

func (p parting) intro() string {
	step := p.race.BadStep
	return fmt.Sprintf("The schedules part at step %d, in %s.", lineOf(p.ahead.Steps, step)+1, partingWords(p.ahead.Steps[step]))
}

// raceWords tells the step of a branch that goes first in the race.
func (p parting) raceWords(b branch) string {
	step := b.Steps[b.marked[0]]
	return fmt.Sprintf("%s, line %s: %s (%s)", stepLabel(step), location(step.Span, p.file), step.Span.Brief(), step.Effect())
}

// sideBySide is given the branches of p in the order in which to show them.
func (t *Text) sideBySide(p parting, leftBranch, rightBranch branch) {
	first := max(0, stepsInCommon(leftBranch.Steps, rightBranch.Steps)-2)
	if p.race != nil {
		t.Line(t.paint(bold, p.intro()))
		t.table([][]cell{cells(plain, leftBranch.leads, p.raceWords(leftBranch)), cells(plain, rightBranch.leads, p.raceWords(rightBranch))})
		t.Line()
		first = max(0, p.race.BadStep-2)
	}
	lefts, rights := t.side(p.file, leftBranch, first), t.side(p.file, rightBranch, first)
	rows := [][]cell{cells(bold, "step", leftBranch.name, "", "line", "│", "step", rightBranch.name, "", "line")}
	if first > 0 {
		rows = append(rows, cells(dim, "   ⋮ "+Count(first, "step")+" in common"))
	}
	blank := cells(plain, "", "", "", "")
	for i := range max(len(lefts), len(rights)) {
		left, right := blank, blank
		if i < len(lefts) {
			left = lefts[i]
		}
		if i < len(rights) {
			right = rights[i]
		}
		rows = append(rows, slices.Concat(left, cells(dim, "│"), right))
	}
	t.halves(rows)
}

func stepsInCommon(a, b []explore.Step) (count int) {
	for count < min(len(a), len(b)) && a[count].Task == b[count].Task && a[count].Kind == b[count].Kind && a[count].After == b[count].After {
		count++
	}
	return count
}

// side is one half of the table of sideBySide.
func (t *Text) side(file string, b branch, first int) [][]cell {
	var rows [][]cell
	marked := linesOf(b.Steps, b.marked...)
	for _, stretch := range t.fold(b.Steps, first, marked...) {
		if stretch.folded() {
			rows = append(rows, cells(dim, "", "", stretch.summary(b.Steps), ""))
			continue
		}
		step, number, c := b.Steps[stretch.start], strconv.Itoa(stretch.start+1), plain
		if slices.Contains(marked, stretch.start) {
			number, c = "▶ "+number, yellow
		}
		row := cells(c, number, stepLabel(step), step.Effect(), location(step.Span, file))
		row[0].alignRight, row[3].alignRight = true, true
		rows = append(rows, row)
	}
	last := "main"
	if b.Stuck != nil {
		last = roundLabel(b.Stuck.Task, b.Stuck.Round)
	}
	return append(rows, []cell{{}, {text: last, colour: b.end.colour}, b.end, {}})
}
