package explore

import (
	"context"

	"github.com/musketlang/musket/semantics/syntax"
)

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

// Policies lists the policies, the default first.
func Policies() []Policy { return []Policy{Fair, Left, Right, Random} }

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
	// Record asks for the steps taken, in Execution.Schedule.
	Record bool
}

// Execution is what Run saw.
type Execution struct {
	Outcome  Outcome
	Value    string // in source syntax, for ReachedValue
	Stuck    *Stuck // for GotStuck
	Stopped  Stop   // for HitLimit
	Steps    int64
	Schedule []string // if it was asked for
}

// Run follows one schedule until main is a value or a task is stuck. A Turn by a
// task that is not ready is an error of type *syntax.Error.
func Run(ctx context.Context, program *syntax.Program, options RunOptions) (*Execution, error) {
	policy, err := orDefault("policy", options.Policy, Policies())
	if err != nil {
		return nil, err
	}
	options.Policy = policy
	b := newBudget(ctx, options.Limits)
	execution, stop, err := guardFallible(b, func() (*Execution, error) { return run(b, program, options) })
	if stop != "" {
		return &Execution{Outcome: HitLimit, Stopped: stop}, nil
	}
	return execution, err
}

// run tries the straight run beside the machine, where the policy allows.
func run(b budget, program *syntax.Program, options RunOptions) (execution *Execution, err error) {
	onMachine := func(b budget) bool {
		execution, err = execute(b, program, options)
		return err != nil || execution.Outcome != HitLimit
	}
	var quick *Execution
	straight := func(b budget) bool {
		result, c := runStraight(b, program, false)
		if c.complete {
			quick = &Execution{Outcome: ReachedValue, Value: result.String(), Steps: c.explored.Steps}
		}
		return c.complete
	}
	if options.Policy != Left || len(options.Schedule) > 0 || options.Record {
		onMachine(b)
	} else if alongside(b, straight, onMachine) {
		return quick, nil
	}
	return execution, err
}
