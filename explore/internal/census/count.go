package census

import (
	"math/big"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/stateless"
	"github.com/musketlang/musket/explore/internal/unreduced"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// Schedules counts the maximal schedules, or else estimates their number.
func Schedules(b drive.Budget, code *bytecode.Code) *answer.Count {
	return countOrEstimate(b, code, countSchedules, sampleSchedules)
}

// Traces counts the traces, or else estimates their number.
func Traces(b drive.Budget, code *bytecode.Code, workers int) *answer.Count {
	count := func(b drive.Budget, code *bytecode.Code) *answer.Count { return countTraces(b, code, workers) }
	return countOrEstimate(b, code, count, sampleTraces)
}

// countSchedules adds up, for each state once, the schedules from its successors.
func countSchedules(b drive.Budget, code *bytecode.Code) *answer.Count {
	s := drive.NewCensus(b, code, vm.Collect)
	counts := map[hashing.Fingerprint]*big.Int{} // nil while a state is on the path
	sums := []*big.Int{new(big.Int)}
	one, countBytes := big.NewInt(1), int64(0)
	w := &unreduced.Walker{Search: s}
	w.Enter = func() bool {
		count, met := counts[s.Fingerprint()]
		switch sum := sums[len(sums)-1]; {
		case !met:
			counts[s.Fingerprint()] = nil
			sums = append(sums, new(big.Int))
		case count == nil:
			s.Stopped = answer.StoppedByCycle
		default:
			sum.Add(sum, count)
		}
		return !met
	}
	w.Leave = func() {
		count := sums[len(sums)-1]
		sums = sums[:len(sums)-1]
		if s.Machine.Active() == 0 {
			count = one
		}
		counts[s.Fingerprint()] = count
		countBytes += 128 + 8*int64(len(count.Bits()))
		sums[len(sums)-1].Add(sums[len(sums)-1], count)
	}
	s.TableBytes = func() int64 { return w.Bytes() + countBytes + 128*int64(len(sums)) }
	if s.ToFirstChoice() {
		w.Run()
	}
	return countOf(s, sums[0], 0)
}

func countOf(s *drive.Search, exact *big.Int, atLeast int64) *answer.Count {
	switch stop := s.Limit(); stop {
	case "":
		return &answer.Count{Exact: exact}
	case answer.StoppedByCycle:
		return &answer.Count{Infinite: true}
	default:
		return &answer.Count{Stopped: stop, AtLeast: atLeast}
	}
}

func countTraces(b drive.Budget, code *bytecode.Code, workers int) *answer.Count {
	s := drive.NewCensus(b, code, vm.Keep)
	if s.ToFirstChoice() {
		stateless.ExploreTraces(s, code, workers)
	}
	return countOf(s, big.NewInt(s.Explored.Executions), s.Explored.Executions)
}

// States counts configurations up to garbage and the renaming of arrays.
func States(b drive.Budget, code *bytecode.Code) *answer.Count {
	s := drive.NewCensus(b, code, vm.Collect)
	var seen hashing.Set
	w := &unreduced.Walker{Search: s, Leave: func() {}}
	w.Enter = func() bool { return seen.Add(hashing.Of(s.Machine.Canonical())) }
	s.TableBytes = func() int64 { return w.Bytes() + seen.Bytes() }
	if s.Settle() {
		w.Run()
	}
	return countOf(s, big.NewInt(seen.Len()), seen.Len())
}
