package guard_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/musketlang/musket/explore/guard"
)

// The clock in these tests is simulated.
func TestAwaitGivesWorkItsGraceAndNoMore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		takes := func(d time.Duration) (bool, error) {
			return guard.Await(ctx, func(context.Context) (bool, error) {
				time.Sleep(d)
				return true, nil
			})
		}
		if done, err := takes(guard.Grace / 2); !done || err != nil {
			t.Errorf("short work gives %v", err)
		}
		started := time.Now()
		if _, err := takes(time.Hour); !errors.Is(err, context.Canceled) || time.Since(started) != guard.Grace {
			t.Errorf("long work gives %v after %v", err, time.Since(started))
		}
		time.Sleep(time.Hour) // for the work that was left behind
	})
}
