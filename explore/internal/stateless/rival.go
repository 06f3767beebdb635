package stateless

import (
	"context"
	"sync/atomic"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// rival runs DPOR on the spare workers, beside a long stateful search. Where few
// states merge it finishes first. It shares nothing, and counts only if it shows
// the program safe, so no verdict or schedule depends on which of the two wins.
type rival struct {
	code    *bytecode.Code
	workers int
	search  *drive.Search
	won     atomic.Bool
	fault   atomic.Pointer[answer.Fault]
	cancel  context.CancelFunc
	ended   chan struct{}
}

const (
	rivalMaxBytes = 256 << 20

	stoppedByRival answer.Stop = "rival"
)

// NewRival is a sideline for one search, on so many workers of its own.
func NewRival(code *bytecode.Code, workers int) drive.Sideline {
	return &rival{code: code, workers: workers}
}

// KeepUp starts the rival once the search has proved long, and stops the search if it has won.
func (r *rival) KeepUp(main *drive.Search) {
	switch {
	case r.won.Load() || r.fault.Load() != nil:
		main.Stopped = stoppedByRival
	case r.search == nil && main.Graph.Work() > main.Tuned.RivalStart && !main.Found.HasBad.Load():
		var b drive.Budget
		b, r.cancel = main.Detached()
		b.MaxBytes = min(b.MaxBytes/8, rivalMaxBytes)
		r.search, r.ended = drive.NewSearch(drive.NewDriver(b, b.NewGraph(r.code), vm.Keep), drive.NewFindings(drive.BadSchedule)), make(chan struct{})
		go func() {
			defer close(r.ended)
			r.fault.Store(drive.Catch(r.run))
		}()
	}
}

func (r *rival) run() {
	if r.search.Begin() {
		ExploreTraces(r.search, r.code, r.workers)
	}
	r.won.Store(r.search.Limit() == "" && !r.search.Found.HasBad.Load())
}

// Finish ends the rival, and hands main its findings if main was stopped for them.
func (r *rival) Finish(main *drive.Search) {
	if r.search == nil {
		return
	}
	r.cancel()
	<-r.ended
	if fault := r.fault.Load(); fault != nil {
		panic(fault)
	}
	if main.Stopped == stoppedByRival {
		main.Stopped = ""
		main.Found.Absorb(r.search.Found)
		main.Explored = main.Explored.Plus(r.search.Explored)
	}
}
