package render

import (
	"cmp"
	"fmt"
	"slices"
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
	return exploredWords(by+took, e)
}

func exploredWords(how string, e explore.Explored) string {
	return fmt.Sprintf("Explored%s: %s, %s, %s.", how, Count(e.States, "visit"), Count(e.Steps, "step"), Count(e.Executions, "execution"))
}

// obstacle says what a limit left undecided, and which race kept one run from deciding it.
func (t *Text) obstacle(r corpus.Record) {
	if r.Conflict == nil || r.Stopped == nil {
		return
	}
	if question := openQuestion(r); question != "" {
		t.conflict("One run cannot decide "+question+", since these race on ", r.Conflict)
	}
}

// openQuestion is the first thing that an answer leaves unknown, or "".
func openQuestion(r corpus.Record) string {
	switch {
	case r.Safe == explore.Unknown:
		return "whether it is safe"
	case r.Terminates == explore.Unknown:
		return "whether any schedule terminates"
	case r.SISafe == explore.Unknown:
		return "whether it has SISafety"
	case r.Deterministic == explore.Unknown:
		return "whether all schedules give one result"
	case showsHangs(r) && slices.Contains([]explore.Verdict{r.DeadlockFree, r.Live, r.LockFree, r.SILive}, explore.Unknown):
		return "whether it can hang"
	}
	return ""
}

// firstRace stands in for the race at which two schedules part, where that is not known.
func (t *Text) firstRace(r corpus.Record) {
	if r.Conflict != nil {
		t.conflict("The race that sets the schedules apart is not known. In a single run, the first race is on ", r.Conflict)
		t.Line()
	}
}

func (t *Text) conflict(lead string, c *corpus.Conflict) {
	t.Line(lead, syntax.Printable(cmp.Or(c.Cell, "one cell")), ":")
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
