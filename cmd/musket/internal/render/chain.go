package render

import (
	"fmt"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

// chainHeadline answers both questions at once, so that a no is never behind a yes.
func chainHeadline(report *explore.ChainReport) (colour, string) {
	switch {
	case report.Holds == explore.No:
		return red, "the right program can fail"
	case report.SameResults == explore.No:
		return red, "the results differ"
	case report.Left.Terminates == explore.No:
		return yellow, "holds vacuously, since the left program has no good schedule"
	case report.Holds == explore.Unknown:
		return yellow, "unknown: the search did not finish"
	case report.SameResults == explore.Unknown:
		return yellow, "the right program is safe; whether the results are the same is unknown"
	case report.Right.Terminates == explore.No:
		return yellow, "the right program is safe, but no schedule of it terminates"
	}
	return green, "safe, with the same results"
}

// Chain writes the outcome of explore.Chain. right tells the right program's schedules.
func (t *Text) Chain(left corpus.Header, right Story, report *explore.ChainReport) {
	if report.Inputs != nil && report.Inputs.Choices > 1 {
		t.chainOverInputs(left, right.Header, report)
	} else {
		t.Line(left.Title(), " chained to ", right.Title(), ": ", t.paint(chainHeadline(report)))
		t.Line()
		t.table(t.chainRows(report))
	}
	witness := func(intro string, header corpus.Header, w *explore.Witness) {
		if w != nil {
			t.Line()
			t.Line(intro, " ", clip(w.Value, 400), ":")
			t.Replay(header, w.Tasks)
		}
	}
	witness("Only the left program can give", left, report.OnlyLeft)
	witness("Only the right program can give", right.Header, report.OnlyRight)
	if report.Holds == explore.No {
		witness("The left program gives", left, report.LeftGood)
		t.Counterexample(right)
	}
}

// chainRows puts first the row that decides the status.
func (t *Text) chainRows(report *explore.ChainReport) [][]cell {
	words := map[explore.Verdict]string{
		explore.Yes: "the right program is safe in every schedule", explore.No: "the left program terminates, and the right one can fail",
	}[report.Holds]
	if report.Left.Terminates == explore.No {
		words = "vacuously: the left program has no good schedule"
	}
	holds := t.verdictRow("holds", report.Holds, words)
	same := t.verdictRow("same results", report.SameResults, fmt.Sprintf("left: %s; right: %s", chainResults(report.Left), chainResults(report.Right)))
	if report.Left.Terminates == explore.No || report.Right.Terminates == explore.No {
		same[1].colour = plain
	}
	if report.Holds != explore.No && report.SameResults != explore.Yes {
		return [][]cell{same, holds}
	}
	return [][]cell{holds, same}
}

func chainResults(report *explore.Report) string {
	switch {
	case !report.Complete:
		return stopAdvice(report.Stopped)
	case len(report.Results) == 1:
		return clip(report.Value, 40)
	}
	return Count(len(report.Results), "result")
}
