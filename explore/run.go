package explore

import (
	"context"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/single"
	"github.com/musketlang/musket/explore/internal/straight"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// Policies lists the policies, the default first.
func Policies() []Policy { return []Policy{Fair, Left, Right, Random} }

// Run follows one schedule until main is a value or a task is stuck. A Turn by a
// task that is not ready is an error of type *syntax.Error. Inputs that are not fixed get
// their first choice, which Execution.Input gives.
func Run(ctx context.Context, program *syntax.Program, options RunOptions) (*Execution, error) {
	policy, err := orDefault("policy", options.Policy, Policies())
	if err != nil {
		return nil, err
	}
	options.Policy = policy
	first, err := program.FirstChoice()
	if err != nil {
		return nil, err
	}
	execution, err := runWithin(drive.NewBudget(ctx, options.Limits), program.For(first), bytecode.CompileTelling, options)
	if err == nil && program.HasInputs() {
		execution.Input = first
	}
	return execution, err
}

func runWithin(b drive.Budget, program *syntax.Program, compile func(*syntax.Program) *bytecode.Code, options RunOptions) (*Execution, error) {
	execution, stop, err := drive.GuardFallible(b, func() (*Execution, error) { return run(b, compile(program), options) })
	if stop != "" {
		return &Execution{Outcome: HitLimit, Stopped: stop}, nil
	}
	if err == nil && execution.Outcome == Diverges {
		execution.Hang = loopOfRun(b, program, options, execution.Steps)
	}
	if err == nil && execution.Outcome == HitLimit {
		execution.Cause = likelyCauseOfRun(b, program, execution.Stopped)
	}
	return execution, err
}

// run leaves a long run to the straight runner, where the policy allows.
func run(b drive.Budget, code *bytecode.Code, options RunOptions) (execution *Execution, err error) {
	onMachine := func(b drive.Budget) bool {
		execution, err = single.Execute(b, code, options)
		return err != nil || execution.Outcome != HitLimit
	}
	var quick *Execution
	onRunner := func(b drive.Budget) bool {
		quick = straight.Execute(b, code, options)
		return quick != nil
	}
	if !straight.Allows(options) {
		onMachine(b)
	} else if drive.QuickOrSure(b, onRunner, onMachine) {
		return quick, nil
	}
	return execution, err
}
