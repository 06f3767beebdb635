package explore

import (
	"context"
	"fmt"

	"github.com/musketlang/musket/semantics/syntax"
)

// MaxGraphStates is the size of the largest graph that StateGraph gives.
const MaxGraphStates = 2000

// State is a node of the state graph.
type State struct {
	// Account tells a shortest schedule that leads here.
	*Account
	Edges []Edge
	// Explored reports that the reduction came here.
	Explored bool
}

// Edge is a step from one state to another.
type Edge struct {
	Step     Step
	To       int
	Explored bool
}

// StateGraph lists every state of a small program, the first one first, and
// marks what an exhaustive search under options.Reduction explores.
func StateGraph(ctx context.Context, program *syntax.Program, options Options) ([]State, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	b := newBudget(ctx, options.Limits)
	states, stop, err := guardFallible(b, func() ([]State, error) {
		return markedStates(b, newProblem(b, program, newFindings(everything)), searches[options.Reduction])
	})
	if stop != "" {
		return nil, fmt.Errorf("the state graph is not complete (%s)", stop)
	}
	return states, err
}
