package explore

import (
	"context"
	"fmt"

	"github.com/musketlang/musket/explore/internal/census"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/syntax"
)

// StateGraph lists every state of a small program, the first one first, and
// marks what an exhaustive search under options.Reduction explores. Inputs must have one choice.
func StateGraph(ctx context.Context, program *syntax.Program, options Options) ([]State, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	program, err = onlyProgram(program)
	if err != nil {
		return nil, err
	}
	b := drive.NewBudget(ctx, options.Limits)
	states, stop, err := drive.GuardFallible(b, func() ([]State, error) {
		return census.Graph(b, drive.NewProblem(b, program, nil, drive.NewFindings(drive.Everything)), searches[options.Reduction])
	})
	if stop != "" {
		return nil, fmt.Errorf("the state graph is not complete (%s)", stop)
	}
	return states, err
}
