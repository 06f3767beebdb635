package explore

import (
	"context"
	"fmt"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/tell"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// Explain replays a schedule. It is an error if a task is not ready for its step, or
// if ctx ends before the last one. Silent moves after that go on until they end, a
// task is stuck, or ctx ends. Inputs must have one choice, as in program.For(report.Inputs.Input).
func Explain(ctx context.Context, program *syntax.Program, tasks []string) (*Account, error) {
	return replayed(ctx, program, func(b drive.Budget, graph *vm.Graph) (*Account, error) { return tell.Explain(b, graph, tasks) })
}

// ExplainHang replays an endless run through one round of its loop. It is an error if
// a task is not ready for its step, or if ctx ends first.
func ExplainHang(ctx context.Context, program *syntax.Program, h *Hang) (*HangAccount, error) {
	return replayed(ctx, program, func(b drive.Budget, graph *vm.Graph) (*HangAccount, error) { return tell.ExplainHang(b, graph, h) })
}

func replayed[T any](ctx context.Context, program *syntax.Program, replay func(drive.Budget, *vm.Graph) (*T, error)) (*T, error) {
	program, err := onlyProgram(program)
	if err != nil {
		return nil, err
	}
	b := drive.NewBudget(ctx, Limits{})
	account, stop, err := drive.GuardFallible(b, func() (*T, error) { return replay(b, b.NewGraph(bytecode.CompileTelling(program))) })
	if stop != "" {
		return nil, fmt.Errorf("the replay was stopped (%s)", stop)
	}
	return account, err
}
