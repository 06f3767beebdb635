package explore

import (
	"context"
	"slices"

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
	l := newChecker(newBudget(ctx, options.Limits), left, options)
	l.found.maxWitnesses = maxChainWitnesses
	report := &ChainReport{Left: l.decide()}
	r := newChecker(newBudget(ctx, options.Limits), right, options)
	r.found.maxWitnesses = maxChainWitnesses
	if report.Right = r.decide(); report.Right.Safe == No {
		if err := r.addSchedules(report.Right); err != nil {
			return nil, err
		}
	}
	report.Holds = report.Left.Terminates.Not().Or(report.Right.Safe)

	leftHasMore, rightHasMore := l.hasMoreThan(r, report.Right), r.hasMoreThan(l, report.Left)
	report.SameResults = witnessed(leftHasMore || rightHasMore, report.Left.Complete && report.Right.Complete).Not()
	if report.Left.Terminates == No || report.Right.Terminates == No {
		report.SameResults = Yes
	}
	if report.LeftGood, err = l.witness(nil); err == nil && leftHasMore {
		report.OnlyLeft, err = l.witness(r.found.results)
	}
	if err == nil && rightHasMore {
		report.OnlyRight, err = r.witness(l.found.results)
	}
	return report, err
}

const maxChainWitnesses = 1 << 12

// hasMoreThan reports whether c has a result that another search, which has
// results, has ruled out.
func (c *checker) hasMoreThan(other *checker, its *Report) bool {
	return its.Complete && its.Terminates == Yes && slices.ContainsFunc(c.found.keys(), func(key syntax.ResultKey) bool {
		_, shared := other.found.results[key]
		return !shared
	})
}

// witness is a good schedule whose result is not among some, or nil.
func (c *checker) witness(excluded map[syntax.ResultKey]struct{}) (*Witness, error) {
	for _, w := range c.found.witnesses {
		if _, shared := excluded[w.result.Key()]; shared {
			continue
		}
		schedule, err := c.schedule(w.tasks)
		if err != nil {
			return nil, err
		}
		return &Witness{*schedule, w.result.String()}, nil
	}
	return nil, nil
}
