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
	cancel  context.CancelFunc
	ended   chan struct{}
}

const (
	rivalStartsAt = 1 << 19 // of the stateful search's work
	rivalMaxBytes = 256 << 20

	stoppedByRival Stop = "rival"
)

// keepUp is called from the polls of the stateful search.
func (r *rival) keepUp(main *search) {
	switch {
	case r.won.Load():
		main.stopped = stoppedByRival
	case r.search == nil && main.graph.Work() > rivalStartsAt && !main.found.hasBad.Load():
		b := main.budget
		b.ctx, r.cancel = context.WithCancel(b.ctx)
		b.maxBytes = min(b.maxBytes/8, rivalMaxBytes)
		r.search, r.ended = newSearch(newDriver(b, vm.NewGraph(r.code, b.maxBytes), vm.Keep), newFindings(badSchedule)), make(chan struct{})
		go func() {
			defer close(r.ended)
			if r.search.begin() {
				searchStateless(r.search, r.code, r.workers)
			}
			r.won.Store(r.search.limit() == "" && !r.search.found.hasBad.Load())
		}()
	}
}

// finish ends the rival, and hands main its findings if main was stopped for them.
func (r *rival) finish(main *search) {
	if r.search == nil {
		return
	}
	r.cancel()
	if <-r.ended; main.stopped == stoppedByRival {
		main.stopped, main.found.results, main.found.witnesses = "", r.search.found.results, r.search.found.witnesses
		main.explored.add(r.search.explored)
	}
}
