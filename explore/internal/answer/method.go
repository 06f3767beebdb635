package answer

import "github.com/musketlang/musket/semantics/syntax"

// Method names the way in which the verdicts were reached. Besides the constants it
// can be the name of a reduction.
type Method string

// The methods that take the place of a search.
const (
	// OneRun is a run in which all parallel accesses commute, so that it stands for every schedule.
	OneRun Method = "one-run"
	// ReversedRace is runs that take the two steps of a race in either order.
	ReversedRace Method = "reversed-race"
	// RaceSearch is a search over the orders of the racing steps alone.
	RaceSearch Method = "race-search"
)

// Conflict is two parallel accesses that do not commute, and so kept one run from
// standing for all.
type Conflict struct {
	// Cell is named as by Step.Cell, or is "" if its array's name is not known.
	Cell          string
	First, Second syntax.Span
}
