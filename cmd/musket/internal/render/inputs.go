package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// The words for answers about several choices of inputs. A No is about one choice, so it
// always comes with that choice.

func inputWords(values corpus.InputValues) string {
	return syntax.Printable(clip(strings.Join(values.Settings(), " "), 200))
}

func allInputs(c corpus.Coverage) string { return "all " + Count(c.Choices, "input") }

func isUnfinished(c corpus.Coverage) bool { return c.ChoicesDone != nil && *c.ChoicesDone < c.Choices }

func doneWords(c corpus.Coverage) string {
	return humanize.Comma(int64(*c.ChoicesDone)) + " of " + Count(c.Choices, "input") + " done"
}

// lackingWords is " for x=1", or "" if no choice lacks the property.
func lackingWords(r corpus.Record, property syntax.Property) string {
	if !r.HasSeveralChoices() || r.Lacking[property] == nil {
		return ""
	}
	return " for " + inputWords(r.Lacking[property])
}

func inputsHeadline(r corpus.Record) string {
	words := "safe in every schedule, for " + allInputs(r.Coverage)
	switch {
	case r.Safe == explore.No && r.Good != nil:
		return "for " + inputWords(r.Input) + ", one run passes while another fails (SISafety refuted)"
	case r.Safe == explore.No:
		return "fails for " + inputWords(r.Input)
	case r.Safe == explore.Unknown:
		words = "unknown: " + doneWords(r.Coverage) + ", and none has failed"
	}
	switch {
	case r.DeadlockFree == explore.No:
		return words + ", but can deadlock" + lackingWords(r, syntax.DeadlockFree)
	case r.Live == explore.No:
		return words + ", but can livelock" + lackingWords(r, syntax.Live)
	case r.Terminates == explore.No:
		return words + ", but no schedule terminates" + lackingWords(r, syntax.Terminates)
	case r.Safe == explore.Yes && r.Live == explore.Unknown:
		return words + "; whether it can hang is unknown"
	}
	return words
}

// inputsResults is the note on deterministic, which never compares two choices.
func inputsResults(r corpus.Record) string {
	switch {
	case r.Deterministic == explore.No:
		return strings.TrimSpace(lackingWords(r, syntax.Deterministic))
	case r.Value != nil:
		return "the result is " + clip(*r.Value, 400) + " for every input"
	case r.Deterministic == explore.Yes:
		return "no input has two results"
	}
	return ""
}

func (t *Text) inputsRows(r corpus.Record) (rows [][]cell) {
	add := func(property syntax.Property, v explore.Verdict) {
		note := strings.TrimSpace(lackingWords(r, property))
		switch {
		case property == syntax.SISafe && r.ByTyping:
			note = "for " + allInputs(r.Coverage) + ", since MiniDet accepts the program (Lemma 7.1)"
		case property == syntax.Deterministic:
			note = inputsResults(r)
		}
		rows = append(rows, t.verdictRow(string(property), v, note))
	}
	add(syntax.Safe, r.Safe)
	add(syntax.Terminates, r.Terminates)
	add(syntax.SISafe, r.SISafe)
	add(syntax.Deterministic, r.Deterministic)
	if showsHangs(r) {
		add(syntax.DeadlockFree, r.DeadlockFree)
		add(syntax.Live, r.Live)
		add(syntax.LockFree, r.LockFree)
		add(syntax.SILive, r.SILive)
	}
	return rows
}

// coverageLines says which choice is shown, and how many were gone through.
func coverageLines(c corpus.Coverage, wasStopped bool) (lines []string) {
	if !c.HasSeveralChoices() {
		return nil
	}
	switch {
	case c.Input != nil && *c.InputIsFirst:
		lines = append(lines, "The input shown is "+inputWords(c.Input)+": the first such among all "+humanize.Comma(int64(c.Choices))+".")
	case c.Input != nil:
		lines = append(lines, "The input shown is "+inputWords(c.Input)+". It may not be the first such, since an earlier one was not decided.")
	}
	if isUnfinished(c) && wasStopped {
		lines = append(lines, "The limit came with "+doneWords(c)+".")
	}
	if c.Stalled != nil {
		lines = append(lines, "The search for "+inputWords(c.Stalled)+" did not finish. To try it alone, add "+strings.Join(inputFlags(c.Stalled), " "))
	}
	return lines
}

