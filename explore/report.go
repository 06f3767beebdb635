package explore

import (
	"time"

	"github.com/musketlang/musket/semantics/syntax"
)

// Report is what Check found.
type Report struct {
	Safe          Verdict // no schedule is bad
	Terminates    Verdict // some schedule is good
	SISafe        Verdict // Safe, or not Terminates
	Deterministic Verdict // all good schedules give one result

	DeadlockFree Verdict // no schedule leads to a deadlock
	Live         Verdict // no fair run is endless
	LockFree     Verdict // no run is endless
	SILive       Verdict // Live, or not Terminates
	// HangsStopped is the limit that left one of those Unknown although it was sought, or "".
	HangsStopped Stop
	// HangsPending is set in the report for OnVerdict if the search for hangs is yet to come.
	HangsPending bool
	// Hang is there when Live is No. It is a Deadlock when DeadlockFree is No.
	Hang *Hang
	// Ending is a good schedule, and is there when SILive is No.
	Ending *Schedule

	// Inputs is set for a file with inputs. The verdicts and the effort are then of all choices
	// together, and the schedules and the single run of Inputs.Input. A schedule is missing
	// if that choice has none, even where the verdict is No for another. Results and Value
	// are set only if Inputs.SameResults.
	Inputs *Coverage

	// Complete reports that the search covered every schedule.
	Complete bool
	// Stopped is the limit that kept it from that, or "".
	Stopped Stop
	// Cause is a guess at why that limit was reached, or nil.
	Cause *Cause
	// Results has a key for each distinct result, in order, if Complete.
	Results []syntax.ResultKey
	// Value is the result in source syntax, if Complete and there is just one.
	Value string
	// Difference is there when Check gives Deterministic No.
	Difference *Difference

	// Fault is set if one ended the search, or the work on the schedules.
	Fault *Fault

	// Method gave the verdicts.
	Method Method
	// Conflict is the first race of a straight run, if that was tried and met one.
	Conflict *Conflict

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

// HidesHang reports whether the single run reached a value although another hangs. With
// inputs, both are of the choice that is shown.
func (r *Report) HidesHang() bool { return r.SingleRun == ReachedValue && r.Hang != nil }

// NeedsMemory reports whether more memory could have given a fuller answer.
func (r *Report) NeedsMemory() bool {
	return r.Stopped == StoppedByMemory || r.HangsStopped == StoppedByMemory || r.Bad != nil && r.Bad.Stopped == StoppedByMemory
}
