package corpus

import (
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Cause is an explore.Cause, as JSON.
type Cause struct {
	Loop       *LongLoop   `json:"loop,omitempty"`
	Contention *Contention `json:"contention,omitempty"`
}

// LongLoop is an explore.LongLoop, as JSON.
type LongLoop struct {
	Task     string `json:"task"`
	Function string `json:"function,omitempty"`
	Place
	Waits   bool             `json:"waits"`
	Growing []explore.Growth `json:"growing,omitempty"`
}

// Contention is an explore.Contention, as JSON.
type Contention struct {
	Cell string `json:"cell"`
	Place
	Tasks      int `json:"tasks"`
	Steps      int `json:"steps"`
	OtherCells int `json:"other_cells"`
}

// NewCause converts a guess about a program. It is nil for nil.
func NewCause(program *syntax.Program, cause *explore.Cause) *Cause {
	if cause == nil {
		return nil
	}
	converted := &Cause{}
	if l := cause.Loop; l != nil {
		converted.Loop = &LongLoop{l.Task, l.Function, newPlace(program, l.Span), l.Waits, l.Growing}
	}
	if c := cause.Contention; c != nil {
		converted.Contention = &Contention{c.Cell, newPlace(program, c.Span), c.Tasks, c.Steps, c.OtherCells}
	}
	return converted
}