func recordCoverage(r corpus.Record) []string {
	lines := coverageLines(r.Coverage, r.Stopped != nil)
	if isUnfinished(r.Coverage) && r.Stopped == nil {
		lines = append(lines, "That settles the claims, with "+doneWords(r.Coverage)+"; --exhaustive does the rest.")
	}
	for _, property := range syntax.Properties() {
		if other := r.Lacking[property]; r.Input != nil && other != nil && !slices.Equal(other, r.Input) {
			return append(lines, "To see another, check again with "+strings.Join(inputFlags(other), " "))
		}
	}
	return lines
}

func inputsEffort(r corpus.Record, took string) string {
	e := r.Explored
	if r.Method == explore.OneRun && !isUnfinished(r.Coverage) {
		return fmt.Sprintf("Decided by one run for each input, of %s together%s: all their parallel accesses commute.", Count(e.Steps, "step"), took)
	}
	return exploredWords(" over the inputs"+took, e)
}

func (t *Text) lines(lines []string) {
	for _, line := range lines {
		t.Line(line)
	}
}

func inputFlags(values corpus.InputValues) (words []string) {
	for _, setting := range values.Settings() {
		words = append(words, "--input", quote(setting))
	}
	return words
}

// withInputs adds to a batch's detail which choice it is about, or how many.
func withInputs(r corpus.Record, detail string) string {
	switch {
	case !r.HasSeveralChoices():
		return detail
	case r.Bad != nil || r.Hang != nil:
		return "for " + inputWords(r.Input) + ": " + detail
	case r.Stalled != nil:
		return "for " + inputWords(r.Stalled) + ": " + detail + ", with " + doneWords(r.Coverage)
	case r.Stopped != nil || r.HangsStopped != "":
		return detail + ", with " + doneWords(r.Coverage)
	case r.DifferentResults != nil:
		return "for " + inputWords(r.Input) + ": the results differ"
	case r.Input != nil:
		return Count(r.Choices, "input") + "; see " + inputWords(r.Input)
	}
	return Count(r.Choices, "input")
}

// inputsLabel does not say of a file what holds for only one of its choices.
func inputsLabel(r corpus.Record) string {
	switch r.Case() {
	case corpus.AlwaysFails, corpus.IsUnsafe:
		return "fails on an input"
	case corpus.IsSafe, corpus.NeverEnds:
		if r.Live == explore.No {
			return "can " + string(r.HangKind())
		}
	}
	return string(r.Case())
}

var inputsHeading = []string{"inputs", "inputs_done", "input", "fixed_inputs"}

func inputsColumns(c corpus.Coverage) []string {
	choices := ""
	if c.Choices > 0 {
		choices = strconv.Itoa(c.Choices)
	}
	return []string{choices, orBlank(c.ChoicesDone), strings.Join(c.Input.Settings(), " "), strings.Join(c.Fixed.Settings(), " ")}
}

// Choices shows how many choices of inputs are done.
func (s *StatusLine) Choices(p explore.Progress) {
	s.Bar(p.ChoicesDone, p.Choices, time.Now().Add(-p.Elapsed))
}

// sumsNote says that sizes are over several choices, or is "".
func sumsNote(sweep []Measured) string {
	c := sweep[0].Coverage
	switch {
	case !slices.ContainsFunc(sweep, func(m Measured) bool { return m.HasSeveralChoices() }):
		return ""
	case len(sweep) > 1:
		return "Each size is the sum over all choices of the inputs."
	case isUnfinished(c):
		return "Each size is a sum over the inputs. A limit ended one with " + doneWords(c) + "."
	}
	return "Each size is the sum over " + allInputs(c) + "."
}

// TypedInputs follows Typing, for a file with inputs.
func (t *Text) TypedInputs(proof *explore.Proof) {
	if proof.Typing != nil {
		t.Line("That is for every input, so by ", grounds(proof), " each has SISafety.")
		t.extensions(proof)
	}
}

