package explore

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	"github.com/musketlang/musket/explore/internal/census"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/probe"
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
	// OnProgress is told of the choices of inputs, during each measure.
	OnProgress func(Progress)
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
	// Inputs is set for a file with inputs. Each size is then the sum over all choices, and
	// Inputs.Done the fewest that a measure got through.
	Inputs *Coverage
}

// Measure sizes the state space of a program. It fails on invalid options, on
// inputs as Check does, and with a *Fault.
func Measure(ctx context.Context, program *syntax.Program, options MeasureOptions) (*Stats, error) {
	for _, reduction := range options.Reductions {
		if _, err := orDefault("reduction", reduction, Reductions()); err != nil {
			return nil, err
		}
	}
	m := &measurer{whole: drive.NewBudget(ctx, options.Limits), program: program, options: options, left: len(options.Reductions)}
	workers, err := m.prepareChoices()
	if err != nil {
		return nil, err
	}
	for _, wanted := range []bool{options.Schedules, options.Traces, options.States} {
		if wanted {
			m.left++
		}
	}
	stats := &Stats{}
	if options.Schedules {
		stats.Schedules = m.count(census.Schedules)
	}
	if options.Traces {
		infinite := stats.Schedules != nil && stats.Schedules.Infinite
		stats.Traces = m.count(func(b drive.Budget, code *bytecode.Code) *Count {
			if infinite {
				return &Count{Infinite: true}
			}
			return census.Traces(b, code, workers)
		})
	}
	if options.States {
		stats.States = m.count(census.States)
	}
	for _, reduction := range options.Reductions {
		stats.Reductions = append(stats.Reductions, m.effort(reduction, workers))
	}
	if m.fault != nil {
		return nil, m.fault
	}
	if m.choices != nil {
		stats.Inputs = &Coverage{Choices: m.choices.Len(), Done: int(m.done.Load())}
	}
	return stats, nil
}

// measurer shares a budget among the measures that are left.
type measurer struct {
	whole   drive.Budget
	program *syntax.Program
	left    int
	fault   *Fault
	options MeasureOptions

	// These are set for a file with inputs.
	choices *syntax.Choices
	cache   *bytecode.Cache
	done    atomic.Int64
}

func inShare[T any](m *measurer, measure func(drive.Budget) T) (T, Stop) {
	b := m.whole.Share(m.left)
	m.left--
	value, stop, fault := drive.Guard(m.whole, func() T { return measure(b) })
	m.fault = cmp.Or(m.fault, fault)
	if stop != "" {
		m.done.Store(0)
	}
	return value, stop
}

func (m *measurer) count(measure func(drive.Budget, *bytecode.Code) *Count) *Count {
	one := func(b drive.Budget, program *syntax.Program) *Count { return measure(b, m.cache.Compile(program)) }
	count, stop := inShare(m, func(b drive.Budget) *Count { return m.sumCounts(b, one) })
	return cmp.Or(count, &Count{Stopped: stop})
}

func (m *measurer) effort(reduction Reduction, workers int) Effort {
	started := time.Now()
	one := func(b drive.Budget, program *syntax.Program) drive.Conclusion {
		p := drive.NewProblem(b, program, m.cache, drive.NewFindings(drive.Everything))
		p.Workers, p.Sidelines = workers, []drive.Sideline{probe.New(b)}
		return searches[reduction](b, p)
	}
	c, stop := inShare(m, func(b drive.Budget) drive.Conclusion { return m.sumEfforts(b, one) })
	return Effort{reduction, c.Explored, time.Since(started), c.PeakBytes, cmp.Or(stop, c.Stopped)}
}
