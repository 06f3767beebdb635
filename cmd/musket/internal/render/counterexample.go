package render

import (
	"context"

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
	// ResultAccounts tells the DifferentResults, if their race is known.
	ResultAccounts [2]*explore.Account
	// Minimize is what Bad was minimized by.
	Minimize explore.Minimize
}

// NewStory replays the schedules of a record. With an error, the story is fit for BareSchedules.
func NewStory(ctx context.Context, program *syntax.Program, record corpus.Record, minimize explore.Minimize) (story Story, err error) {
	program, err = record.Shown(program)
	story = Story{Record: record, Program: program, Minimize: minimize}
	if record.Bad != nil && err == nil {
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
	for i := 0; i < len(story.ResultAccounts) && record.ResultsRace != nil && err == nil; i++ {
		story.ResultAccounts[i], err = corpus.Explain(ctx, program, record.DifferentResults[i].Tasks)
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

// failureParting is for a story with a good schedule beside its bad one.
func (s Story) failureParting() parting {
	bad := branch{Account: s.BadAccount, name: "bad", leads: "first in the bad one:", end: cell{text: "is stuck", colour: red}}
	good := branch{Account: s.GoodAccount, name: "good", leads: "first in the good one:", end: cell{text: "gives " + clip(s.GoodAccount.Value, 30), colour: green}}
	return newParting(s.File, bad, good, s.Race)
}

// Counterexample writes the bad schedule, and the good one beside it.
func (t *Text) Counterexample(s Story) {
	if s.BadAccount == nil {
		t.BareSchedules(s)
		return
	}
	t.badHeading(s)
	t.Line()
	marked := lastWrites(s.BadAccount.Steps)
	if s.Race != nil {
		marked = linesOf(s.BadAccount.Steps, s.Race.BadStep)
	}
	t.Steps(s.File, s.BadAccount.Steps, marked...)
	t.Line()
	t.Stuck(s.BadAccount.Stuck)
	if s.GoodAccount != nil {
		t.Line()
		if s.Race == nil {
			t.firstRace(s.Record)
		}
		p := s.failureParting()
		t.sideBySide(p, p.behind, p.ahead)
	}
	t.replayCommands(s)
}

// lastWrites is the last two writes to the cell of the last step, if they are by different
// tasks. Where the race is not known, they are the steps most worth keeping out of a fold.
func lastWrites(steps []explore.Step) (writes []int) {
	for i := len(steps) - 1; i >= 0 && len(writes) < 2; i-- {
		step, last := steps[i], steps[len(steps)-1]
		if step.Array == last.Array && step.Index == last.Index && (step.Kind == explore.StoreStep || step.Kind == explore.CASStep) {
			writes = append(writes, i)
		}
	}
	if len(writes) < 2 || steps[writes[0]].Task == steps[writes[1]].Task {
		return nil
	}
	return writes
}

func (t *Text) badHeading(s Story) {
	t.Line()
	t.Line(t.paint(bold, "Bad schedule"), ": ", sizeWords(s.Bad.Steps, s.Bad.Preemptions), " (", s.minimality(), ")")
}

func (t *Text) replayCommands(s Story) {
	t.Line()
	t.Line("Replay the bad schedule:")
	t.Replay(s.Header, s.Bad.Tasks)
	if s.Good != nil {
		t.Line("Replay the good schedule:")
		t.Replay(s.Header, s.Good.Tasks)
	}
}
