package explore

import (
	"context"
	"fmt"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/hang"
	"github.com/musketlang/musket/explore/internal/single"
	"github.com/musketlang/musket/explore/internal/tell"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// ExplainHang replays an endless run through one round of its loop. It is an error if
// a task is not ready for its step, or if ctx ends first.
func ExplainHang(ctx context.Context, program *syntax.Program, h *Hang) (*HangAccount, error) {
	b := drive.NewBudget(ctx, Limits{})
	account, stop, err := drive.GuardFallible(b, func() (*HangAccount, error) {
		return tell.ExplainHang(b, b.NewGraph(bytecode.Compile(program)), h)
	})
	if stop != "" {
		return nil, fmt.Errorf("the replay was stopped (%s)", stop)
	}
	return account, err
}

// loopOfRun is the way in and the loop of a run that diverged after so many steps, or nil.
func loopOfRun(b drive.Budget, program *syntax.Program, options RunOptions, steps int64) *Hang {
	const longestRecorded = 1 << 22
	if steps > longestRecorded {
		return nil
	}
	h, _, _ := drive.Guard(b, func() *Hang {
		graph := b.NewGraph(bytecode.Compile(program))
		tasks, loop, ok := single.Lasso(b, graph, options)
		if !ok {
			return nil
		}
		return hang.OfRun(b, graph, tasks, loop)
	})
	return h
}
