// Package campaign runs one experiment on many generated programs. It counts
// them by kind, so that a pass on programs that show nothing can be seen, and it
// cuts the first that fails down to a small one that still fails.
package campaign

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/musketlang/musket/corpus/internal/compare"
	"github.com/musketlang/musket/corpus/internal/generate"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

// Campaign is an experiment on Count generated programs.
type Campaign struct {
	Seed    uint64
	Count   int
	Workers int
	// OnProgress is told how many programs are done. It is not called concurrently.
	OnProgress func(done int)
}

// Tally counts the programs of a campaign by what was found of them.
type Tally map[string]int

// Failure is a program on which an experiment failed, cut down to a small one.
type Failure struct {
	Index  int
	Source string
	Cause  error
}

func (f *Failure) Error() string {
	return fmt.Sprintf("program %d: %v\n\ncut down, it is:\n\n%s", f.Index, f.Cause, f.Source)
}

func (f *Failure) Unwrap() error { return f.Cause }

// experiment tries a program, and returns what to count it under.
type experiment func(context.Context, *syntax.Program) (map[string]bool, error)

// CompareAll runs compare.WithReference on programs from generate.Program. It stops at the first
// disagreement, which is a *Failure.
func (c Campaign) CompareAll(ctx context.Context) (Tally, error) {
	return c.run(ctx, generate.Program, compareOne)
}

// CompareLooping is CompareAll on programs from generate.Looping.
func (c Campaign) CompareLooping(ctx context.Context) (Tally, error) {
	return c.run(ctx, generate.Looping, compareOne)
}

// CompareAlike is CompareAll on programs from generate.Alike.
func (c Campaign) CompareAlike(ctx context.Context) (Tally, error) {
	return c.run(ctx, generate.Alike, compareOne)
}

func compareOne(ctx context.Context, program *syntax.Program) (map[string]bool, error) {
	facts, err := compare.WithReference(ctx, program)
	if errors.Is(err, reference.ErrTooLarge) {
		return map[string]bool{"too large for the reference": true}, nil
	}
	if err != nil {
		return nil, err
	}
	return compare.Labels(ctx, program, facts), nil
}

func (c Campaign) run(ctx context.Context, sourceOf func(uint64, int) string, try experiment) (Tally, error) {
	var next atomic.Int64
	var mutex sync.Mutex
	tally, done := Tally{}, 0
	group, running := errgroup.WithContext(ctx)
	for range max(c.Workers, 1) {
		group.Go(guard.Caught(func() error {
			for index := int(next.Add(1) - 1); index < c.Count && running.Err() == nil; index = int(next.Add(1) - 1) {
				found, err := tryOrShrink(ctx, index, sourceOf(c.Seed, index), try)
				if err != nil {
					return err
				}
				mutex.Lock()
				for label, applies := range found {
					if applies {
						tally[label]++
					}
				}
				done++
				if c.OnProgress != nil {
					c.OnProgress(done)
				}
				mutex.Unlock()
			}
			return ctx.Err()
		}))
	}
	err := group.Wait()
	return tally, err
}

func tryOrShrink(ctx context.Context, index int, source string, try experiment) (map[string]bool, error) {
	program, err := syntax.Parse(fmt.Sprintf("generated-%d.mkt", index), source)
	if err != nil {
		return nil, &Failure{index, source, err}
	}
	found, cause := try(ctx, program)
	if cause == nil || ctx.Err() != nil {
		return found, ctx.Err()
	}
	source = Shrink(program, func(smaller *syntax.Program) bool {
		_, err := try(ctx, smaller)
		if err == nil || ctx.Err() != nil {
			return false
		}
		cause = err
		return true
	})
	return nil, &Failure{index, source, cause}
}
