package explore

import (
	"math/big"
	"math/rand/v2"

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
			s.charge(int64(hops / 8))
			for range hops {
				t = m.Next(t)
			}
			if !s.take(t) {
				return nil
			}
		}
		return leaves
	}
}

func sampleTraces(b budget, code *bytecode.Code) sampler {
	return traceSampler(newCensus(b, code, vm.Keep))
}
