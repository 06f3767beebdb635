package corpus

import (
	"context"

	"github.com/musketlang/musket/corpus/internal/campaign"
	"github.com/musketlang/musket/corpus/internal/generate"
)

// GenerateAlike is Generate for programs whose tasks are alike, or only look so, and
// whose steps conflict on some values only. The first line names the kind.
func GenerateAlike(seed uint64, index int) string { return generate.Alike(seed, index) }

// CompareAlike is CompareAll on programs from GenerateAlike.
func (c Campaign) CompareAlike(ctx context.Context) (Tally, error) {
	return campaign.Campaign(c).CompareAlike(ctx)
}
