package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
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

func (r *reporter) writeReports(unchecked int) error {
	var unreadable error
	batch := render.Batch{Summary: &r.summary, Unchecked: unchecked, Records: func(yield func(corpus.Record) bool) {
		for decoder := json.NewDecoder(bufio.NewReader(io.NewSectionReader(r.spool, 0, 1<<62))); decoder.More(); {
			var record corpus.Record
			if unreadable = decoder.Decode(&record); unreadable != nil || !yield(record) {
				return
			}
		}
	}}
	err := errors.Join(r.writeFile(r.files.csv, batch.CSV), r.writeFile(r.files.junit, batch.JUnit), r.writeFile(r.files.html, batch.HTML))
	return errors.Join(err, unreadable)
}
