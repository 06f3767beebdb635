package explore

import (
	"context"
	"math/big"
	"time"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// MeasureOptions says what Measure measures. Each count and each reduction gets
// its own share of the Timeout, and all of MaxMemory.
type MeasureOptions struct {
	Limits
	Schedules, Traces, States bool
	Reductions                []Reduction
	Workers                   int
}

// Count is a size. At most one of Exact, Infinite and Stopped is set.
type Count struct {
	Exact    *big.Int
	Infinite bool // some steps lead from a state back to itself
	Stopped  Stop
	// AtLeast is how many had been seen when the count Stopped.
	AtLeast int64
	// Estimate is Knuth's estimate, from so many Samples, of a count that Stopped.
	Estimate *big.Float
	Samples  int
}

// Effort is what an exhaustive search under one reduction took.
type Effort struct {
	Reduction Reduction
	Explored
	Elapsed   time.Duration
	PeakBytes int64
	Stopped   Stop
}

// Stats is the size of a state space. What was not asked for is nil.
type Stats struct {
	// Schedules counts the maximal ones.
	Schedules, Traces *Count
	// States counts configurations up to garbage and the renaming of arrays.
	States     *Count
	Reductions []Effort
}

// Measure sizes the state space of a program. It fails only on invalid options.
func Measure(ctx context.Context, program *syntax.Program, options MeasureOptions) (*Stats, error) {
	whole, code, stats := newBudget(ctx, options.Limits), bytecode.Compile(program), &Stats{}
	left := len(options.Reductions)
	for _, wanted := range []bool{options.Schedules, options.Traces, options.States} {
		if wanted {
			left++
		}
	}
	nextShare := func() budget {
		left--
		return whole.share(left + 1)
	}
	if options.Schedules {
		stats.Schedules = countOrEstimate(nextShare(), code, countSchedules, sampleSchedules)
	}
	if options.Traces {
		if b := nextShare(); stats.Schedules != nil && stats.Schedules.Infinite {
			stats.Traces = &Count{Infinite: true}
		} else {
			count := func(b budget, code *bytecode.Code) *Count { return countTraces(b, code, options.Workers) }
			stats.Traces = countOrEstimate(b, code, count, sampleTraces)
		}
	}
	if options.States {
		stats.States = countStates(nextShare(), code)
	}
	for _, reduction := range options.Reductions {
		if _, err := orDefault("reduction", reduction, Reductions()); err != nil {
			return nil, err
		}
		started := time.Now()
		s := newChecker(nextShare(), program, Options{Reduction: reduction, Exhaustive: true, Workers: options.Workers}).search()
		stats.Reductions = append(stats.Reductions, Effort{reduction, s.explored, time.Since(started), s.peakBytes, s.limit()})
	}
	return stats, nil
}

// newCensus is a search that goes on past stuck tasks and is after no verdict.
func newCensus(b budget, code *bytecode.Code, garbage vm.Garbage) *search {
	s := newSearch(newDriver(b, vm.NewGraph(code, b.maxBytes), garbage), newFindings(everything))
	s.blind = true
	return s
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
		if sums = sums[:len(sums)-1]; s.machine.Active() == 0 {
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
	return s.count(sums[0], 0)
}

func (s *search) count(exact *big.Int, atLeast int64) *Count {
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
		searchStateless(s, code, workers)
	}
	return s.count(big.NewInt(s.explored.Executions), s.explored.Executions)
}

func countStates(b budget, code *bytecode.Code) *Count {
	s := newCensus(b, code, vm.Collect)
	var seen hashing.Set
	w := &walker{search: s, leave: func() {}}
	w.enter = func() bool { return seen.Add(hashing.Of(s.machine.Canonical())) }
	s.tableBytes = func() int64 { return w.bytes() + seen.Bytes() }
	if s.settle() {
		w.run()
	}
	return s.count(big.NewInt(seen.Len()), seen.Len())
}
