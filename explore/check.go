// Package explore decides what holds of a MusketLang program over all of its
// schedules.
//
// [Check] is the main job: it gives the verdicts Safe, Terminates, SISafe and
// Deterministic, and those on hangs, with schedules that show each No. [Run] follows one schedule,
// [Explain] tells one step by step, [Measure] sizes the state space, and [Chain]
// compares two programs. A Yes or a No is never a guess: where a limit ends a
// search, what it had not settled is Unknown.
package explore

import (
	"cmp"
	"context"
	"time"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/hang"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// Check searches the schedules of a program. Unless options.Exhaustive is set,
// it stops once Safe, Terminates and SISafe are known, and Deterministic too if
// the program claims something of that. It then decides DeadlockFree and Live for a
// safe program, and whatever of hangs the program claims or Exhaustive asks for.
//
// A file with inputs is checked for every choice of those that are not fixed, within
// one Timeout, and the verdicts are about them all. See Report.Inputs.
//
// It fails only on invalid options, and with a *syntax.Error on inputs that have no choice
// or too many. If ctx ends, or musket itself is at fault, it reports what it knows so far.
func Check(ctx context.Context, program *syntax.Program, options Options) (*Report, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	if program.HasInputs() {
		return checkChoices(ctx, program, options)
	}
	started, c := time.Now(), newChecker(drive.NewBudget(ctx, options.Limits), program, options)
	c.check()
	c.addCause()
	c.report.Elapsed = time.Since(started)
	return c.report, nil
}

// check decides, and then works out the schedules to show.
func (c *checker) check() {
	started, options := time.Now(), c.options
	c.decide()
	if c.report.Deterministic == No {
		c.report.Difference = c.differenceAsFound()
	}
	c.report.HangsPending = c.inferHangs()
	if options.OnVerdict != nil && (c.report.Safe == No || c.report.HangsPending) {
		c.report.Elapsed = time.Since(started)
		options.OnVerdict(c.report)
	}
	if c.report.HangsPending {
		c.searchHangs()
		c.report.HangsPending = false
	}
	c.reportHangs()
	if c.isOutranked != nil && c.isOutranked(c.report) {
		return
	}
	if c.hangs.Hang != nil {
		c.shortenHang()
	}
	c.reportHangs()
	if c.report.Safe == No {
		c.addSchedules()
	}
	if c.report.Difference != nil {
		c.narrowDifference()
	}
}

// checker is one call of Check.
type checker struct {
	budget     drive.Budget
	options    Options
	program    *syntax.Program
	found      *drive.Findings
	seen       drive.Seen // once it has decided
	conclusion drive.Conclusion
	hangs      hang.Verdicts
	report     *Report
	// problem is nil once a phase has failed, since that phase may still be using it.
	problem *drive.Problem

	// These are set for one choice of a file's inputs. isOutranked says from its verdicts
	// that its schedules will not be shown.
	cache       *bytecode.Cache
	isOutranked func(*Report) bool
}

func newChecker(b drive.Budget, program *syntax.Program, options Options) *checker {
	wanted := drive.Verdicts
	switch {
	case options.Exhaustive:
		wanted = drive.Everything
	case program.Claimed(syntax.Deterministic):
		wanted = drive.Determinism
	}
	found := drive.NewFindings(wanted)
	if options.OnUnsafe != nil {
		found.OnBad = func(stuck *Stuck) { options.OnUnsafe(program.Fixed(), stuck) }
	}
	return &checker{budget: b, options: options, program: program, found: found}
}

// decide gives the report its verdicts.
func (c *checker) decide() {
	type decision struct {
		problem *drive.Problem
		drive.Conclusion
		single Outcome
	}
	d, stop, fault := drive.Guard(c.budget, func() (d decision) {
		d.problem = drive.NewProblem(c.budget, c.program, c.cache, c.found)
		d.Conclusion, d.single = tryMethods(c.budget, d.problem, c.options)
		return d
	})
	c.problem, c.conclusion, c.seen = d.problem, d.Conclusion, c.found.Snapshot()
	c.report = &Report{
		DeadlockFree: Unknown, Live: Unknown, LockFree: Unknown, SILive: Unknown,
		Complete: d.Complete, Stopped: cmp.Or(stop, d.Stopped), Fault: fault, SingleRun: cmp.Or(d.single, HitLimit),
		Explored: d.Explored, PeakBytes: d.PeakBytes, CollisionChance: d.CollisionChance,
	}
	c.report.Method = cmp.Or(d.Method, Method(c.options.Reduction))
	if c.problem != nil {
		c.report.Conflict = c.problem.Straight.Conflict
	}
	c.judge()
}

func (c *checker) judge() {
	report, results := c.report, c.seen.Results
	report.Safe = witnessed(c.seen.Bad != nil, report.Complete).Not()
	report.Terminates = witnessed(len(results) > 0, report.Complete)
	report.SISafe = report.Safe.Or(report.Terminates.Not())
	report.Deterministic = witnessed(len(results) > 1, report.Complete).Not()
	// How many results workers see before they stop is a matter of timing.
	if c.options.Reduction == DPOR && c.found.Goal == drive.Verdicts && report.SISafe == No && !report.Complete {
		report.Deterministic = Unknown
	}
	if !report.Complete {
		return
	}
	report.Results = results
	if len(results) == 1 {
		report.Value = c.seen.Good[0].Value
	}
}

// witnessed is the verdict on "some schedule is so".
func witnessed(found, complete bool) Verdict {
	switch {
	case found:
		return Yes
	case complete:
		return No
	default:
		return Unknown
	}
}
