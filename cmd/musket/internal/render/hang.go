package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// headline says in plain words which case holds, and whether the program can hang.
func headline(r corpus.Record) string {
	words := safetyWords(r)
	switch {
	case r.Answer == nil:
		return words
	case r.HasSeveralChoices():
		return inputsHeadline(r)
	case r.Hang == nil && r.Case() == corpus.IsSafe && r.Live == explore.Unknown:
		return words + "; whether it can hang is unknown"
	case r.Hang == nil:
		return words
	case r.Case() == corpus.IsSafe:
		return fmt.Sprintf("%s, but can %s: one run ends while another hangs", words, r.Hang.Kind)
	case r.Case() == corpus.IsUnknown:
		return fmt.Sprintf("can %s; whether it is safe is unknown", r.Hang.Kind)
	default:
		return fmt.Sprintf("%s; it can %s", words, r.Hang.Kind)
	}
}

// showsHangs reports whether the four properties of hangs are worth showing. It leaves
// out what nobody asked of an unsafe program, which gets no praise for not hanging.
func showsHangs(r corpus.Record) bool {
	asked := slices.ContainsFunc(r.Claims, func(c corpus.ClaimVerdict) bool { return hangReason(r, c.Claim) != "" })
	switch {
	case asked || r.Safe == explore.Yes || r.Live == explore.No:
		return true
	case r.HasSeveralChoices() || r.Live == explore.Unknown:
		return false
	}
	return r.Safe != explore.No || r.Terminates != explore.No
}

func (t *Text) hangRows(r corpus.Record) [][]cell {
	if !showsHangs(r) {
		return nil
	}
	unfair := ""
	if r.Live == explore.Yes && r.LockFree == explore.No {
		unfair = "only an unfair run can go on forever"
	}
	return [][]cell{
		t.verdictRow("deadlock_free", r.DeadlockFree, ""),
		t.verdictRow("live", r.Live, ""),
		t.verdictRow("lock_free", r.LockFree, unfair),
		t.verdictRow("silive", r.SILive, ""),
	}
}

// hangReason says what holds of the property in a claim, or is "" if that is not about hangs.
func hangReason(r corpus.Record, claim string) string {
	says := func(v explore.Verdict, yes, no string) string {
		return map[explore.Verdict]string{explore.Yes: yes, explore.No: no, explore.Unknown: "not decided"}[v]
	}
	switch syntax.Property(strings.TrimPrefix(claim, "not ")) {
	case syntax.DeadlockFree:
		return says(r.DeadlockFree, "no schedule leads to a deadlock", "a schedule leads to a deadlock")
	case syntax.Live:
		return says(r.Live, "every fair run ends", "a fair run goes on forever")
	case syntax.LockFree:
		return says(r.LockFree, "every run ends", "a run, fair or not, goes on forever")
	case syntax.SILive:
		return says(r.SILive, "no run hangs, or none terminates", "one run ends while another hangs")
	default:
		return ""
	}
}

func placeWords(p corpus.Place) string {
	if p.File != "" {
		return fmt.Sprintf("line %d of %s", p.Line, syntax.Printable(p.File))
	}
	return "line " + strconv.Itoa(p.Line)
}

// activityWords says what a task does in a loop, as in "waits while x is 0".
func activityWords(task corpus.LoopingTask) string {
	const shown = 4
	var cells []string
	values := map[string][]string{}
	for _, seen := range task.Sees {
		if values[seen.Cell] == nil {
			cells = append(cells, seen.Cell)
		}
		values[seen.Cell] = append(values[seen.Cell], seen.Value)
	}
	var facts []string
	for _, name := range cells[:min(len(cells), shown)] {
		facts = append(facts, name+" is "+strings.Join(values[name], " or "))
	}
	if len(cells) > shown {
		facts = append(facts, "…")
	}
	sees := strings.Join(facts, ", ")
	switch {
	case task.Activity == explore.Waits:
		return "waits: " + sees
	case task.Activity == explore.Writes && sees != "":
		return "keeps writing, and sees that " + sees
	case task.Activity == explore.Writes:
		return "keeps writing"
	case task.Activity == explore.IsPassedOver:
		return "is ready, but never runs"
	default:
		return "loops silently"
	}
}

// hangDetail is a hang in one line. It names a task that waits, if there is one.
func hangDetail(h *corpus.Hang) string {
	words := fmt.Sprintf("%s after %s", h.Kind, Count(len(h.Tasks), "step"))
	if len(h.Looping) == 0 {
		return syntax.Printable(words)
	}
	task := h.Looping[max(0, slices.IndexFunc(h.Looping, func(task corpus.LoopingTask) bool { return task.Activity != explore.Writes }))]
	return syntax.Printable(fmt.Sprintf("%s; %s, %s %s", words, placeWords(task.Place), roundLabel(task.Task, task.Round), activityWords(task)))
}

var (
	hangTitles = map[explore.HangKind]string{explore.Deadlock: "Deadlock", explore.Livelock: "Livelock", explore.UnfairLoop: "Unfair loop"}
	hangMeans  = map[explore.HangKind]string{
		explore.Deadlock:   "No schedule from there ends, or changes a cell.",
		explore.Livelock:   "Every ready task keeps taking steps, and the run never ends.",
		explore.UnfairLoop: "The loop passes over a ready task, so it shows no hang.",
	}
)

func hangSize(h *corpus.Hang) string {
	if len(h.Loop) == 0 {
		return Count(len(h.Tasks), "step") + ", and then no task can take another"
	}
	return Count(len(h.Tasks), "step") + ", and then a loop of " + Count(len(h.Loop), "step")
}

// Hang writes an endless run. With no account, it leaves out the steps.
func (t *Text) Hang(header corpus.Header, h *corpus.Hang, account *explore.HangAccount) {
	t.Line()
	t.Line(t.paint(bold, hangTitles[h.Kind]), ": ", hangSize(h))
	if account != nil && len(account.Steps) > 0 {
		t.Line()
		t.stepsWithLoop(header.File, account.Steps, account.LoopStart, account.LoopStart)
	}
	t.Line()
	t.Line(hangMeans[h.Kind])
	t.loopingTasks(h.Looping)
	t.Line()
	t.Line("Replay it:")
	t.replayWithLoop(header, h.Tasks, h.Loop)
}

func (t *Text) loopingTasks(tasks []corpus.LoopingTask) {
	const folded = 16
	var rows [][]cell
	for i, task := range tasks {
		if i == folded && !t.Unfold {
			rows = append(rows, cells(dim, "⋮ and more tasks"))
			break
		}
		name := cell{text: roundLabel(task.Task, task.Round), colour: bold}
		rows = append(rows, []cell{name, {text: syntax.Printable(activityWords(task)), colour: yellow}},
			cells(plain, "", "at "+placeWords(task.Place)+": "+syntax.Printable(task.Source)))
		if task.Caller != nil {
			rows = append(rows, cells(plain, "", "from "+placeWords(*task.Caller)+": "+syntax.Printable(task.Caller.Source)))
		}
	}
	t.table(rows)
}

// Hangs writes the hang of a story, if it has one, and the run that ends beside it.
func (t *Text) Hangs(s Story) {
	if s.Hang == nil {
		return
	}
	t.Hang(s.Header, s.Hang, s.HangAccount)
	if s.Ending != nil {
		t.Line("Replay a run that ends:")
		t.Replay(s.Header, s.Ending.Tasks)
	}
}

// Pending is the line for a verdict whose search for hangs is still under way.
func Pending(r corpus.Record) string {
	return r.Title() + ": " + safetyWords(r) + ". Looking for hangs; Ctrl-C keeps this verdict."
}
