package explore

import (
	"context"
	"sync/atomic"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// rival runs DPOR on the spare workers, beside a long stateful search. Where few
// states merge it finishes first. It shares nothing, and counts only if it shows
// the program safe, so no verdict or schedule depends on which of the two wins.
type rival struct {
	code    *bytecode.Code
	workers int
	search  *search
	won     atomic.Bool
	fault   atomic.Pointer[Fault]
	cancel  context.CancelFunc
	ended   chan struct{}
}

const (
	rivalMaxBytes = 256 << 20

	stoppedByRival Stop = "rival"
)

// newRival is a sideline for one search, on so many workers of its own.
func newRival(code *bytecode.Code, workers int) sideline { return &rival{code: code, workers: workers} }

// keepUp starts the rival once the search has proved long, and stops the search if it has won.
func (r *rival) keepUp(main *search) {
	switch {
	case r.won.Load() || r.fault.Load() != nil:
		main.stopped = stoppedByRival
	case r.search == nil && main.graph.Work() > main.tuned.RivalStart && !main.found.hasBad.Load():
		var b budget
		b, r.cancel = main.detached()
		b.maxBytes = min(b.maxBytes/8, rivalMaxBytes)
		r.search, r.ended = newSearch(newDriver(b, b.newGraph(r.code), vm.Keep), newFindings(badSchedule)), make(chan struct{})
		go func() {
			defer close(r.ended)
			r.fault.Store(catch(r.run))
		}()
	}
}

func (r *rival) run() {
	if r.search.begin() {
		exploreTraces(r.search, r.code, r.workers)
	}
	r.won.Store(r.search.limit() == "" && !r.search.found.hasBad.Load())
}

// finish ends the rival, and hands main its findings if main was stopped for them.
func (r *rival) finish(main *search) {
	if r.search == nil {
		return
	}
	r.cancel()
	<-r.ended
	if fault := r.fault.Load(); fault != nil {
		panic(fault)
	}
	if main.stopped == stoppedByRival {
		main.stopped = ""
		main.found.absorb(r.search.found)
		addExplored(&main.explored, r.search.explored)
	}
}
