package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// safetyWords says in plain words which case holds.
func safetyWords(r corpus.Record) string {
	switch r.Case() {
	case corpus.IsSafe:
		return "safe in every schedule"
	case corpus.NeverEnds:
		return "safe in every schedule, but no schedule terminates"
	case corpus.AlwaysFails:
		return failureWords(r)
	case corpus.Refutes:
		return "one run passes while another fails (SISafety refuted)"
	case corpus.IsUnsafe:
		return "fails in some schedule; whether another terminates is unknown"
	case corpus.IsUnreadable:
		return "cannot be read"
	default:
		return "unknown: the search did not finish"
	}
}

// failureWords is for a program with no good schedule. Some of its runs may yet go on forever.
func failureWords(r corpus.Record) string {
	switch {
	case r.LockFree == explore.Yes:
		return "fails in every schedule"
	case r.Live == explore.Yes:
		return "fails in every fair schedule"
	default:
		return "can fail, and no schedule reaches a value"
	}
}

// notable reports whether sisafe or deterministic is worth showing. With no good schedule
// they hold only for want of one.
func notable(r corpus.Record, property syntax.Property) bool {
	isClaimed := slices.ContainsFunc(r.Claims, func(c corpus.ClaimVerdict) bool { return claimedProperty(c) == property })
	return isClaimed || r.HasSeveralChoices() || r.Terminates != explore.No
}

func claimedProperty(c corpus.ClaimVerdict) syntax.Property {
	return syntax.Property(strings.TrimPrefix(c.Claim, "not "))
}

func caseColour(r corpus.Record) colour {
	if r.Answer == nil {
		return red
	}
	if r.Live == explore.No {
		return red
	}
	return verdictColour(r.Safe)
}

func singleRunWords(a *corpus.Answer) string {
	run := a.SingleRun
	if a.HidesHang() && !run.Misleading {
		return "reached a value, which hides the hang"
	}
	if run.Misleading {
		return "reached a value, which is misleading"
	}
	return map[explore.Outcome]string{
		explore.ReachedValue: "reached a value", explore.GotStuck: "got stuck",
		explore.Diverges: "runs forever", explore.HitLimit: "did not end",
	}[run.Outcome]
}

func resultWords(a corpus.Record) string {
	switch {
	case a.HasSeveralChoices():
		return inputsResults(a)
	case a.Value != nil:
		return "the result is " + clip(*a.Value, 400)
	case a.Terminates == explore.No:
		return "no schedule gives a result"
	case a.Results != nil:
		return Count(*a.Results, "result")
	case a.Stopped == nil:
		return "--exhaustive counts the results"
	}
	return ""
}

func clip(text string, room int) string {
	if runes := []rune(text); len(runes) > room {
		return string(runes[:room]) + "…"
	}
	return text
}

func (t *Text) verdictRow(name string, v explore.Verdict, note string) []cell {
	return []cell{{text: name}, {text: string(v), colour: verdictColour(v)}, {text: note}}
}

func (t *Text) safetyRows(r corpus.Record) [][]cell {
	rows := [][]cell{t.verdictRow("safe", r.Safe, ""), t.verdictRow("terminates", r.Terminates, "")}
	if notable(r, syntax.SISafe) {
		rows = append(rows, t.verdictRow("sisafe", r.SISafe, ""))
	}
	if notable(r, syntax.Deterministic) {
		rows = append(rows, t.verdictRow("deterministic", r.Deterministic, resultWords(r)))
	}
	for i := 2; i < len(rows) && r.Terminates == explore.No; i++ {
		rows[i][1].colour, rows[i][2].text = plain, resultWords(r)
	}
	return rows
}

// claimReason explains a refuted claim that the table above it does not.
func claimReason(r corpus.Record, claim corpus.ClaimVerdict) string {
	switch {
	case claim.Holds != explore.No || claimedProperty(claim) != syntax.Typed:
		return ""
	case r.Typed == explore.Yes:
		return ": MiniDet accepts the program"
	}
	return ": " + rejectionWords(r.Answer)
}

func rejectionWords(a *corpus.Answer) string {
	if a.TypedReason == "" {
		return "MiniDet rejects the program; `musket typecheck` says why"
	}
	return "MiniDet rejects it, since " + syntax.Printable(a.TypedReason) + "; `musket typecheck` shows where"
}

// Verdict writes the properties of one program. elapsed is zero if the answer
// comes from a journal.
func (t *Text) Verdict(r corpus.Record, elapsed time.Duration) {
	t.Line(r.Title(), ": ", t.paint(caseColour(r), headline(r)))
	t.Line()
	if r.HasSeveralChoices() {
		t.table(t.inputsRows(r))
	} else {
		t.table(append(t.safetyRows(r), t.hangRows(r)...))
	}
	t.Line()
	t.lines(recordCoverage(r))
	t.Line("A single run ", singleRunWords(r.Answer), ".")
	for _, claim := range r.Claims {
		words := map[explore.Verdict]string{explore.Yes: "holds", explore.No: "is refuted", explore.Unknown: "is not decided"}
		t.Line("The claim `", claim.Claim, "` ", t.paint(verdictColour(claim.Holds), words[claim.Holds]), claimReason(r, claim), ".")
	}
	if r.Stopped != nil {
		t.Line("The search stopped early: ", stopAdvice(*r.Stopped), ".")
	} else if r.HangsStopped != "" {
		t.Line("The search for hangs stopped early: ", stopAdvice(r.HangsStopped), ".")
	}
	t.obstacle(r)
	t.Line(t.paint(dim, effortWords(r, elapsed)))
	if r.CollisionChance != nil && *r.CollisionChance > 0 {
		t.Line(t.paint(dim, fmt.Sprintf("The chance of a fingerprint collision is about %.0e.", *r.CollisionChance)))
	}
}

func duration(d time.Duration) string {
	if d < time.Second {
		return strconv.FormatFloat(d.Seconds()*1000, 'f', 1, 64) + " ms"
	}
	return strconv.FormatFloat(d.Seconds(), 'f', 2, 64) + " s"
}

// Execution writes how a run ended.
func (t *Text) Execution(header corpus.Header, e *explore.Execution) {
	after := " after " + Count(e.Steps, "step")
	switch e.Outcome {
	case explore.ReachedValue:
		t.Line(header.Title(), ": ", t.paint(green, "reached a value"), after)
		t.Line(e.Value)
	case explore.GotStuck:
		t.Line(header.Title(), ": ", t.paint(red, "stuck"), after)
		t.Stuck(e.Stuck)
	case explore.Diverges:
		t.Line(header.Title(), ": ", t.paint(yellow, "diverges"), ": this run repeats forever, as seen", after)
	default:
		t.Line(header.Title(), ": ", t.paint(yellow, "no end"), after, ": ", stopAdvice(e.Stopped))
	}
}

// Unsafe is the line for a program that is known to fail while its search goes on.
func Unsafe(header corpus.Header, stuck *explore.Stuck) string {
	return fmt.Sprintf("%s: safe no: %s at %s. The search goes on; Ctrl-C shows the best schedule so far.",
		header.Title(), stuck.Reason, syntax.Printable(stuck.Span.String()))
}
