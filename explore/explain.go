package explore

import (
	"context"
	"fmt"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/tell"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// Explain replays a schedule. It is an error if a task is not ready for its step, or
// if ctx ends before the last one. Silent moves after that go on until they end, a
// task is stuck, or ctx ends.
func Explain(ctx context.Context, program *syntax.Program, tasks []string) (*Account, error) {
	b := drive.NewBudget(ctx, Limits{})
	account, stop, err := drive.GuardFallible(b, func() (*Account, error) {
		return tell.Explain(b, b.NewGraph(bytecode.Compile(program)), tasks)
	})
	if stop != "" {
		return nil, fmt.Errorf("the replay was stopped (%s)", stop)
	}
	return account, err
}
