package answer

import "github.com/musketlang/musket/semantics/syntax"

// Policy picks the task that takes each step of a single run.
type Policy string

// The policies.
const (
	// Fair runs the leftmost task, but gives every task a step whenever a state
	// repeats or much time has passed. It ends wait loops that Left never leaves.
	Fair   Policy = "fair"
	Left   Policy = "left"
	Right  Policy = "right"
	Random Policy = "random"
)

// Outcome is how a single run ends.
type Outcome string

// The outcomes.
const (
	ReachedValue Outcome = "value"
	GotStuck     Outcome = "stuck"
	Diverges     Outcome = "diverges" // it is known to go on forever
	HitLimit     Outcome = "limit"
)

// RunOptions steers Run. The zero value is the Fair policy with no limits.
type RunOptions struct {
	Limits
	Policy Policy
	Seed   uint64 // for Random
	// Schedule is taken first, whatever the policy.
	Schedule []Turn
	// Loop, if it has turns, is taken over and over after that, in place of the policy.
	Loop []Turn
	// Record asks for the steps taken, in Execution.Schedule.
	Record bool
	// OnProgress is called about ten times a second during a long run.
	OnProgress func(Progress)
}

// Execution is what Run saw.
type Execution struct {
	Outcome  Outcome
	Value    string // in source syntax, for ReachedValue
	Stuck    *Stuck // for GotStuck
	Hang     *Hang  // for Diverges, unless it is very long or a limit came first
	Stopped  Stop   // for HitLimit
	Cause    *Cause // a guess at why, or nil
	Steps    int64
	Schedule []string // if it was asked for
	// Input is the choice that Run took, if the program has inputs.
	Input syntax.Choice
}
