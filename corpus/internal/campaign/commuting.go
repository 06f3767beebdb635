package campaign

import (
	"context"

	"github.com/musketlang/musket/corpus/internal/generate"
)

// CompareCommuting is CompareAll on programs from generate.Commuting.
func (c Campaign) CompareCommuting(ctx context.Context) (Tally, error) {
	return c.run(ctx, generate.Commuting, compareOne)
}
