package explore

import (
	"math"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/least"
	"github.com/musketlang/musket/explore/internal/probe"
	"github.com/musketlang/musket/explore/internal/single"
	"github.com/musketlang/musket/explore/internal/stateful"
	"github.com/musketlang/musket/explore/internal/stateless"
	"github.com/musketlang/musket/explore/internal/straight"
	"github.com/musketlang/musket/explore/internal/unreduced"
)

// searches holds the method that covers every schedule, for each reduction.
var searches = map[Reduction]drive.Method{DPORHash: stateful.Search, DPOR: stateless.Search, Hash: unreduced.Hashed, None: unreduced.All}

// tryMethods is the order in which the methods are tried. Any of them may add a bad
// schedule or a result to the findings. Only a complete one shows that there are no others.
func tryMethods(b drive.Budget, p *drive.Problem, options Options) (c drive.Conclusion, outcome Outcome) {
	p.Workers, p.OnProgress = options.Workers, options.OnProgress

	// The single run shows one schedule. It gets only a head start, since it may never end.
	first := single.Start(b, p)

	// Beside the search, random schedules can only add witnesses. A rival on the
	// spare workers can only show the program safe.
	p.Sidelines = []drive.Sideline{probe.New(b)}
	isDefault := options.Reduction == DPORHash && !p.Found.KeepsAll
	if isDefault && options.Workers > 1 {
		p.Sidelines = append(p.Sidelines, stateless.NewRival(p.Code, options.Workers-1))
	}
	search := func(b drive.Budget) bool {
		c = searches[options.Reduction](b, p)
		return c.Stopped == ""
	}

	// A long program may be settled by one run that has no race. That takes turns
	// with the search, which can decide every program.
	var quick drive.Conclusion
	shortcut := func(b drive.Budget) bool {
		quick = straight.Decide(b, p)
		return quick.Complete
	}
	if !isDefault || !first.IsLong() {
		search(b)
	} else if drive.Alongside(b, shortcut, search) {
		return quick, ReachedValue
	}

	// The single run may go on, in proportion to the search.
	if c.Stopped == "" || c.Stopped == StoppedByCycle {
		first.GoOn()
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
