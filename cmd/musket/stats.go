package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

type statsFlags struct {
	*commonFlags
	measures         []string
	csv, plot, graph string
	reduction        explore.Reduction
	oneReduction     bool
}

var allMeasures = []string{"schedules", "traces", "states", "reductions"}

func (a *app) statsCommand() *cobra.Command {
	var f statsFlags
	cmd := &cobra.Command{
		Use:   "stats PATH...",
		Short: "Measure the state space, and what each reduction makes of it",
		Long: `Counts maximal schedules, traces and states exactly, and runs each reduction to
the end. Each measure gets its own share of --timeout. A count that cannot
finish gets an estimate, marked ~.`,
		Example: `  musket stats racy.mkt --graph racy.dot
  musket stats counter.mkt --param n=2..12 --timeout 5s --csv growth.csv --plot growth.svg`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			f.oneReduction = cmd.Flags().Changed("reduction")
			return a.stats(cmd.Context(), paths, &f)
		},
	}
	f.commonFlags = addCommonFlags(cmd)
	cmd.Flags().StringSliceVar(&f.measures, "measure", allMeasures, "what to measure")
	addChoiceFlag(cmd, &f.reduction, "reduction", explore.Reductions(), "the one reduction to measure and to mark in --graph")
	cmd.Flags().StringVar(&f.csv, "csv", "", "write a table to `FILE`")
	cmd.Flags().StringVar(&f.plot, "plot", "", "plot a sweep of one param to `FILE`.svg")
	cmd.Flags().StringVar(&f.graph, "graph", "", "draw the state graph of one small program to `FILE`.dot")
	return takesFiles(cmd, cobra.MinimumNArgs(1), "mkt")
}

func (f *statsFlags) options() (explore.MeasureOptions, error) {
	has := func(measure string) bool { return slices.Contains(f.measures, measure) }
	options := explore.MeasureOptions{Limits: f.limits(), Workers: int(f.workers), Schedules: has("schedules"), Traces: has("traces"), States: has("states")}
	if has("reductions") {
		if options.Reductions = explore.Reductions(); f.oneReduction {
			options.Reductions = []explore.Reduction{f.reduction}
		}
	}
	if len(f.measures) == 0 || slices.ContainsFunc(f.measures, func(m string) bool { return !slices.Contains(allMeasures, m) }) {
		return options, fmt.Errorf("--measure %q: choose among %v", f.measures, allMeasures)
	}
	return options, nil
}

// plottedParam is the param that --plot puts on its axis.
func (f *statsFlags) plottedParam(inputs *corpus.Inputs) (string, error) {
	sweep, err := corpus.ParseSweep(f.params)
	if f.plot == "" || err != nil {
		return "", err
	}
	at := slices.IndexFunc(sweep, func(axis corpus.Axis) bool { return len(axis.Values) == inputs.Len() })
	if at < 0 {
		return "", errors.New("--plot needs one file and a sweep of one of its params, as in --param n=2..12")
	}
	return sweep[at].Name, nil
}

func (a *app) stats(ctx context.Context, paths []string, f *statsFlags) error {
	options, err := f.options()
	if err != nil {
		return err
	}
	inputs, err := a.inputs(ctx, paths, f.commonFlags)
	if err != nil {
		return err
	}
	if err := a.claimOutputs(inputs.Paths(), f.csv, f.plot, f.graph); err != nil {
		return err
	}
	param, err := f.plottedParam(inputs)
	if err != nil {
		return err
	}
	if f.graph != "" && inputs.Len() > 1 {
		return errors.New("--graph needs one file and one choice of params")
	}
	var all []render.Measured
	shown := 0
	showFile := func() {
		a.progress.Clear()
		if sweep := all[shown:]; len(sweep) > 0 && !f.json && !slices.Contains([]string{f.csv, f.plot, f.graph}, "-") {
			a.out.Sizes(sweep, shown > 0)
		}
		shown = len(all)
	}
	err = a.eachProgram(ctx, inputs, f.commonFlags, func(job corpus.Job) error {
		if job.First {
			showFile()
		}
		a.progress.Show("Measuring " + job.Header().Title())
		options.OnProgress = a.progress.Choices
		stats, err := explore.Measure(ctx, job.Program, options)
		if err != nil {
			return err
		}
		a.progress.Clear()
		a.raise(statsStatus(stats))
		all = append(all, render.Measured{Header: job.Header().Covering(stats.Inputs), Stats: stats})
		if f.json {
			err = all[len(all)-1].JSON(a.out.Out)
		}
		return errors.Join(err, a.drawGraph(ctx, job, f))
	})
	if showFile(); len(all) == 0 {
		return err
	}
	return errors.Join(err,
		a.writeFile(f.csv, func(out io.Writer) error { return render.StatsCSV(out, all) }),
		a.writeFile(f.plot, func(out io.Writer) error { return render.Plot(out, all, param) }))
}

// statsStatus is Undecided if a limit stopped a count, or, where only reductions
// were asked for, one of those.
func statsStatus(stats *explore.Stats) corpus.Status {
	counts := slices.DeleteFunc([]*explore.Count{stats.Schedules, stats.Traces, stats.States}, func(c *explore.Count) bool { return c == nil })
	limited := func(e explore.Effort) bool { return e.Stopped != "" && e.Stopped != explore.StoppedByCycle }
	if slices.ContainsFunc(counts, func(c *explore.Count) bool { return c.Stopped != "" }) ||
		len(counts) == 0 && slices.ContainsFunc(stats.Reductions, limited) {
		return corpus.Undecided
	}
	return corpus.Holds
}

func (a *app) drawGraph(ctx context.Context, job corpus.Job, f *statsFlags) error {
	if f.graph == "" {
		return nil
	}
	states, err := explore.StateGraph(ctx, job.Program, explore.Options{Limits: f.limits(), Reduction: f.reduction})
	if errors.Is(err, explore.ErrOpenInputs) {
		return errors.New("--graph needs one choice of inputs; fix them with --input")
	}
	if err != nil {
		a.raise(corpus.Undecided)
		a.errors.Line("musket: no graph was drawn: ", err.Error())
		return nil
	}
	return a.writeFile(f.graph, func(out io.Writer) error { return render.Graph(out, job.Header(), f.reduction, states) })
}
