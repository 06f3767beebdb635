package render

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

var statusWords = map[corpus.Status]string{corpus.Holds: "ok", corpus.Refuted: "REFUTED", corpus.Undecided: "UNKNOWN", corpus.BadInput: "ERROR"}

// claimsThat lists the record's claims with some verdict.
func claimsThat(r corpus.Record, holds explore.Verdict) string {
	var claims []string
	for i := 0; r.Answer != nil && i < len(r.Claims); i++ {
		if r.Claims[i].Holds == holds {
			claims = append(claims, r.Claims[i].Claim)
		}
	}
	return strings.Join(claims, ", ")
}

// detail is the one thing most worth knowing about a record.
func detail(r corpus.Record) string { return withInputs(r, programDetail(r)) }

func programDetail(r corpus.Record) string {
	switch {
	case r.Answer == nil:
		return syntax.Printable(r.Error)
	case r.Bad != nil:
		place := fmt.Sprint("line ", r.Bad.Stuck.Line)
		if r.Bad.Stuck.File != "" {
			place += " of " + r.Bad.Stuck.File
		}
		return syntax.Printable(fmt.Sprintf("%s: %s, after %s", place, briefReason(r.Bad.Stuck), sizeWords(r.Bad.Steps, r.Bad.Preemptions)))
	case r.Hang != nil:
		return hangDetail(r.Hang)
	case r.HangsStopped != "" && r.Stopped == nil:
		return "the search for hangs stopped: " + syntax.Printable(string(r.HangsStopped))
	case r.Stopped != nil:
		return "stopped: " + syntax.Printable(string(*r.Stopped)+causeDetail(r.Cause))
	}
	if r.Method == explore.OneRun {
		return "one run of " + Count(r.Explored.Steps, "step")
	}
	return Count(r.Explored.States, "visit")
}

// caseLabel does not call a program just safe if it can hang, nor say that it always fails if it may hang instead.
func caseLabel(r corpus.Record) string {
	if r.HasSeveralChoices() {
		return inputsLabel(r)
	}
	if r.Case() == corpus.IsSafe && r.Hang != nil {
		return "can " + string(r.Hang.Kind)
	}
	if r.Case() == corpus.AlwaysFails && r.Live != explore.Yes {
		return "never passes"
	}
	return string(r.Case())
}

// Row writes a record as one line of a batch.
func (t *Text) Row(r corpus.Record) {
	status := r.Status()
	c := map[corpus.Status]colour{corpus.Holds: green, corpus.Undecided: yellow, corpus.Refuted: red, corpus.BadInput: red}[status]
	const margin = "        "
	start := t.paint(c, fmt.Sprintf("%-8s", statusWords[status])) + fmt.Sprintf("%-17s ", caseLabel(r)) + r.Title()
	note := "(" + detail(r) + ")"
	if !t.Wrap || columns(start+gutter+note) <= t.Width {
		t.Verbatim(start + t.paint(dim, gutter+note))
		return
	}
	t.Verbatim(strings.Join(wrap(start, t.Width, margin), "\n"))
	for _, line := range wrap(margin+note, t.Width, margin+" ") {
		t.Verbatim(t.paint(dim, line))
	}
}

var caseWords = map[corpus.Case]string{
	corpus.IsSafe:       "safe in every schedule, and terminate",
	corpus.NeverEnds:    "safe, but never terminate",
	corpus.AlwaysFails:  "can fail, and no schedule reaches a value",
	corpus.Refutes:      "refute SISafety: one run passes while another fails",
	corpus.IsUnsafe:     "fail, with termination unknown",
	corpus.IsUnknown:    "unknown: a limit was reached",
	corpus.IsUnreadable: "could not be read",
}

// summaryLine is a count and what it counts.
type summaryLine struct {
	Count int
	Words string
}

func summaryLines(s *corpus.Summary) []summaryLine {
	var lines []summaryLine
	for i, c := range corpus.Cases() {
		if s.Cases[c] > 0 || i < 4 {
			lines = append(lines, summaryLine{s.Cases[c], caseWords[c]})
		}
		if c == corpus.Refutes {
			lines = append(lines, summaryLine{s.Misleading, "  of those misled the single run, which reached a value"})
		}
	}
	for _, line := range []summaryLine{
		{s.Hangs[explore.Deadlock], "of all these can deadlock"},
		{s.Hangs[explore.Livelock], "of all these can livelock"},
		{s.HiddenHangs, "  of those that hang hid it from the single run, which reached a value"},
		{s.HangsUnknown, "of the safe ones may hang: that was not decided"},
		{s.WithInputs, "of all these have inputs, and count as the worst that a choice of them does"},
	} {
		if line.Count > 0 {
			lines = append(lines, line)
		}
	}
	return lines
}

func claimsLine(s *corpus.Summary) string {
	return fmt.Sprintf("Claims: %d hold, %d refuted, %d not decided.", s.Claims[explore.Yes], s.Claims[explore.No], s.Claims[explore.Unknown])
}

// Summary writes what a batch says on the paper's question.
func (t *Text) Summary(s *corpus.Summary) {
	t.Line()
	t.Line(t.paint(bold, Count(s.Programs, "program")))
	var rows [][]cell
	for _, line := range summaryLines(s) {
		rows = append(rows, []cell{{text: humanize.Comma(int64(line.Count)), alignRight: true}, {text: line.Words}})
	}
	t.table(rows)
	t.Line(claimsLine(s))
	for _, refuted := range s.Refuted {
		t.Line("  ", t.paint(red, "refuted"), ": claim ", syntax.Printable(refuted.Claim), " in ", refuted.Title())
	}
	if more := s.Claims[explore.No] - len(s.Refuted); more > 0 {
		t.Line("  and ", humanize.Comma(int64(more)), " more")
	}
}
