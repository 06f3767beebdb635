package explore

import (
	"time"

	"github.com/musketlang/musket/semantics/syntax"
)

// Verdict says whether a property holds.
type Verdict string

// The verdicts.
const (
	Yes     Verdict = "yes"
	No      Verdict = "no"
	Unknown Verdict = "unknown"
)

// Not is the verdict on the opposite property.
func (v Verdict) Not() Verdict {
	switch v {
	case Yes:
		return No
	case No:
		return Yes
	default:
		return Unknown
	}
}

// Or is the verdict on "v or w".
func (v Verdict) Or(w Verdict) Verdict {
	switch {
	case v == Yes || w == Yes:
		return Yes
	case v == No && w == No:
		return No
	default:
		return Unknown
	}
}

// Stop names what ended a search early. Besides the constants it can name a
// limit of the VM: "array length", "integer size", "stack depth" or "tasks".
type Stop string

// The stops.
const (
	StoppedByTimeout   Stop = "timeout"
	StoppedByMemory    Stop = "memory"
	StoppedByInterrupt Stop = "interrupted" // the context was cancelled
	StoppedByCycle     Stop = "cycle"       // a state repeats, and DPOR keeps no table
	StoppedByFault     Stop = "fault"       // see Fault
)

// Fault is a mistake in musket itself. What was known before it still holds.
type Fault struct {
	Cause string
	Stack string
}

func (f *Fault) Error() string { return "a fault in musket itself: " + f.Cause }

// Report is what Check found.
type Report struct {
	Safe          Verdict // no schedule is bad
	Terminates    Verdict // some schedule is good
	SISafe        Verdict // Safe, or not Terminates
	Deterministic Verdict // all good schedules give one result

	// Complete reports that the search covered every schedule.
	Complete bool
	// Stopped is the limit that kept it from that, or "".
	Stopped Stop
	// Results has a key for each distinct result, in order, if Complete.
	Results []syntax.ResultKey
	// Value is the result in source syntax, if Complete and there is just one.
	Value string

	// Fault is set if one ended the search, or the work on the schedules.
	Fault *Fault

	SingleRun Outcome
	// Bad is there when Safe is No, and Good when SISafe is No.
	Bad, Good *Schedule
	// Race is where Bad and Good part, if both are there and it was worked out.
	Race *Race

	Explored Explored
	Elapsed  time.Duration
	// PeakBytes is the most memory that the search's own tables held.
	PeakBytes int64
	// CollisionChance bounds the chance that two states shared a fingerprint.
	CollisionChance float64
}

// Misleading reports whether the single run reached a value although the
// program is not safe.
func (r *Report) Misleading() bool { return r.SingleRun == ReachedValue && r.Safe == No }

// NeedsMemory reports whether more memory could have given a fuller answer.
func (r *Report) NeedsMemory() bool {
	return r.Stopped == StoppedByMemory || r.Bad != nil && r.Bad.Stopped == StoppedByMemory
}

// Explored is the size of a search.
type Explored struct {
	Executions int64 `json:"executions"` // paths followed until no task could step
	States     int64 `json:"states"`     // states entered; without a table, each time
	Steps      int64 `json:"steps"`
	Stored     int64 `json:"stored"` // states kept in the table
}

// Schedule is a list of the tasks that take each step.
type Schedule struct {
	Tasks       []string
	Preemptions int
	// Minimal reports that no bad schedule is smaller by Options.Minimize.
	Minimal bool
	// Stopped is the limit that kept Minimal from being established, or "".
	Stopped Stop
	// Stuck is the task that a bad schedule leaves stuck.
	Stuck *Stuck
}

// Race is a pair of dependent steps that two schedules take in opposite orders.
// The schedules agree on their first BadStep steps. Then the bad one takes step
// BadStep, while the good one holds that task back until after step GoodStep.
// Steps count from 0.
type Race struct {
	BadStep  int `json:"bad_step"`
	GoodStep int `json:"good_step"`
}

// Stuck is a task to which no rule applies.
type Stuck struct {
	Task string
	// Span is the user's own expression, also when the task is inside the prelude.
	Span   syntax.Span
	Reason string
	Values []string // the operands at fault
	Stack  []Frame  // innermost first
}

// Frame is one entry of a call stack.
type Frame struct {
	Task     string
	Function string // "" for an anonymous one
	Span     syntax.Span
}
