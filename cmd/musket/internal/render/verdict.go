package render

import (
	"fmt"
	"strconv"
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
		return "fails, and no schedule terminates (SISafety holds vacuously)"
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

func caseColour(r corpus.Record) colour {
	if r.Answer == nil {
		return red
	}
	if r.Hang != nil {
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

func resultWords(a *corpus.Answer) string {
	switch {
	case a.Value != nil:
		return "the result is " + clip(*a.Value, 400)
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

// Verdict writes the properties of one program. elapsed is zero if the answer
// comes from a journal.
func (t *Text) Verdict(r corpus.Record, elapsed time.Duration) {
	t.Line(r.Title(), ": ", t.paint(caseColour(r), headline(r)))
	t.Line()
	t.table(append([][]cell{
		t.verdictRow("safe", r.Safe, ""),
		t.verdictRow("terminates", r.Terminates, ""),
		t.verdictRow("sisafe", r.SISafe, ""),
		t.verdictRow("deterministic", r.Deterministic, resultWords(r.Answer)),
	}, t.hangRows(r)...))
	t.Line()
	t.Line("A single run ", singleRunWords(r.Answer), ".")
	for _, claim := range r.Claims {
		words := map[explore.Verdict]string{explore.Yes: "holds", explore.No: "is refuted", explore.Unknown: "is not decided"}
		t.Line("The claim `", claim.Claim, "` ", t.paint(verdictColour(claim.Holds), words[claim.Holds]), ".")
	}
	if r.Stopped != nil {
		t.Line("The search stopped early: ", stopAdvice(*r.Stopped), ".")
	} else if r.HangsStopped != "" {
		t.Line("The search for hangs stopped early: ", stopAdvice(r.HangsStopped), ".")
	}
	t.conflict(r)
	t.Line(t.paint(dim, effortWords(r.Answer, elapsed)))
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

// Stuck writes the stuck expression under a caret, and the calls that led to it.
func (t *Text) Stuck(stuck *explore.Stuck) {
	t.Line(syntax.Printable(stuck.Span.String()), ": ", t.paint(red, "task "+taskLabel(stuck.Task)+" is stuck: "+stuck.Reason))
	t.Line(stuck.Span.Excerpt())
	if len(stuck.Stack) < 2 {
		return
	}
	t.Line("  call stack, innermost first:")
	var rows [][]cell
	for _, frame := range stuck.Stack {
		function := frame.Function
		if function == "" {
			function = "a function"
		}
		rows = append(rows, cells(plain, "", taskLabel(frame.Task), "in "+function, syntax.Printable(frame.Span.String()), frame.Span.Brief()))
	}
	t.table(rows)
}

// taskLabel shortens the name of a deeply nested task.
func taskLabel(task string) string {
	const room = 32
	if len(task) > room {
		return fmt.Sprintf("%s…%s(%d)", task[:room/4], task[len(task)-room/2:], len(task))
	}
	return task
}
