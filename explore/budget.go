package explore

import (
	"context"
	"errors"
	"time"

	"github.com/musketlang/musket/semantics/vm"
)

// budget is the time and memory that one job may use.
type budget struct {
	ctx      context.Context
	deadline time.Time // zero for none
	maxBytes int64
}

func newBudget(ctx context.Context, limits Limits) budget {
	b := budget{ctx: ctx, maxBytes: vm.MaxBytes}
	if limits.Timeout > 0 {
		b.deadline = time.Now().Add(limits.Timeout)
	}
	if limits.MaxMemory > 0 {
		// A table that doubles is held twice for a moment, and then as garbage.
		b.maxBytes = min(b.maxBytes, limits.MaxMemory/2)
	}
	return b
}

// exceeded names the limit that has been reached, if any.
func (b budget) exceeded(bytes int64) Stop {
	switch err := b.ctx.Err(); {
	case errors.Is(err, context.Canceled):
		return StoppedByInterrupt
	case err != nil, !b.deadline.IsZero() && time.Now().After(b.deadline):
		return StoppedByTimeout
	case bytes > b.maxBytes:
		return StoppedByMemory
	}
	return ""
}

// atLeast returns b with no less than some time left.
func (b budget) atLeast(left time.Duration) budget {
	if later := time.Now().Add(left); !b.deadline.IsZero() && later.After(b.deadline) {
		b.deadline = later
	}
	return b
}

// share returns b with one part in so many of the time that is left.
func (b budget) share(parts int) budget {
	if !b.deadline.IsZero() {
		b.deadline = time.Now().Add(time.Until(b.deadline) / time.Duration(parts))
	}
	return b
}

// allBut returns b less one part in so many of the time that is left.
func (b budget) allBut(parts int) budget {
	if !b.deadline.IsZero() {
		b.deadline = b.deadline.Add(-time.Until(b.deadline) / time.Duration(parts))
	}
	return b
}
