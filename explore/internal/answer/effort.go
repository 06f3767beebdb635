package answer

import (
	"math/big"
	"time"
)

// Explored is the size of a search.
type Explored struct {
	Executions int64 `json:"executions"` // paths followed until no task could step
	States     int64 `json:"states"`     // states entered; without a table, each time
	Steps      int64 `json:"steps"`
	Stored     int64 `json:"stored"` // states kept in the table
}

// Plus is the size of two searches together.
func (e Explored) Plus(other Explored) Explored {
	return Explored{e.Executions + other.Executions, e.States + other.States, e.Steps + other.Steps, e.Stored + other.Stored}
}

// Progress is the state of a search that is under way.
type Progress struct {
	Explored
	Bytes   int64
	Elapsed time.Duration
	// Done is a rough estimate of the share of the search that is over, from 0 to 1.
	Done float64
	// Choices is set for a file with several choices of its inputs, and Explored is then zero.
	Choices, ChoicesDone int
}

// Count is a size. At most one of Exact, Infinite and Stopped is set.
type Count struct {
	Exact    *big.Int
	Infinite bool // some steps lead from a state back to itself
	Stopped  Stop
	// AtLeast is how many had been seen when the count Stopped.
	AtLeast int64
	// Estimate is Knuth's estimate, from so many Samples, of a count that Stopped.
	Estimate *big.Float
	Samples  int
}
