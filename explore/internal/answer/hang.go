package answer

import "github.com/musketlang/musket/semantics/syntax"

// HangKind says how a run goes on forever.
type HangKind string

// The kinds.
const (
	// Deadlock is a fair loop that changes no cell. No schedule leads out of it.
	Deadlock HangKind = "deadlock"
	// Livelock is a fair loop that changes a cell.
	Livelock HangKind = "livelock"
	// UnfairLoop passes over a ready task, so it is no hang. Only a single run gives one.
	UnfairLoop HangKind = "unfair"
)

// Hang is an endless run: after Tasks, the steps of Loop come back to the same
// configuration. Loop is empty if no task is ready.
type Hang struct {
	Kind        HangKind
	Tasks, Loop []string
}

// Activity is what a task does while a run goes round its loop.
type Activity string

// The activities.
const (
	Waits         Activity = "waits"          // its steps change no cell
	Writes        Activity = "writes"         // one of its steps does
	LoopsSilently Activity = "loops silently" // it takes no step ever again
	IsPassedOver  Activity = "passed over"    // it is ready, but the loop is unfair
)

// LoopingTask is a task of an endless run that is not just waiting for its children.
type LoopingTask struct {
	Task     string
	Round    string // as in a Step
	Activity Activity
	// Span is its first step in the loop that changes no cell, or else where it stands.
	Span syntax.Span
	// Caller is the nearest call on another line that led there. It may be zero.
	Caller syntax.Span
	// Sees has the cells that it reads without changing them, with each value once.
	Sees []CellValue
}

// CellValue is a cell and a value that it holds, in the user's terms.
type CellValue struct {
	Cell  string `json:"cell"`
	Value string `json:"value"`
}

// HangAccount is a Hang told step by step: its way in, and one round of its loop.
type HangAccount struct {
	*Account
	// LoopStart is the number of steps before the loop.
	LoopStart int
	Tasks     []LoopingTask // from left to right
}
