package explore

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/thresholds"
	"github.com/musketlang/musket/semantics/vm"
)

// budget is the time and memory that one job may use.
type budget struct {
	ctx      context.Context
	deadline time.Time // zero for none
	maxBytes int64
	tuned    *thresholds.Set
	// grace is how long the budget outlasts its deadline, and the end of ctx.
	grace time.Duration
	// noticed is when the job first saw that ctx had ended.
	noticed *atomic.Pointer[time.Time]
	// turns, if set, may pause the job at a poll, or end it. See alongside.
	turns func(work, bytes int64) Stop
}

// newBudget starts the clock.
func newBudget(ctx context.Context, limits Limits) budget {
	b := budget{ctx: ctx, maxBytes: vm.MaxBytes, tuned: thresholds.From(ctx), noticed: new(atomic.Pointer[time.Time])}
	if limits.Timeout > 0 {
		b.deadline = time.Now().Add(limits.Timeout)
	}
	if limits.MaxMemory > 0 {
		// A table that doubles is held twice for a moment, and then as garbage.
		b.maxBytes = min(b.maxBytes, limits.MaxMemory/2)
	}
	return b
}

// newGraph prepares code to run within b.
func (b budget) newGraph(code *bytecode.Code) *vm.Graph {
	return vm.NewTunedGraph(code, b.maxBytes, b.tuned)
}

// spend is told the work since its last call and the memory in use. It names the
// limit that has been reached, if any.
func (b budget) spend(work, bytes int64) Stop {
	if b.tuned.OnPoll != nil {
		b.tuned.OnPoll(work)
	}
	if b.turns != nil {
		if stop := b.turns(work, bytes); stop != "" {
			return stop
		}
	}
	if stop := b.expired(); stop != "" || bytes <= b.maxBytes {
		return stop
	}
	return StoppedByMemory
}

func (b budget) expired() Stop {
	switch err := b.ctx.Err(); {
	case !b.deadline.IsZero() && time.Since(b.deadline) > b.grace:
		return StoppedByTimeout
	case err == nil || b.sinceCancelled() < b.grace:
		return ""
	case errors.Is(err, context.Canceled):
		return StoppedByInterrupt
	default:
		return StoppedByTimeout
	}
}

func (b budget) sinceCancelled() time.Duration {
	b.noticed.CompareAndSwap(nil, new(time.Now()))
	return time.Since(*b.noticed.Load())
}

// withGrace returns b for work that is worth a little more time after the end.
func (b budget) withGrace(grace time.Duration) budget {
	b.grace = grace
	return b
}

// share returns b with one part in so many of the time that is left.
func (b budget) share(parts int) budget {
	if !b.deadline.IsZero() {
		b.deadline = b.deadline.Add(-max(time.Until(b.deadline), 0) / time.Duration(parts) * time.Duration(parts-1))
	}
	return b
}

// allBut returns b less one part in so many of the time that is left.
func (b budget) allBut(parts int) budget {
	if !b.deadline.IsZero() {
		b.deadline = b.deadline.Add(-max(time.Until(b.deadline), 0) / time.Duration(parts))
	}
	return b
}

// detached returns b for another goroutine, with a way to end it early.
func (b budget) detached() (budget, context.CancelFunc) {
	var cancel context.CancelFunc
	b.ctx, cancel = context.WithCancel(b.ctx)
	b.turns, b.noticed = nil, new(atomic.Pointer[time.Time])
	return b, cancel
}
