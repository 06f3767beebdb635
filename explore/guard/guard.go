// Package guard keeps a panic, or work that does not end, from taking with it
// what is already known.
package guard

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// ErrFault is the cause of every error that a panic was turned into.
var ErrFault = errors.New("a fault in musket itself, not in its input")

// Grace is how long one phase may go on after a timeout or an interrupt. Two such
// phases, after the search has wound up, still end within a second.
const Grace = 150 * time.Millisecond

// Catch turns a panic into an error. It must be deferred.
func Catch(err *error) {
	if failure := recover(); failure != nil {
		*err = fmt.Errorf("%w: %v", ErrFault, failure)
	}
}

// Caught is work that returns its panic as an error, as a goroutine must.
func Caught(work func() error) func() error {
	return func() (err error) {
		defer Catch(&err)
		return work()
	}
}

// IsStop reports whether err is a timeout or an interrupt.
func IsStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// Within ends ctx at timeout after start. Zero is no limit.
func Within(ctx context.Context, start time.Time, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, start.Add(timeout))
}

// Extend returns a context that ends Grace after ctx does, or after this call
// if ctx has ended already.
func Extend(ctx context.Context) (context.Context, context.CancelFunc) {
	extended, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(Grace, cancel) })
	return extended, func() {
		stop()
		cancel()
	}
}

// Await returns the result of work, or its panic as an error, or ctx's error if
// work outlasts ctx by Grace. Then work's own context ends and it is left behind,
// so it must change nothing that the caller goes on to use.
func Await[T any](ctx context.Context, work func(context.Context) (T, error)) (T, error) {
	extended, cancel := Extend(ctx)
	defer cancel()
	var result, none T
	done := make(chan error, 1)
	go func() {
		done <- Caught(func() (err error) {
			result, err = work(extended)
			return err
		})()
	}()
	select {
	case err := <-done:
		if extended.Err() == nil {
			return result, err
		}
	case <-extended.Done():
	}
	return none, ctx.Err()
}
