package render

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// effortWords says which method gave the answer, and what that took. elapsed is zero
// if the answer comes from a journal.
func effortWords(a corpus.Record, elapsed time.Duration) string {
	took := " earlier, says the journal"
	if elapsed > 0 {
		took = " in " + duration(elapsed)
	}
	e := a.Explored
	if a.HasSeveralChoices() {
		return inputsEffort(a, took)
	}
	switch a.Method {
	case explore.OneRun:
		return fmt.Sprintf("Decided by one run of %s%s: all its parallel accesses commute.", Count(e.Steps, "step"), took)
	case explore.ReversedRace:
		return fmt.Sprintf("Decided by %s%s, which take a race in either order.", Count(e.Executions, "run"), took)
	case explore.RaceSearch:
		return fmt.Sprintf("Decided by searching only the races, in %s%s.", Count(e.Steps, "step"), strings.Replace(took, " in ", " and ", 1))
	}
	by := ""
	if a.Method != "" {
		by = " by " + syntax.Printable(string(a.Method))
	}
	return fmt.Sprintf("Explored%s%s: %s, %s, %s.", by, took, Count(e.States, "visit"), Count(e.Steps, "step"), Count(e.Executions, "execution"))
}

// conflict names the race that kept one run from standing for all.
func (t *Text) conflict(r corpus.Record) {
	c := r.Conflict
	if c == nil {
		return
	}
	t.Line("One run cannot decide it, since these race on ", syntax.Printable(cmp.Or(c.Cell, "one cell")), ":")
	var rows [][]cell
	for _, place := range []corpus.Place{c.First, c.Second} {
		where := fmt.Sprint("line ", place.Line)
		if place.File != "" {
			where += " of " + place.File
		}
		rows = append(rows, cells(plain, syntax.Printable(where), syntax.Printable(place.Source)))
	}
	t.table(rows)
}
