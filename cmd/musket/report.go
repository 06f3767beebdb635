package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/internal/guard"
)

// reportFlags name the files that a batch is reported to.
type reportFlags struct{ csv, junit, html string }

func addReportFlags(cmd *cobra.Command) *reportFlags {
	f := &reportFlags{}
	cmd.Flags().StringVar(&f.csv, "csv", "", "write a table to `FILE`")
	cmd.Flags().StringVar(&f.junit, "junit", "", "write JUnit XML to `FILE`")
	cmd.Flags().StringVar(&f.html, "html", "", "write a page to `FILE`")
	return f
}

func (f reportFlags) paths() []string { return []string{f.csv, f.junit, f.html} }

// reporter takes the records of a batch as they come. It spools them to disk for
// the reports, so that memory stays flat.
type reporter struct {
	*app
	files   reportFlags
	json    bool
	summary corpus.Summary
	spool   *os.File
}

func (a *app) newReporter(files reportFlags, json bool) (r *reporter, err error) {
	r = &reporter{app: a, files: files, json: json}
	if files != (reportFlags{}) {
		r.spool, err = os.CreateTemp("", "musket-*.jsonl")
	}
	if r.spool != nil {
		_ = os.Remove(r.spool.Name()) // where an open file can go, not even a kill leaves it behind
	}
	return r, err
}

func (r *reporter) close() {
	if r.spool != nil {
		_, _ = r.spool.Close(), os.Remove(r.spool.Name()) // nothing is lost if these fail
	}
}

// wantsText reports whether standard output is free for text.
func (r *reporter) wantsText() bool { return !r.json && !slices.Contains(r.files.paths(), "-") }

func (r *reporter) add(record corpus.Record) error {
	r.summary.Add(record)
	r.raise(record.Status())
	if r.spool != nil {
		if err := render.JSON(r.spool, record); err != nil {
			return err
		}
	}
	if r.json {
		r.progress.Clear()
		return render.JSON(r.out.Out, record)
	}
	return nil
}

// addRow is add for a batch that is shown as a line for each program.
func (r *reporter) addRow(record corpus.Record) error {
	if r.wantsText() {
		r.progress.Clear()
		r.out.Row(record)
	}
	return errors.Join(r.out.Err(), r.add(record))
}

func (r *reporter) showSummary() {
	r.progress.Clear()
	if r.wantsText() {
		r.out.Summary(&r.summary)
	} else if r.progress.Out != nil {
		r.errors.Summary(&r.summary)
	}
}

// writeReports writes the files side by side, so that after an interrupt each has
// the same moment of grace. One that needs longer is cut short, but well formed.
func (r *reporter) writeReports(ctx context.Context, unchecked int) error {
	ctx, cancel := guard.Extend(ctx)
	defer cancel()
	formats := []func(render.Batch, io.Writer) error{render.Batch.CSV, render.Batch.JUnit, render.Batch.HTML}
	failures := make([]error, len(formats))
	var writers sync.WaitGroup
	for i, path := range r.files.paths() {
		write := func() {
			var cut error
			batch := render.Batch{Summary: &r.summary, Unchecked: unchecked, Records: r.spooled(ctx, &cut)}
			failures[i] = r.writeFile(path, func(out io.Writer) error { return formats[i](batch, out) })
			if cut != nil {
				failures[i] = errors.Join(failures[i], fmt.Errorf("%s lacks some programs: %w", path, cut))
			}
		}
		if isStream(path) {
			write() // reports that share a stream must not interleave
		} else {
			writers.Go(write)
		}
	}
	writers.Wait()
	for _, err := range failures {
		if guard.IsStop(err) {
			r.errors.Line("musket: ", strings.TrimSuffix(err.Error(), ": "+context.Canceled.Error()))
		}
	}
	return errors.Join(failures...)
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.Mode().IsRegular()
}

// spooled lists the records so far. If it ends early, it leaves the reason in cut.
func (r *reporter) spooled(ctx context.Context, cut *error) iter.Seq[corpus.Record] {
	return func(yield func(corpus.Record) bool) {
		for decoder := json.NewDecoder(bufio.NewReader(io.NewSectionReader(r.spool, 0, 1<<62))); decoder.More(); {
			var record corpus.Record
			*cut = cmp.Or(ctx.Err(), decoder.Decode(&record))
			if *cut != nil || !yield(record) {
				return
			}
		}
	}
}
