package main

import (
	"errors"
	"io"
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

// reporter takes the records of a batch as they come.
type reporter struct {
	*app
	files    reportFlags
	json     bool
	summary  corpus.Summary
	statuses map[corpus.Status]int
	// spools has one for each of files.paths(), or nil where there is no path.
	spools [3]*spool
}

func (a *app) newReporter(files reportFlags, json bool) (r *reporter, err error) {
	r = &reporter{app: a, files: files, json: json, statuses: map[corpus.Status]int{}}
	for i, format := range []render.Format{render.CSV, render.JUnit, render.HTML} {
		if files.paths()[i] != "" && err == nil {
			r.spools[i], err = newSpool(format)
		}
	}
	return r, err
}

func (r *reporter) close() {
	for _, s := range r.spools {
		if s != nil {
			s.close()
		}
	}
}

// wantsText reports whether standard output is free for text.
func (r *reporter) wantsText() bool { return !r.json && !slices.Contains(r.files.paths(), "-") }

func (r *reporter) add(record corpus.Record) error {
	r.summary.Add(record)
	r.raise(record.Status())
	r.statuses[record.Status()]++
	for _, s := range r.spools {
		if s != nil {
			s.add(record)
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

func (r *reporter) writeReports(unchecked int) (err error) {
	batch := render.Batch{Summary: &r.summary, Statuses: r.statuses, Unchecked: unchecked}
	for i, path := range r.files.paths() {
		err = errors.Join(err, r.writeFile(path, func(out io.Writer) error { return r.spools[i].report(out, batch) }))
	}
	return err
}
