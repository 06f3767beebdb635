package stateless

import (
	"math/big"
	"math/rand/v2"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/por"
)

// Sampler draws Knuth's estimates of the size of the tree of executions, each
// node of which is a trace. It gives nil when the budget is spent.
func Sampler(s *drive.Search) func(*rand.Rand) *big.Float {
	r := newStateless(s)
	started := r.ToFirstChoice()
	return func(random *rand.Rand) *big.Float {
		nodes, width := new(big.Float), big.NewFloat(1)
		for start := []por.Choice{}; start != nil; {
			if !started || !r.execute(start) {
				return nil
			}
			nodes.Add(nodes, width)
			r.height = 0
			r.findRaces()
			var weight float64
			start, weight = r.races[0].Sample(random, nil)
			width.Mul(width, big.NewFloat(weight))
		}
		if r.Stopped != "" {
			return nil
		}
		return nodes
	}
}
