package explore

import (
	"math/big"
	"math/rand/v2"

	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// sampler draws one sample of Knuth's estimator each time it is called: it goes
// down one random path of a tree, and supposes that the whole tree branches as
// that path does. It returns nil when the budget is spent.
type sampler func(*rand.Rand) *big.Float

const maxSamples = 100_000

// countOrEstimate keeps a tenth of the time for an estimate, should the count fail.
func countOrEstimate(b budget, code *bytecode.Code, exact func(budget, *bytecode.Code) *Count, sample func(budget, *bytecode.Code) sampler) *Count {
	count := exact(b.allBut(10), code)
	if count.Stopped != StoppedByTimeout && count.Stopped != StoppedByMemory {
		return count
	}
	draw, random, sum := sample(b, code), rand.New(rand.NewPCG(1, 2)), new(big.Float)
	for ; count.Samples < maxSamples; count.Samples++ {
		size := draw(random)
		if size == nil {
			break
		}
		sum.Add(sum, size)
	}
	if count.Samples > 0 {
		count.Estimate = sum.Quo(sum, big.NewFloat(float64(count.Samples)))
	}
	return count
}

func sampleSchedules(b budget, code *bytecode.Code) sampler {
	s := newCensus(b, code, vm.Collect)
	started := s.toFirstChoice()
	start := s.here()
	return func(random *rand.Rand) *big.Float {
		if !started {
			return nil
		}
		s.backTo(&start)
		leaves, m := big.NewFloat(1), s.machine
		for m.Active() > 0 {
			leaves.Mul(leaves, big.NewFloat(float64(m.Active())))
			t, hops := m.Next(vm.NoTask), random.IntN(m.Active())
			for s.nextPoll -= int64(hops / 8); hops > 0; hops-- {
				t = m.Next(t)
			}
			if !s.take(t) {
				return nil
			}
		}
		return leaves
	}
}

// sampleTraces samples the tree of DPOR's executions, each node of which is a trace.
func sampleTraces(b budget, code *bytecode.Code) sampler {
	r := newStateless(newCensus(b, code, vm.Keep))
	started := r.toFirstChoice()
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
		return nodes
	}
}