// proofOverInputs is Proof for a typed file with several choices.
func (t *Text) proofOverInputs(header corpus.Header, proof *explore.Proof) {
	c, run := header.Coverage, proof.Run
	rows := [][]cell{
		t.verdictRow("typed", explore.Yes, proof.Typing.Type),
		t.verdictRow("sisafe", proof.SISafe, "for "+allInputs(c)+", by "+grounds(proof)),
	}
	switch {
	case proof.Safe == explore.Yes:
		t.Line(header.Title(), ": ", t.paint(green, "safe in every schedule, for "+allInputs(c)))
		rows = append(rows, t.verdictRow("terminates", explore.Yes, "one run for each input reached a value, in "+Count(run.Steps, "step")+" together"),
			t.verdictRow("safe", explore.Yes, "from those two"), t.verdictRow("live", proof.Live, "the lemma is silent on hangs; `musket check` looks for them"))
	case proof.Safe == explore.No:
		t.Line(header.Title(), ": ", t.paint(red, "fails for "+inputWords(c.Input)))
		rows = append(rows, t.verdictRow("safe", explore.No, "one run for that input got stuck"), t.verdictRow("terminates", explore.No, "so no schedule for it does"))
	case c.Input != nil:
		t.Line(header.Title(), ": ", t.paint(yellow, "unknown: the run for "+inputWords(c.Input)+" did not end"))
	default:
		t.Line(header.Title(), ": ", t.paint(yellow, "unknown: "+doneWords(c)+", and none has failed"))
	}
	t.Line()
	t.table(rows)
	t.Line()
	t.lines(coverageLines(c, proof.Safe == explore.Unknown))
	if c.Input != nil {
		one := header
		one.Fixed = c.Input
		t.Execution(one, run)
		t.Line("Replay it:")
		t.Command(runCommand(one) + " --policy left")
	} else if run.Stopped != "" {
		t.Line("The runs stopped early: ", stopAdvice(run.Stopped), ".")
	}
	t.Line("This rests on the MiniDet type system and not on a search.")
	t.extensions(proof)
}

// chainOverInputs is the top of Chain for several choices. The headers show the one at fault.
func (t *Text) chainOverInputs(left, right corpus.Header, report *explore.ChainReport) {
	c := corpus.Header{}.Covering(report.Inputs).Coverage
	headline := t.paint(green, "holds, with the same results, for "+allInputs(c))
	notes := map[explore.Verdict][2]string{
		explore.Yes: {"wherever the left program terminates, the right one is safe", "for each input"},
		explore.No:  {"the left program terminates, and the right one can fail", "for another input"},
	}
	holds, same := notes[report.Holds][0], notes[report.SameResults][1]
	leftEndless, rightEndless := inputWithNoResult(report.Left), inputWithNoResult(report.Right)
	switch {
	case c.Input != nil:
		headline = t.paint(chainHeadline(report)) + " for " + inputWords(c.Input)
		left.Fixed, right.Fixed = nil, nil
	case report.Holds != explore.Yes || report.SameResults != explore.Yes:
		headline = t.paint(yellow, "unknown: "+doneWords(c)+", and none has failed")
	case rightEndless != "" && rightEndless != leftEndless:
		headline = t.paint(yellow, "holds for "+allInputs(c)+", but no schedule of the right program terminates for "+rightEndless)
	case leftEndless != "":
		headline = t.paint(yellow, "holds for "+allInputs(c)+", but vacuously for "+leftEndless)
	}
	if report.SameResults == explore.Yes && leftEndless+rightEndless != "" {
		same = "for each input for which both terminate"
	}
	if report.OnlyLeft != nil || report.OnlyRight != nil {
		same = fmt.Sprintf("left: %s; right: %s", chainResults(report.Left), chainResults(report.Right))
	}
	t.Line(left.Title(), " chained to ", right.Title(), ": ", headline)
	t.Line()
	t.table([][]cell{t.verdictRow("holds", report.Holds, holds), t.verdictRow("same results", report.SameResults, same)})
	lines := coverageLines(c, report.Stopped != "")
	if report.Stopped != "" {
		lines = append(lines, "The search stopped early: "+stopAdvice(report.Stopped)+".")
	}
	if leftEndless != "" {
		lines = append(lines, "It holds vacuously for "+leftEndless+", since the left program then has no good schedule.")
	}
	if len(lines) > 0 {
		t.Line()
		t.lines(lines)
	}
}

// inputWithNoResult is the first choice with no good schedule, or "" if there is none or the
// report is of a single choice.
func inputWithNoResult(side *explore.Report) string {
	if side.Inputs == nil {
		return ""
	}
	return inputWords(corpus.ValuesOf(side.Inputs.Lacking[syntax.Terminates]))
}
