package explore

import (
	"cmp"
	"math"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/least"
	"github.com/musketlang/musket/explore/internal/probe"
	"github.com/musketlang/musket/explore/internal/single"
	"github.com/musketlang/musket/explore/internal/sparse"
	"github.com/musketlang/musket/explore/internal/stateful"
	"github.com/musketlang/musket/explore/internal/stateless"
	"github.com/musketlang/musket/explore/internal/straight"
	"github.com/musketlang/musket/explore/internal/unreduced"
)

// searches holds the method that covers every schedule, for each reduction.
var searches = map[Reduction]drive.Method{DPORHash: stateful.Search, DPOR: stateless.Search, Hash: unreduced.Hashed, None: unreduced.All}

// shortcuts can save the default search, and are tried in this order.
var shortcuts = []drive.Method{
	straight.Decide,            // complete if all parallel accesses of one run commute
	straight.ReverseFirstRace,  // only witnesses
	sparse.Search,              // complete if it has searched every real race
	straight.ReverseOtherRaces, // only witnesses
}

// tryMethods is the order in which the methods are tried. Any of them may add a bad
// schedule or a result to the findings. Only a complete one shows that there are no others.
func tryMethods(b drive.Budget, p *drive.Problem, options Options) (c drive.Conclusion, outcome Outcome) {
	p.Workers, p.OnProgress = options.Workers, options.OnProgress

	// Beside the search, random schedules can only add witnesses. A rival on the
	// spare workers can only show the program safe.
	p.Sidelines = []drive.Sideline{probe.New(b)}
	isDefault := options.Reduction == DPORHash
	if isDefault && options.Workers > 1 {
		p.Sidelines = append(p.Sidelines, stateless.NewRival(p.Code, options.Workers-1))
	}
	// Before it, the single run shows one schedule. That may never end, so it gets only a head start.
	first := single.New(b, p)
	search := func(b drive.Budget) bool {
		first.Start()
		c = searches[options.Reduction](b, p)
		return c.Stopped == ""
	}

	// The shortcuts may never end, so they take turns with the search.
	var quick drive.Conclusion
	tryShortcuts := func(b drive.Budget) bool {
		for _, shortcut := range shortcuts {
			quick = shortcut(b, p).After(quick)
			if quick.Complete || p.Found.Reached.Load() {
				quick.Stopped = ""
				return true
			}
		}
		return false
	}
	if !isDefault || !b.Tuned.Shortcuts {
		search(b)
	} else if drive.Alongside(b, tryShortcuts, search) {
		c = quick
	}
	if c.Method == OneRun {
		return c, p.Straight.Outcome
	}

	// A single run that has not ended goes on, in proportion to the search. Where that
	// would be long, or is not enough, the straight run takes its place.
	first.Start()
	isLong := p.Straight.Outcome != "" && (c.Method != "" || p.Straight.IsLarge)
	if !isLong && (c.Stopped == "" || c.Stopped == StoppedByCycle) {
		first.GoOn()
	}
	if first.Outcome == HitLimit {
		first.Outcome = cmp.Or(p.Straight.Outcome, HitLimit)
	}

	// A search that filled the memory by following one task leaves the short schedules to try.
	if c.Stopped == StoppedByMemory {
		p.Graph = p.Graph.Emptied()
		if c.Lost {
			least.Hunt(b, p.Graph, p.Found, math.MaxInt64/2)
		}
	}
	return c, first.Outcome
}
