package render

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Story is the schedules of a record, told step by step.
type Story struct {
	corpus.Record
	Program                 *syntax.Program
	BadAccount, GoodAccount *explore.Account // nil where the record has no such schedule
	HangAccount             *explore.HangAccount
	EndingAccount           *explore.Account
	// Minimize is what Bad was minimized by.
	Minimize explore.Minimize
}

// NewStory replays the schedules of a record. With an error, the story is fit for BareSchedules.
func NewStory(ctx context.Context, program *syntax.Program, record corpus.Record, minimize explore.Minimize) (story Story, err error) {
	story = Story{Record: record, Program: program, Minimize: minimize}
	if record.Bad != nil {
		story.BadAccount, err = corpus.Explain(ctx, program, record.Bad.Tasks)
	}
	if record.Good != nil && err == nil {
		story.GoodAccount, err = corpus.Explain(ctx, program, record.Good.Tasks)
	}
	if record.Hang != nil && err == nil {
		story.HangAccount, err = record.Hang.Explain(ctx, program)
	}
	if record.Ending != nil && record.Good == nil && err == nil {
		story.EndingAccount, err = corpus.Explain(ctx, program, record.Ending.Tasks)
	}
	return story, err
}

func (s Story) minimality() string {
	switch {
	case s.Bad.Minimal && s.Minimize == explore.FewestSteps:
		return "minimal: none has fewer steps, or as many and fewer preemptions"
	case s.Bad.Minimal:
		return "minimal: none has fewer preemptions, or as many and fewer steps"
	case s.Minimize == explore.AsFound:
		return "as found, not minimized"
	default:
		return "the best found within the limits, and not known to be minimal"
	}
}

// heldStep is where the good schedule takes the step that the bad one races ahead with.
func (s Story) heldStep() int {
	task := s.BadAccount.Steps[s.Race.BadStep].Task
	return s.Race.BadStep + slices.IndexFunc(s.GoodAccount.Steps[s.Race.BadStep:], func(step explore.Step) bool { return step.Task == task })
}

func (s Story) raceWords() (intro, bad, good string) {
	words := func(step explore.Step) string {
		return fmt.Sprintf("%s, line %s: %s (%s)", stepLabel(step), location(step.Span, s.File), step.Span.Brief(), step.Effect())
	}
	first, second := s.BadAccount.Steps[s.Race.BadStep], s.GoodAccount.Steps[s.Race.GoodStep]
	return fmt.Sprintf("The schedules part at step %d, in %s.", lineOf(s.BadAccount.Steps, s.Race.BadStep)+1, partingWords(first)), words(first), words(second)
}

// Counterexample writes the bad schedule, and the good one beside it.
func (t *Text) Counterexample(s Story) {
	if s.BadAccount == nil {
		t.BareSchedules(s)
		return
	}
	t.badHeading(s)
	t.Line()
	var marked []int
	if s.Race != nil {
		marked = linesOf(s.BadAccount.Steps, s.Race.BadStep)
	}
	t.Steps(s.File, s.BadAccount.Steps, marked...)
	t.Line()
	t.Stuck(s.BadAccount.Stuck)
	if s.GoodAccount != nil {
		t.Line()
		t.sideBySide(s)
	}
	t.replayCommands(s)
}

func (t *Text) badHeading(s Story) {
	t.Line()
	t.Line(t.paint(bold, "Bad schedule"), ": ", sizeWords(s.Bad.Steps, s.Bad.Preemptions), " (", s.minimality(), ")")
}

func (t *Text) replayCommands(s Story) {
	t.Line()
	t.Line("Replay the bad schedule:")
	t.Line("  ", ReplayCommand(s.Header, s.Bad.Tasks))
	if s.Good != nil {
		t.Line("Replay the good schedule:")
		t.Line("  ", ReplayCommand(s.Header, s.Good.Tasks))
	}
}

func (t *Text) sideBySide(s Story) {
	first := 0
	var badMarks, goodMarks []int
	if s.Race != nil {
		intro, bad, good := s.raceWords()
		t.Line(t.paint(bold, intro))
		t.table([][]cell{cells(plain, "first in the good one:", good), cells(plain, "first in the bad one:", bad)})
		t.Line()
		first, badMarks, goodMarks = max(0, s.Race.BadStep-2), []int{s.Race.BadStep}, []int{s.Race.GoodStep, s.heldStep()}
	}
	good := t.side(s, s.GoodAccount, first, goodMarks, cell{text: "gives " + clip(s.GoodAccount.Value, 30), colour: green})
	bad := t.side(s, s.BadAccount, first, badMarks, cell{text: "is stuck", colour: red})
	rows := [][]cell{cells(bold, "step", "good", "", "line", "│", "step", "bad", "", "line")}
	if first > 0 {
		rows = append(rows, cells(dim, "   ⋮ "+Count(first, "step")+" in common"))
	}
	blank := cells(plain, "", "", "", "")
	for i := range max(len(good), len(bad)) {
		left, right := blank, blank
		if i < len(good) {
			left = good[i]
		}
		if i < len(bad) {
			right = bad[i]
		}
		rows = append(rows, slices.Concat(left, cells(dim, "│"), right))
	}
	t.table(rows)
}

// side is one half of the table of sideBySide.
func (t *Text) side(s Story, account *explore.Account, first int, marked []int, end cell) [][]cell {
	var rows [][]cell
	marked = linesOf(account.Steps, marked...)
	for _, stretch := range t.fold(account.Steps, first, marked...) {
		if stretch.folded() {
			rows = append(rows, cells(dim, "", "", stretch.summary(account.Steps), ""))
			continue
		}
		step, number, c := account.Steps[stretch.start], strconv.Itoa(stretch.start+1), plain
		if slices.Contains(marked, stretch.start) {
			number, c = "▶ "+number, yellow
		}
		row := cells(c, number, stepLabel(step), step.Effect(), location(step.Span, s.File))
		row[0].alignRight, row[3].alignRight = true, true
		rows = append(rows, row)
	}
	last := "main"
	if account.Stuck != nil {
		last = roundLabel(account.Stuck.Task, account.Stuck.Round)
	}
	return append(rows, []cell{{}, {text: last, colour: end.colour}, end, {}})
}
