package answer

import "github.com/musketlang/musket/semantics/syntax"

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
	// Round is as in a Step.
	Round string
	// Compared has the parts of an assertion that failed, from left to right.
	Compared []Condition
}

// Term is an expression and the value that it had.
type Term struct {
	Source string `json:"source"`
	Value  string `json:"value"`
}

// Condition is a comparison with its two sides, a call with its arguments, or another
// Boolean. Literals are left out of its Operands.
type Condition struct {
	Term
	Operands []Term `json:"operands,omitempty"`
}

// Frame is one entry of a call stack.
type Frame struct {
	Task     string
	Function string // "" for an anonymous one
	Span     syntax.Span
	Round    string // as in a Step
}

// Turn is some consecutive steps of one task.
type Turn struct {
	Task  string
	Steps int64
	Span  syntax.Span // where it was written, if it was
}

// Minimize is the measure by which a bad schedule is made as small as it can be.
type Minimize string

// The measures.
const (
	FewestPreemptions Minimize = "preemptions" // and then fewest steps
	FewestSteps       Minimize = "steps"       // and then fewest preemptions
	AsFound           Minimize = "off"
)

// GoodRun is a good schedule and its result, in source syntax.
type GoodRun struct {
	Tasks []string `json:"tasks"`
	Value string   `json:"value"`
}

// Difference is two good schedules with different results.
type Difference struct {
	Runs [2]GoodRun
	// Race is where they part, if that was worked out. Its BadStep is of the first, and
	// its GoodStep of the second.
	Race *Race
}
