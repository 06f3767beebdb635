package explore

import "math"

// searches holds the method that covers every schedule, for each reduction.
var searches = map[Reduction]method{DPORHash: searchStateful, DPOR: searchStateless, Hash: searchHashed, None: searchAll}

// tryMethods is the order in which the methods are tried. Any of them may add a bad
// schedule or a result to the findings. Only a complete one shows that there are no others.
func tryMethods(b budget, p *problem, options Options) (c conclusion, single Outcome) {
	p.workers, p.onProgress = options.Workers, options.OnProgress

	// The single run shows one schedule. It gets only a head start, since it may never end.
	first := startSingleRun(b, p)

	// Beside the search, random schedules can only add witnesses. A rival on the
	// spare workers can only show the program safe.
	p.sidelines = []sideline{newProber(b)}
	isDefault := options.Reduction == DPORHash && !p.found.keepsAll
	if isDefault && options.Workers > 1 {
		p.sidelines = append(p.sidelines, newRival(p.code, options.Workers-1))
	}
	search := func(b budget) bool {
		c = searches[options.Reduction](b, p)
		return c.stopped == ""
	}

	// A long program may be settled by one run that has no race. That takes turns
	// with the search, which can decide every program.
	var quick conclusion
	shortcut := func(b budget) bool {
		quick = decideRaceFree(b, p)
		return quick.complete
	}
	if !isDefault || !first.isLong() {
		search(b)
	} else if alongside(b, shortcut, search) {
		return quick, ReachedValue
	}

	// The single run may go on, in proportion to the search.
	if c.stopped == "" || c.stopped == StoppedByCycle {
		first.goOn()
	}

	// A search that filled the memory by following one task leaves the short schedules to try.
	if c.stopped == StoppedByMemory {
		p.graph = p.graph.Emptied()
		if c.lost {
			hunt(b, p.graph, p.found, math.MaxInt64/2)
		}
	}
	return c, first.outcome
}
