// Package thresholds holds the sizes at which musket's shortcuts switch on.
//
// No answer depends on them. Most are far above what a small program reaches, so
// the comparison with the reference semantics also runs with them [Lowered]. They
// travel in a context, since they are for tests and not for tuning.
package thresholds

import "context"

// Set is a value for each threshold. Work is counted as by vm.Graph.Work.
type Set struct {
	// CallsPerPause is the calls after which a silent computation is paused.
	CallsPerPause int64
	// WorkPerSlice is the silent work after which a machine is left unsettled.
	WorkPerSlice int64
	// CheapCollection is the cost up to which garbage is collected at every chance.
	CheapCollection uint32
	// CostPerChance spaces out dearer collections: one for each chance in so much cost.
	CostPerChance uint32
	// WorkPerPoll is the work between two looks at the budget.
	WorkPerPoll int64

	// InlineCells is how many contended cells, at most 64, need no bitset.
	InlineCells uint32
	// DistinctCells is how many contended cells are told apart.
	DistinctCells uint32
	// Writers is the number of writers from which a cell counts as contended.
	Writers int
	// Seeds is how many seeds of a backtrack set are compared at one state.
	Seeds int
	// ManyTasks is the number of ready tasks from which a state looks at only some of them.
	ManyTasks int
	// FinalStores is the number of last stores to one cell from which they wait to be read.
	FinalStores int
	// Stretch is the most forced moves between two states in the table.
	Stretch int

	// HeadStart is the work that the single run, and a shortcut, get before the search.
	HeadStart int64
	// LongRun is the steps from which a run's races are worth reversing.
	LongRun int64
	// A search of the races alone is tried after a long run with QuietShare times as many
	// steps as racing ones, or after any run with CommutingUpdates that commute.
	QuietShare, CommutingUpdates int64
	// LargeRun is the number of pars from which schedules are left as they were found.
	LargeRun int64
	// Shortcuts is false to leave every program to the search.
	Shortcuts bool
	// FirstProbe is the work of a search at which random schedules are first tried.
	FirstProbe int64
	// RivalStart is the work of a search at which spare workers start DPOR.
	RivalStart int64
	// ExecutionsAlone is how far DPOR gets before it starts more workers.
	ExecutionsAlone int64

	// FirstBound is the work of the minimizer at which it first looks for lower bounds.
	FirstBound int64
	// ExtraSteps is how much longer than the best known the schedules are that it tries first.
	ExtraSteps int

	// FirstJudgement is the work after which the search for hangs first judges its graph.
	FirstJudgement int64
	// Refinements is how often it expands loops that may ignore a task, before it expands all.
	Refinements int
	// LongPrefix is the number of steps shared by all schedules from which it skips them.
	LongPrefix int
	// BriefLook is its work after a safety search that was cut short.
	BriefLook int64
	// ShortHang is the work spent on finding a shorter hang.
	ShortHang int64

	// OnPoll, if set, is told at each look at the budget how much work was done
	// since the last. Workers call it concurrently.
	OnPoll func(work int64)
}

// Shipped is what users get.
func Shipped() *Set {
	return &Set{
		CallsPerPause: 1 << 12, WorkPerSlice: 1 << 14, CheapCollection: 1 << 11, CostPerChance: 4, WorkPerPoll: 1 << 12,
		InlineCells: 64, DistinctCells: 1 << 14, Writers: 16, Seeds: 32, ManyTasks: 16, FinalStores: 4, Stretch: 64,
		HeadStart: 1 << 16, LongRun: 1000, QuietShare: 8, CommutingUpdates: 4, LargeRun: 50_000, Shortcuts: true,
		FirstProbe: 1 << 17, RivalStart: 1 << 19, ExecutionsAlone: 64,
		FirstBound: 1 << 15, ExtraSteps: 1 << 8,
		FirstJudgement: 1 << 16, Refinements: 8, LongPrefix: 1 << 10, BriefLook: 1 << 18, ShortHang: 1 << 21,
	}
}

// Lowered lets a program of a few steps reach every shortcut.
func Lowered() *Set {
	return &Set{
		CallsPerPause: 4, WorkPerSlice: 8, CheapCollection: 4, CostPerChance: 16, WorkPerPoll: 16,
		InlineCells: 1, DistinctCells: 3, Writers: 1, Seeds: 2, ManyTasks: 3, FinalStores: 2, Stretch: 2,
		HeadStart: 4, LongRun: 0, QuietShare: 0, CommutingUpdates: 0, LargeRun: 50_000, Shortcuts: true,
		FirstProbe: 512, RivalStart: 64, ExecutionsAlone: 1,
		FirstBound: 0, ExtraSteps: 0,
		FirstJudgement: 16, Refinements: 2, LongPrefix: 2, BriefLook: 32, ShortHang: 64,
	}
}

type key struct{}

// With returns a context under which package explore uses set.
func With(ctx context.Context, set *Set) context.Context { return context.WithValue(ctx, key{}, set) }

// From is the set that a context carries, or else the shipped one.
func From(ctx context.Context) *Set {
	if set, ok := ctx.Value(key{}).(*Set); ok {
		return set
	}
	return Shipped()
}
