package census

import (
	"math/big"
	"math/rand/v2"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/stateless"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// sampler draws one sample of Knuth's estimator each time it is called: it goes
// down one random path of a tree, and supposes that the whole tree branches as
// that path does. It returns nil when the budget is spent.
type sampler func(*rand.Rand) *big.Float

const maxSamples = 100_000

// countOrEstimate keeps a tenth of the time for an estimate, should the count fail.
func countOrEstimate(b drive.Budget, code *bytecode.Code, exact func(drive.Budget, *bytecode.Code) *answer.Count, sample func(drive.Budget, *bytecode.Code) sampler) *answer.Count {
	count := exact(b.AllBut(10), code)
	if count.Stopped != answer.StoppedByTimeout && count.Stopped != answer.StoppedByMemory {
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

func sampleSchedules(b drive.Budget, code *bytecode.Code) sampler {
	s := drive.NewCensus(b, code, vm.Collect)
	started := s.ToFirstChoice()
	start := s.Here()
	return func(random *rand.Rand) *big.Float {
		if !started {
			return nil
		}
		s.BackTo(&start)
		leaves, m := big.NewFloat(1), s.Machine
		for m.Active() > 0 {
			leaves.Mul(leaves, big.NewFloat(float64(m.Active())))
			t, hops := m.Next(vm.NoTask), random.IntN(m.Active())
			s.Charge(int64(hops / 8))
			for range hops {
				t = m.Next(t)
			}
			if !s.Take(t) {
				return nil
			}
		}
		return leaves
	}
}

func sampleTraces(b drive.Budget, code *bytecode.Code) sampler {
	return stateless.Sampler(drive.NewCensus(b, code, vm.Keep))
}
