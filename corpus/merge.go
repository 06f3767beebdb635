package corpus

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
)

// ErrIncomplete is the cause of Merge's error when results are missing.
var ErrIncomplete = errors.New("the journals do not hold the whole batch")

// journalRun is the last batch that a journal was used for.
type journalRun struct {
	path    string
	start   journalLine
	shards  map[Shard]bool
	results map[int]extent
}

// Merge passes emit the records of a batch in order, from the journals of its
// shards. It emits nothing unless they are all there, and of one batch.
func Merge(paths []string, emit func(Record) error) error {
	return MergeUntil(context.Background(), paths, emit)
}

// MergeUntil is Merge that stops with ctx's error when ctx ends.
func MergeUntil(ctx context.Context, paths []string, emit func(Record) error) error {
	results, shards := map[int]extent{}, map[Shard]string{}
	var first *journalRun
	for _, path := range paths {
		file, err := openJournalFile(path, os.O_RDONLY)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }()
		run, err := readLastRun(ctx, path, file)
		if err != nil {
			return err
		}
		if first == nil {
			first = run
		}
		if err := first.matches(run); err != nil {
			return err
		}
		for shard := range run.shards {
			if other, twice := shards[shard]; twice {
				return fmt.Errorf("%s: shard %s is also in %s", path, shard, other)
			}
			shards[shard] = path
		}
		for index, at := range run.results {
			if run.shards[shardOf(index, run.start.Shard.N)] && index < run.start.Jobs {
				results[index] = at
			}
		}
	}
	if first == nil {
		return ErrIncomplete
	}
	if err := missing(first.start, shards, results); err != nil {
		return err
	}
	for index := range first.start.Jobs {
		line, err := results[index].read()
		err = cmp.Or(err, ctx.Err())
		if err == nil {
			err = emit(*line.Record)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func readLastRun(ctx context.Context, path string, file *os.File) (*journalRun, error) {
	run := &journalRun{path: path, shards: map[Shard]bool{}, results: map[int]extent{}}
	if _, err := scanJournal(ctx, path, file, func(line journalLine, _ extent) {
		if line.Shard != nil {
			run.start = line
		}
	}); err != nil {
		return nil, err
	}
	if run.start.Shard == nil {
		return nil, fmt.Errorf("%s:1:1: the journal is empty", path)
	}
	_, err := scanJournal(ctx, path, file, func(line journalLine, at extent) {
		switch {
		case line.Batch != run.start.Batch:
		case line.Record != nil:
			run.results[line.Index] = at
		case line.Shard.N == run.start.Shard.N:
			run.shards[*line.Shard] = true
		}
	})
	return run, err
}

func (r *journalRun) matches(other *journalRun) error {
	switch {
	case other.start.Batch != r.start.Batch || other.start.Jobs != r.start.Jobs:
		return fmt.Errorf("%s: shard %s does not match %s: their programs, params or options differ", other.path, other.start.Shard, r.path)
	case other.start.Shard.N != r.start.Shard.N:
		return fmt.Errorf("%s: shard %s does not match shard %s of %s", other.path, other.start.Shard, r.start.Shard, r.path)
	}
	return nil
}

func missing(start journalLine, shards map[Shard]string, results map[int]extent) error {
	const maxNamed = 50
	count, done := start.Shard.N, map[Shard]int{}
	for index := range results {
		done[shardOf(index, count)]++
	}
	var problems []string
	for k := 1; k <= count && len(problems) < maxNamed; k++ {
		shard := Shard{k, count}
		if path, present := shards[shard]; !present {
			problems = append(problems, fmt.Sprintf("shard %s is missing", shard))
		} else if size := shard.Size(start.Jobs); done[shard] < size {
			problems = append(problems, fmt.Sprintf("shard %s in %s is unfinished, with %d of %d programs", shard, path, done[shard], size))
		}
	}
	if problems != nil {
		return fmt.Errorf("%w: %s", ErrIncomplete, strings.Join(problems, "; "))
	}
	return nil
}
