package explore

import (
	"math/big"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// measureSchedules counts the maximal schedules, or else estimates their number.
func measureSchedules(b budget, code *bytecode.Code) *Count {
	return countOrEstimate(b, code, countSchedules, sampleSchedules)
}

// measureTraces counts the traces, or else estimates their number.
func measureTraces(b budget, code *bytecode.Code, workers int) *Count {
	count := func(b budget, code *bytecode.Code) *Count { return countTraces(b, code, workers) }
	return countOrEstimate(b, code, count, sampleTraces)
}

// countSchedules adds up, for each state once, the schedules from its successors.
func countSchedules(b budget, code *bytecode.Code) *Count {
	s := newCensus(b, code, vm.Collect)
	counts := map[hashing.Fingerprint]*big.Int{} // nil while a state is on the path
	sums := []*big.Int{new(big.Int)}
	one, countBytes := big.NewInt(1), int64(0)
	w := &walker{search: s}
	w.enter = func() bool {
		count, met := counts[s.fingerprint()]
		switch sum := sums[len(sums)-1]; {
		case !met:
			counts[s.fingerprint()] = nil
			sums = append(sums, new(big.Int))
		case count == nil:
			s.stopped = StoppedByCycle
		default:
			sum.Add(sum, count)
		}
		return !met
	}
	w.leave = func() {
		count := sums[len(sums)-1]
		sums = sums[:len(sums)-1]
		if s.machine.Active() == 0 {
			count = one
		}
		counts[s.fingerprint()] = count
		countBytes += 128 + 8*int64(len(count.Bits()))
		sums[len(sums)-1].Add(sums[len(sums)-1], count)
	}
	s.tableBytes = func() int64 { return w.bytes() + countBytes + 128*int64(len(sums)) }
	if s.toFirstChoice() {
		w.run()
	}
	return countOf(s, sums[0], 0)
}

func countOf(s *search, exact *big.Int, atLeast int64) *Count {
	switch stop := s.limit(); stop {
	case "":
		return &Count{Exact: exact}
	case StoppedByCycle:
		return &Count{Infinite: true}
	default:
		return &Count{Stopped: stop, AtLeast: atLeast}
	}
}

func countTraces(b budget, code *bytecode.Code, workers int) *Count {
	s := newCensus(b, code, vm.Keep)
	if s.toFirstChoice() {
		exploreTraces(s, code, workers)
	}
	return countOf(s, big.NewInt(s.explored.Executions), s.explored.Executions)
}

// countStates counts configurations up to garbage and the renaming of arrays.
func countStates(b budget, code *bytecode.Code) *Count {
	s := newCensus(b, code, vm.Collect)
	var seen hashing.Set
	w := &walker{search: s, leave: func() {}}
	w.enter = func() bool { return seen.Add(hashing.Of(s.machine.Canonical())) }
	s.tableBytes = func() int64 { return w.bytes() + seen.Bytes() }
	if s.settle() {
		w.run()
	}
	return countOf(s, big.NewInt(seen.Len()), seen.Len())
}
