package corpus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/syntax"
)

// Shard is the K-th of N shares of a batch, K from 1. The zero Shard is all of it.
type Shard struct {
	K int `json:"k"`
	N int `json:"n"`
}

// ParseShard reads K/N.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	k, errK := strconv.Atoi(first)
	n, errN := strconv.Atoi(second)
	if errK != nil || errN != nil || k < 1 || k > n {
		return Shard{}, fmt.Errorf("--shard %q: write K/N, with K from 1 to N", text)
	}
	return Shard{k, n}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.K, s.N) }

func (s Shard) orWhole() Shard { return Shard{max(s.K, 1), max(s.N, 1)} }

// shardOf deals the jobs out in turn, which evens out a sweep that grows.
func shardOf(index, shards int) Shard { return Shard{index%shards + 1, shards} }

// Size is the shard's share of so many jobs.
func (s Shard) Size(jobs int) int {
	s = s.orWhole()
	if jobs < s.K {
		return 0
	}
	return (jobs-s.K)/s.N + 1
}

// Batch checks many programs, each within its own limits.
type Batch struct {
	Inputs *Inputs
	// Options are for each program, but MaxMemory and Workers for all together.
	Options explore.Options
	Shard   Shard
	Journal *Journal // or nil
	// OnUnsafe, if set, hears from any goroutine of a slow job that is known to fail. Its program
	// has the inputs that fail.
	OnUnsafe func(Job, *explore.Stuck)
}

// Result is a finished job.
type Result struct {
	Job
	Record Record
	// Report is nil if an error kept the job from a verdict, or it was Resumed from the journal.
	Report  *explore.Report
	Resumed bool
}

// lookahead is how many results may wait for an earlier, slower one.
const lookahead = 1024

// Run checks the shard's jobs, and passes their results to emit in order. If ctx
// ends, the jobs under way come out as unknown and the rest not at all.
func (b Batch) Run(ctx context.Context, emit func(Result) error) error {
	shard := b.Shard.orWhole()
	if b.Journal != nil {
		if err := b.Journal.begin(ctx, b, shard); err != nil && !guard.IsStop(err) {
			return err
		}
	}
	workers := max(min(b.Options.Workers, shard.Size(b.Inputs.Len())), 1)
	defer runtime.KeepAlive(storage.Ballast(shard.Size(b.Inputs.Len()), b.Options.MaxMemory))
	pool := pool{b, semaphore.NewWeighted(int64(workers)), int64(workers)}
	group, ctx := errgroup.WithContext(ctx)
	inOrder := make(chan chan Result, lookahead)
	start := func(work func() error) { group.Go(guard.Caught(work)) }
	start(func() error {
		defer close(inOrder)
		for job := range b.Inputs.JobsUntil(ctx) {
			if shardOf(job.Index, shard.N) != shard {
				continue
			}
			if pool.slots.Acquire(ctx, 1) != nil {
				break
			}
			done := make(chan Result, 1)
			start(func() error {
				defer close(done)
				result, err := pool.finish(ctx, job)
				if err == nil {
					done <- result
				}
				return err
			})
			inOrder <- done
		}
		return nil
	})
	start(func() error {
		defer func() { go drain(inOrder) }()
		for done := range inOrder {
			if result, ok := <-done; ok {
				if err := emit(result); err != nil {
					return err
				}
			}
		}
		return nil
	})
	return group.Wait()
}

func drain(inOrder <-chan chan Result) {
	for done := range inOrder {
		<-done
	}
}

// pool gives each running job a slot, and with it a share of the memory.
type pool struct {
	Batch
	slots   *semaphore.Weighted
	workers int64
}

