package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Cause writes why a limit was likely reached, and what to try next.
func (t *Text) Cause(header corpus.Header, cause *corpus.Cause) {
	t.cause("Likely cause", header, cause)
}

// CauseIn is Cause for one of several programs.
func (t *Text) CauseIn(header corpus.Header, cause *corpus.Cause) {
	t.cause("Likely cause in "+header.Title(), header, cause)
}

func (t *Text) cause(heading string, header corpus.Header, cause *corpus.Cause) {
	if cause == nil {
		return
	}
	t.Line()
	t.Line(t.paint(bold, heading), ": ", causeWords(cause))
	t.Line(t.paint(bold, "What to try"), ": ", causeAdvice(header, cause))
}

func causeWords(cause *corpus.Cause) string {
	var sentences []string
	if cause.Loop != nil {
		sentences = append(sentences, loopWords(cause.Loop))
	}
	if c := cause.Contention; c != nil {
		words := fmt.Sprintf("%s race on `%s` (%s: `%s`), with %s on it in one trial run", Count(c.Tasks, "task"), c.Cell, placeWords(c.Place), c.Source, Count(c.Steps, "step"))
		if c.OtherCells > 0 {
			words += ", and there are races on " + Count(c.OtherCells, "other cell")
		}
		sentences = append(sentences, words+". Each order of those steps can lead to a state of its own.")
	}
	return syntax.Printable(strings.Join(sentences, " Also, "))
}

func loopWords(loop *corpus.LongLoop) string {
	where := fmt.Sprintf("(%s: `%s`)", placeWords(loop.Place), loop.Source)
	subject := "`" + loop.Function + "` " + where
	if loop.Function == "" {
		subject = "the code " + where
	}
	task := "task " + taskLabel(loop.Task)
	if len(loop.Growing) == 0 {
		return fmt.Sprintf("the computation is long. When a trial run was cut off, %s was still in %s.", task, subject)
	}
	var growing []string
	for _, growth := range loop.Growing {
		growing = append(growing, growthWords(growth))
	}
	growing[0] += " (to " + clip(loop.Growing[0].Reached, 32) + " in a short trial)"
	switch grows := strings.Join(growing, ", and "); {
	case loop.Growing[0].Kind == explore.GrowingTasks:
		return fmt.Sprintf("in %s, %s.", subject, grows)
	case loop.Growing[0].Kind == explore.GrowingIndex:
		return fmt.Sprintf("%s is in a loop of very many rounds %s, and each round has states of its own.", task, where)
	case loop.Waits:
		return fmt.Sprintf("while the others stand still, %s goes round the loop in %s, and %s. So no state repeats.", task, subject, grows)
	default:
		return fmt.Sprintf("%s goes round the loop in %s, and %s. So no state repeats.", task, subject, grows)
	}
}

func growthWords(g explore.Growth) string {
	moves := map[bool]string{false: "keeps growing", true: "keeps falling"}[g.Falls]
	what := map[explore.GrowthKind]string{
		explore.GrowingVariable: "`" + g.Name + "`",
		explore.GrowingCell:     "the cell `" + g.Name + "`",
		explore.GrowingIndex:    "the loop's index",
		explore.GrowingCalls:    "the depth of recursion",
		explore.GrowingArrays:   "the number of arrays in use",
		explore.GrowingTasks:    "the number of tasks",
	}[g.Kind]
	return cmp.Or(what, "something") + " " + moves
}

func causeAdvice(header corpus.Header, cause *corpus.Cause) string {
	smaller := "make the program smaller"
	if names := slices.Sorted(maps.Keys(header.Params)); len(names) > 0 {
		smaller = "lower " + strings.Join(names, " or ") + " with --param"
	}
	const limits = ", or raise --timeout and --max-memory."
	loop := cause.Loop
	switch {
	case loop == nil:
		return "use fewer tasks or rounds, since most faults show with two or three: " + smaller + limits
	case len(loop.Growing) == 0:
		return smaller + limits
	}
	growth := loop.Growing[0]
	fix := map[explore.GrowthKind]string{
		explore.GrowingVariable: "drop `" + growth.Name + "` or keep it within bounds, as `min` or `mod` would",
		explore.GrowingCell:     "keep `" + growth.Name + "` within bounds, as `min` or `mod` would",
		explore.GrowingCalls:    "make the recursive call the last thing that the function does",
		explore.GrowingArrays:   "reuse arrays, or drop the old ones",
		explore.GrowingTasks:    "stop forking at some depth",
	}[growth.Kind]
	switch {
	case fix == "":
		return "use fewer rounds: " + smaller + limits
	case loop.Waits:
		return syntax.Printable(fix) + ". A wait loop can be checked once its states repeat; until then more time will not help."
	default:
		return "if it is meant to end, check that it does, and " + smaller + ". If not, " + syntax.Printable(fix) + "."
	}
}

// causeDetail is a cause in a few words, or "".
func causeDetail(cause *corpus.Cause) string {
	switch {
	case cause == nil:
		return ""
	case cause.Loop != nil && len(cause.Loop.Growing) > 0:
		return "; " + placeWords(cause.Loop.Place) + ": " + growthWords(cause.Loop.Growing[0])
	case cause.Contention != nil:
		return "; " + Count(cause.Contention.Tasks, "task") + " race on " + cause.Contention.Cell
	}
	return ""
}
