package explore

import (
	"cmp"
	"context"
	"time"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/syntax"
)

// ChainReport is what Chain found.
type ChainReport struct {
	// Holds is the paper's Theorem 5.1: if Left has a good schedule, Right is safe.
	Holds Verdict
	// SameResults is No if both have results, and one has a result that the other lacks.
	SameResults Verdict
	Left, Right *Report
	// LeftGood is a good schedule of Left. With Right.Bad it refutes Holds.
	LeftGood *Witness
	// OnlyLeft and OnlyRight give a result that the other program cannot.
	OnlyLeft, OnlyRight *Witness
	// Stopped is the limit that a search met, or "".
	Stopped Stop
	// Inputs is set if either file has inputs. Holds and SameResults are then about all choices.
	// The reports and witnesses are of Inputs.Input, or if that is nil of all choices together.
	Inputs *Coverage
}

func (r *ChainReport) stop() Stop { return cmp.Or(r.Left.Stopped, r.Right.Stopped) }

// Witness is a good schedule and its result, in source syntax.
type Witness struct {
	Schedule
	Value string
}

// Chain decides by search the conclusion of a chained triple of two programs.
// Each has its own Limits. Inputs with one name get the same value in both. It fails only on
// invalid options, and on inputs as syntax.JointChoices does.
func Chain(ctx context.Context, left, right *syntax.Program, options Options) (*ChainReport, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	options.Exhaustive = true
	options.MaxMemory /= 2
	if left.HasInputs() || right.HasInputs() {
		return chainChoices(ctx, left, right, options)
	}
	l := newChecker(drive.NewBudget(ctx, options.Limits), left, options)
	l.decideAll(false)
	l.addCause()
	r := newChecker(drive.NewBudget(ctx, options.Limits), right, options)
	r.decideAll(l.report.Terminates == Yes)
	report := compare(l, r, true)
	r.addCause()
	return report, nil
}

func compare(l, r *checker, wantsSchedules bool) *ChainReport {
	if r.report.Safe == No && wantsSchedules {
		r.addSchedules()
	}
	report := &ChainReport{Left: l.report, Right: r.report, Holds: l.report.Terminates.Not().Or(r.report.Safe)}
	report.LeftGood, report.OnlyLeft, report.OnlyRight = l.resultOutside(drive.Seen{}), l.resultRuledOutBy(r), r.resultRuledOutBy(l)
	report.SameResults = witnessed(report.OnlyLeft != nil || report.OnlyRight != nil, l.report.Complete && r.report.Complete).Not()
	if l.report.Terminates == No || r.report.Terminates == No {
		report.SameResults = Yes
	}
	report.Stopped = report.stop()
	return report
}

// decideAll keeps a schedule for each result, since any may be the one that differs.
// A program that is allowed to fail does not tell when it does.
func (c *checker) decideAll(mustBeSafe bool) {
	if !mustBeSafe {
		c.found.OnBad = nil
	}
	started := time.Now()
	c.found.KeepsAll = true
	c.decide()
	c.report.Elapsed = time.Since(started)
}

// resultRuledOutBy is a result of c that a complete search, which has results, lacks.
func (c *checker) resultRuledOutBy(other *checker) *Witness {
	if !other.report.Complete || other.report.Terminates != Yes {
		return nil
	}
	return c.resultOutside(other.seen)
}

// resultOutside is a good schedule whose result is not among some, or nil.
func (c *checker) resultOutside(excluded drive.Seen) *Witness {
	for _, w := range c.seen.Good {
		if !excluded.Has(w.Key) {
			return &Witness{*w.Schedule(), w.Value}
		}
	}
	return nil
}
