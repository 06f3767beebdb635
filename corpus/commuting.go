package corpus

import (
	"context"

	"github.com/musketlang/musket/corpus/internal/campaign"
	"github.com/musketlang/musket/corpus/internal/generate"
)

// GenerateCommuting is Generate for programs of 2 to 4 tasks whose parallel accesses
// commute, or only look as if they did. The first line says which.
func GenerateCommuting(seed uint64, index int) string { return generate.Commuting(seed, index) }

// CompareCommuting is CompareAll on programs from GenerateCommuting. It also counts
// them by the method that decides each when small programs reach every method.
func (c Campaign) CompareCommuting(ctx context.Context) (Tally, error) {
	return campaign.Campaign(c).CompareCommuting(ctx)
}
