package answer

import "github.com/musketlang/musket/semantics/syntax"

// Cause is what a few trial runs suggest has kept a search from finishing. It is a
// guess, and no verdict rests on it. At least one of its parts is set.
type Cause struct {
	Loop       *LongLoop
	Contention *Contention
}

// LongLoop is a loop or a recursion that a trial run did not leave.
type LongLoop struct {
	Task     string
	Function string // "" for an anonymous one
	Span     syntax.Span
	// Waits means that it goes on only while the other tasks stand still.
	Waits bool
	// Growing is what keeps its states from repeating. It may be empty.
	Growing []Growth
}

// GrowthKind says what grows.
type GrowthKind string

// The kinds.
const (
	GrowingVariable GrowthKind = "variable"
	GrowingCell     GrowthKind = "cell"
	GrowingIndex    GrowthKind = "index"  // of a loop in the prelude, which has a bound
	GrowingCalls    GrowthKind = "calls"  // that have not returned
	GrowingArrays   GrowthKind = "arrays" // that are still reachable
	GrowingTasks    GrowthKind = "tasks"
)

// Growth is something that moved only one way in a trial run, and how far it got.
type Growth struct {
	Kind    GrowthKind `json:"kind"`
	Name    string     `json:"name,omitempty"` // of a variable or a cell
	Reached string     `json:"reached"`
	Falls   bool       `json:"falls,omitempty"`
}

// Contention is the cell on which the most tasks raced in a trial run.
type Contention struct {
	Cell string
	Span syntax.Span // of a step that wrote it
	// Tasks raced on it, in so many Steps. OtherCells had races too.
	Tasks, Steps, OtherCells int
}
