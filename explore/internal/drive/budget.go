package drive

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/thresholds"
	"github.com/musketlang/musket/semantics/vm"
)

// Budget is the time and memory that one job may use.
type Budget struct {
	ctx      context.Context
	deadline time.Time // zero for none
	MaxBytes int64
	Tuned    *thresholds.Set
	// grace is how long the budget outlasts its deadline, and the end of ctx.
	grace time.Duration
	// noticed is when the job first saw that ctx had ended.
	noticed *atomic.Pointer[time.Time]
	// turns, if set, may pause the job at a poll, or end it. See alongside.
	turns func(work, bytes int64) answer.Stop
}

// NewBudget starts the clock.
func NewBudget(ctx context.Context, limits answer.Limits) Budget {
	b := Budget{ctx: ctx, MaxBytes: vm.MaxBytes, Tuned: thresholds.From(ctx), noticed: new(atomic.Pointer[time.Time])}
	if limits.Timeout > 0 {
		b.deadline = time.Now().Add(limits.Timeout)
	}
	if limits.MaxMemory > 0 {
		// A table that doubles is held twice for a moment, and then as garbage.
		b.MaxBytes = min(b.MaxBytes, limits.MaxMemory/2)
	}
	return b
}

// NewGraph prepares code to run within b.
func (b Budget) NewGraph(code *bytecode.Code) *vm.Graph {
	return vm.NewTunedGraph(code, b.MaxBytes, b.Tuned)
}

// Spend is told the work since its last call and the memory in use. It names the
// limit that has been reached, if any.
func (b Budget) Spend(work, bytes int64) answer.Stop {
	if b.Tuned.OnPoll != nil {
		b.Tuned.OnPoll(work)
	}
	if b.turns != nil {
		if stop := b.turns(work, bytes); stop != "" {
			return stop
		}
	}
	if stop := b.Expired(); stop != "" || bytes <= b.MaxBytes {
		return stop
	}
	return answer.StoppedByMemory
}

// Expired names the timeout or the interrupt, if either has come.
func (b Budget) Expired() answer.Stop {
	switch err := b.ctx.Err(); {
	case !b.deadline.IsZero() && time.Since(b.deadline) > b.grace:
		return answer.StoppedByTimeout
	case err == nil || b.sinceCancelled() < b.grace:
		return ""
	case errors.Is(err, context.Canceled):
		return answer.StoppedByInterrupt
	default:
		return answer.StoppedByTimeout
	}
}

func (b Budget) sinceCancelled() time.Duration {
	b.noticed.CompareAndSwap(nil, new(time.Now()))
	return time.Since(*b.noticed.Load())
}

// WithGrace returns b for work that is worth a little more time after the end.
func (b Budget) WithGrace(grace time.Duration) Budget {
	b.grace = grace
	return b
}

// Share returns b with one part in so many of the time that is left.
func (b Budget) Share(parts int) Budget {
	if !b.deadline.IsZero() {
		b.deadline = b.deadline.Add(-max(time.Until(b.deadline), 0) / time.Duration(parts) * time.Duration(parts-1))
	}
	return b
}

// AllBut returns b less one part in so many of the time that is left.
func (b Budget) AllBut(parts int) Budget {
	if !b.deadline.IsZero() {
		b.deadline = b.deadline.Add(-max(time.Until(b.deadline), 0) / time.Duration(parts))
	}
	return b
}

// Detached returns b for another goroutine, with a way to end it early.
func (b Budget) Detached() (Budget, context.CancelFunc) {
	var cancel context.CancelFunc
	b.ctx, cancel = context.WithCancel(b.ctx)
	b.turns, b.noticed = nil, new(atomic.Pointer[time.Time])
	return b, cancel
}