// finish does a job for which a slot has been acquired.
func (p pool) finish(ctx context.Context, job Job) (result Result, err error) {
	result = Result{Job: job, Record: Record{Header: job.Header()}}
	if isUndecided(job.Err) {
		result.Record = undecidedRecord(job, job.Err)
	}
	if p.Journal != nil && job.Err == nil {
		var recalled *Record
		recalled, err = p.Journal.recall(job, p.Options)
		if recalled != nil {
			result.Record.Coverage, result.Record.Answer, result.Resumed = recalled.Coverage, recalled.Answer, true
		}
	}
	if job.Err != nil || result.Resumed || err != nil {
		p.slots.Release(1)
	} else {
		result = p.check(ctx, job)
	}
	if p.Journal != nil && err == nil && ctx.Err() == nil {
		err = p.Journal.add(result, p.Options)
	}
	return result, err
}

// check tries a program in its share of the memory, and then if need be alone in
// all of it, so that no verdict depends on the number of workers.
func (p pool) check(ctx context.Context, job Job) Result {
	options := p.Options
	if p.OnUnsafe != nil {
		defer TellEarly(&options, func(choice syntax.Choice, stuck *explore.Stuck) {
			failing := job
			failing.Program = job.Program.For(choice)
			p.OnUnsafe(failing, stuck)
		})()
	}
	if job.Program.HasInputs() && (p.workers == 1 || hasManyChoices(job)) {
		p.slots.Release(1)
		if p.slots.Acquire(ctx, p.workers) == nil {
			defer p.slots.Release(p.workers)
		}
		return checkJob(ctx, job, options)
	}
	if p.Inputs.Len() > 1 && options.Reduction != explore.DPOR {
		options.Workers = 1 // a rival's timing would show in the counts
	}
	whole := options
	if p.workers > 1 {
		options.MaxMemory, options.Workers = options.MaxMemory/p.workers, 1
	}
	result := checkJob(ctx, job, options)
	p.slots.Release(1)
	if p.workers > 1 && result.Report != nil && result.Report.NeedsMemory() && p.slots.Acquire(ctx, p.workers) == nil {
		defer p.slots.Release(p.workers)
		return checkJob(ctx, job, whole)
	}
	return result
}

// checkJob keeps a verdict that was reached, whatever goes wrong after it.
func checkJob(ctx context.Context, job Job, options explore.Options) Result {
	result, started := Result{Job: job}, time.Now()
	result.Report, result.Err = search(ctx, job, options)
	switch {
	case result.Report != nil:
		limited, cancel := guard.Within(ctx, started, options.Timeout)
		defer cancel()
		result.Record = NewRecord(limited, job.Program, result.Report)
	case isUndecided(result.Err):
		result.Record = undecidedRecord(job, result.Err)
	default: // the options or the inputs are invalid
		if _, hasPlace := errors.AsType[*syntax.Error](result.Err); !hasPlace {
			result.Err = job.Program.Sources[0].At(0).Errorf("%v", result.Err)
		}
		result.Record = Record{Header: result.Header()}
	}
	return result
}

// search is explore.Check, but gives the verdict beside an error that came after it.
func search(ctx context.Context, job Job, options explore.Options) (*explore.Report, error) {
	var known atomic.Pointer[explore.Report]
	onVerdict := options.OnVerdict
	options.OnVerdict = func(report *explore.Report) {
		verdict := *report
		verdict.Bad, verdict.Good, verdict.Race = nil, nil, nil // the search goes on to change them
		known.Store(&verdict)
		if onVerdict != nil {
			onVerdict(report)
		}
	}
	var report *explore.Report
	err := guard.Caught(func() (err error) {
		report, err = explore.Check(ctx, job.Program, options)
		return err
	})()
	report = cmp.Or(report, known.Load())
	if err == nil && report.Fault != nil {
		err = report.Fault
	}
	if report != nil && report.HangsPending {
		report.HangsPending, report.HangsStopped = false, stopFor(err)
	}
	if report != nil && report.Safe == explore.No && report.Bad == nil && report.Stopped == "" {
		report.Stopped = stopFor(err)
	}
	if report != nil && err != nil && !isUndecided(err) {
		err = fmt.Errorf("%w: %w", guard.ErrFault, err)
	}
	if isUndecided(err) {
		err = fmt.Errorf("%s: %w", job.Header().Title(), err)
	}
	return report, err
}
