// Package explore decides what holds of a MusketLang program over all of its
// schedules.
//
// [Check] is the main job: it gives the verdicts Safe, Terminates, SISafe and
// Deterministic, with schedules that show each No. [Run] follows one schedule,
// [Explain] tells one step by step, [Measure] sizes the state space, and [Chain]
// compares two programs. A Yes or a No is never a guess: where a limit ends a
// search, what it had not settled is Unknown.
package explore

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// Check searches the schedules of a program. Unless options.Exhaustive is set,
// it stops once Safe, Terminates and SISafe are known, and Deterministic too if
// the program claims something of that.
//
// It fails only on invalid options. If ctx ends, it reports what it knows so far.
func Check(ctx context.Context, program *syntax.Program, options Options) (*Report, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	started := time.Now()
	c := newChecker(newBudget(ctx, options.Limits), program, options)
	c.anyMeans = options.Reduction == DPORHash
	report := c.decide()
	if report.Safe == No {
		if report.Elapsed = time.Since(started); options.OnVerdict != nil {
			options.OnVerdict(report)
		}
		if err := c.addSchedules(report); err != nil {
			return nil, err
		}
	}
	report.Elapsed = time.Since(started)
	return report, nil
}

// checker is one call of Check.
type checker struct {
	budget  budget
	options Options
	program *syntax.Program
	code    *bytecode.Code
	graph   *vm.Graph
	found   *findings
	// futures is set by a complete stateful search, and then holds all that can happen.
	futures *por.Futures
	// anyMeans lets a straight run or a rival decide in place of the stateful search.
	anyMeans bool
	// onStep is told of each step of the search.
	onStep func(*driver)
}

func newChecker(b budget, program *syntax.Program, options Options) *checker {
	wanted := verdicts
	switch {
	case options.Exhaustive:
		wanted = everything
	case slices.ContainsFunc(program.Claims, func(c syntax.Claim) bool { return c.Property == syntax.Deterministic }):
		wanted = determinism
	}
	code := bytecode.Compile(program)
	return &checker{budget: b, options: options, program: program, code: code, graph: vm.NewGraph(code, b.maxBytes), found: newFindings(wanted)}
}

// singleRunHeadStart is the work that the single run gets before the search. A
// longer run goes on afterwards, so that an endless one does not starve the search.
const singleRunHeadStart = 1 << 16

func (c *checker) decide() *Report {
	single := newRunner(newDriver(c.budget, c.graph, vm.Collect), Fair, 0)
	single.record = true
	single.allow(singleRunHeadStart)
	report := &Report{SingleRun: single.finish()}
	singleObserver := newObserver(single.driver, c.found)
	singleObserver.observe()
	if c.anyMeans && (single.stopped == stoppedByWork || report.SingleRun == ReachedValue && single.steps >= longRun) {
		if raceFree := c.decideRaceFree(); raceFree != nil {
			return raceFree
		}
	}

	s := c.search()
	if report.Stopped = s.limit(); report.Stopped == reachedGoal {
		report.Stopped = ""
	} else {
		report.Complete = report.Stopped == ""
	}
	lost := s.isLost()
	report.Explored, report.PeakBytes = s.explored, s.peakBytes
	if c.options.Reduction != DPOR {
		report.CollisionChance = hashing.CollisionChance(s.explored.States)
	}
	if single.stopped == stoppedByWork && (report.Stopped == "" || report.Stopped == StoppedByCycle) {
		single.allow(16 * (singleRunHeadStart + c.graph.Work()))
		report.SingleRun = single.finish()
		singleObserver.observe()
	}
	if report.Stopped == StoppedByMemory {
		c.graph = c.graph.Emptied()
		if lost {
			hunt(c.budget, c.graph, c.found, math.MaxInt64/2)
		}
	}
	c.judge(report)
	return report
}

func (c *checker) search() *search {
	garbage := vm.Collect
	if c.options.Reduction == DPOR {
		garbage = vm.Keep
	}
	s := newSearch(newDriver(c.budget, c.graph, garbage), c.found)
	s.prober, s.onProgress = newProber(), c.options.OnProgress
	if c.onStep != nil {
		s.onStep = func() { c.onStep(s.driver) }
	}
	if s.begin() {
		c.reduce(s)
	}
	s.bytes()
	if s.stopped == StoppedByCycle {
		if s.prober.probe(s, firstProbeAt); c.found.reached.Load() {
			s.stopped = reachedGoal
		}
	}
	return s
}

func (c *checker) reduce(s *search) {
	switch c.options.Reduction {
	case DPOR:
		searchStateless(s, c.code, c.options.Workers)
	case Hash:
		searchHashed(s)
	case None:
		searchAll(s)
	default:
		r := newStateful(s)
		if c.anyMeans && c.options.Workers > 1 {
			s.rival = &rival{code: c.code, workers: c.options.Workers - 1}
			defer s.rival.finish(s)
		}
		if r.run(); s.limit() == "" && c.found.hasBad.Load() {
			if futures := r.futures(); s.stopped == "" {
				c.futures = futures
			}
			s.stopped = "" // the search itself was complete
		}
	}
}

func (c *checker) judge(report *Report) {
	found := c.found
	report.Safe = witnessed(found.hasBad.Load(), report.Complete).Not()
	report.Terminates = witnessed(len(found.results) > 0, report.Complete)
	report.SISafe = report.Safe.Or(report.Terminates.Not())
	report.Deterministic = witnessed(len(found.results) > 1, report.Complete).Not()
	// How many results workers see before they stop is a matter of timing.
	if c.options.Reduction == DPOR && found.goal == verdicts && found.reached.Load() && !report.Complete {
		report.Deterministic = Unknown
	}
	if report.Complete {
		if report.Results = found.keys(); len(report.Results) == 1 {
			report.Value = found.witnesses[0].result.String()
		}
	}
}
