package campaign

import (
	"context"

	"github.com/musketlang/musket/corpus/internal/generate"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

// CompareCommuting is CompareAll on programs from generate.Commuting. It also counts
// them by the method that decides each under the lowered thresholds.
func (c Campaign) CompareCommuting(ctx context.Context) (Tally, error) {
	return c.run(ctx, generate.Commuting, func(ctx context.Context, program *syntax.Program) (map[string]bool, error) {
		labels, err := compareOne(ctx, program)
		if err != nil || !labels["compared"] {
			return labels, err
		}
		report, err := explore.Check(thresholds.With(ctx, thresholds.Lowered()), program, explore.Options{Minimize: explore.AsFound})
		if err != nil {
			return nil, err
		}
		labels["decided by "+string(report.Method)] = true
		return labels, nil
	})
}
