package explore

import (
	"context"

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
}

// Witness is a good schedule and its result, in source syntax.
type Witness struct {
	Schedule
	Value string
}

// Chain decides by search the conclusion of a chained triple of two programs.
// Each has its own Limits. It fails only on invalid options.
func Chain(ctx context.Context, left, right *syntax.Program, options Options) (*ChainReport, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	options.Exhaustive = true
	options.MaxMemory /= 2
	quiet := options
	quiet.OnUnsafe = nil // the left program is allowed to fail
	l := decideAll(ctx, left, quiet)
	l.addCause()
	if l.report.Terminates != Yes {
		options = quiet
	}
	r := decideAll(ctx, right, options)
	if r.report.Safe == No {
		r.addSchedules()
	}
	r.addCause()
	report := &ChainReport{Left: l.report, Right: r.report, Holds: l.report.Terminates.Not().Or(r.report.Safe)}
	report.LeftGood, report.OnlyLeft, report.OnlyRight = l.resultOutside(drive.Seen{}), l.resultRuledOutBy(r), r.resultRuledOutBy(l)
	report.SameResults = witnessed(report.OnlyLeft != nil || report.OnlyRight != nil, l.report.Complete && r.report.Complete).Not()
	if l.report.Terminates == No || r.report.Terminates == No {
		report.SameResults = Yes
	}
	return report, nil
}

// decideAll keeps a schedule for each result, since any may be the one that differs.
func decideAll(ctx context.Context, program *syntax.Program, options Options) *checker {
	c := newChecker(ctx, program, options)
	c.found.KeepsAll = true
	c.decide()
	return c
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
