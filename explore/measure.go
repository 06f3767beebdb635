package explore

import (
	"cmp"
	"context"
	"math/big"
	"time"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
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

// Measure sizes the state space of a program. It fails on invalid options, and
// with a *Fault.
func Measure(ctx context.Context, program *syntax.Program, options MeasureOptions) (*Stats, error) {
	for _, reduction := range options.Reductions {
		if _, err := orDefault("reduction", reduction, Reductions()); err != nil {
			return nil, err
		}
	}
	m := measurer{whole: newBudget(ctx, options.Limits), program: program, left: len(options.Reductions)}
	for _, wanted := range []bool{options.Schedules, options.Traces, options.States} {
		if wanted {
			m.left++
		}
	}
	stats := &Stats{}
	if options.Schedules {
		stats.Schedules = m.count(measureSchedules)
	}
	if options.Traces {
		infinite := stats.Schedules != nil && stats.Schedules.Infinite
		stats.Traces = m.count(func(b budget, code *bytecode.Code) *Count {
			if infinite {
				return &Count{Infinite: true}
			}
			return measureTraces(b, code, options.Workers)
		})
	}
	if options.States {
		stats.States = m.count(countStates)
	}
	for _, reduction := range options.Reductions {
		stats.Reductions = append(stats.Reductions, m.effort(reduction, options.Workers))
	}
	if m.fault != nil {
		return nil, m.fault
	}
	return stats, nil
}

// measurer shares a budget among the measures that are left.
type measurer struct {
	whole   budget
	program *syntax.Program
	left    int
	fault   *Fault
}

func inShare[T any](m *measurer, measure func(budget) T) (T, Stop) {
	b := m.whole.share(m.left)
	m.left--
	value, stop, fault := guard(m.whole, func() T { return measure(b) })
	m.fault = cmp.Or(m.fault, fault)
	return value, stop
}

func (m *measurer) count(measure func(budget, *bytecode.Code) *Count) *Count {
	count, stop := inShare(m, func(b budget) *Count { return measure(b, bytecode.Compile(m.program)) })
	return cmp.Or(count, &Count{Stopped: stop})
}

func (m *measurer) effort(reduction Reduction, workers int) Effort {
	started := time.Now()
	c, stop := inShare(m, func(b budget) conclusion {
		p := newProblem(b, m.program, newFindings(everything))
		p.workers, p.sidelines = workers, []sideline{newProber(b)}
		return searches[reduction](b, p)
	})
	return Effort{reduction, c.explored, time.Since(started), c.peakBytes, cmp.Or(stop, c.stopped)}
}
