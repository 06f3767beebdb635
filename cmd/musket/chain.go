package main

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/syntax"
)

type chainLine struct {
	corpus.Header
	Right       string              `json:"right"`
	Holds       explore.Verdict     `json:"holds"`
	SameResults explore.Verdict     `json:"same_results"`
	Stopped     *explore.Stop       `json:"stopped"`
	Good        *witnessJSON        `json:"good_schedule,omitempty"`
	Bad         *corpus.BadSchedule `json:"bad_schedule,omitempty"`
	OnlyLeft    *witnessJSON        `json:"only_left,omitempty"`
	OnlyRight   *witnessJSON        `json:"only_right,omitempty"`
	LeftCause   *corpus.Cause       `json:"left_likely_cause,omitempty"`
	RightCause  *corpus.Cause       `json:"right_likely_cause,omitempty"`
}

type witnessJSON struct {
	*corpus.Schedule
	Value string `json:"value"`
}

func newWitnessJSON(w *explore.Witness) *witnessJSON {
	if w == nil {
		return nil
	}
	return &witnessJSON{corpus.NewSchedule(&w.Schedule), w.Value}
}

func (a *app) chainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "chain LEFT RIGHT",
		Short: "If LEFT has a good schedule, is RIGHT safe, with the same results?",
		Long: `Decides by search the conclusion of ChainedLog's Theorem 5.1. LEFT is typically a
sequential version of RIGHT. A param is set in each program that has it. Inputs
with one name get the same value in both, and must have the same domain.`,
		Example: "  musket chain sequential.mkt parallel.mkt --param n=1..6",
	}
	flags := addCommonFlags(cmd)
	var options explore.Options
	addSearchFlags(cmd, &options)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		options.Limits, options.Workers = flags.limits(), int(flags.workers)
		return a.chainSweep(cmd.Context(), paths, flags, options)
	}
	return takesFiles(cmd, cobra.ExactArgs(2), "mkt")
}

func (a *app) chainSweep(ctx context.Context, paths []string, flags *commonFlags, options explore.Options) error {
	sweep, err := corpus.ParseSweep(flags.params)
	if err != nil {
		return err
	}
	var sides []*syntax.Program
	if err := a.eachProgramIn(ctx, paths, &commonFlags{json: flags.json, inputs: flags.inputs, timeout: flags.timeout}, func(job corpus.Job) error {
		sides = append(sides, job.Program)
		return nil
	}); err != nil || a.raise(corpus.Holds) != corpus.Holds {
		return err
	}
	if len(sides) != 2 {
		return errors.New("chain needs two files, not folders")
	}
	for choice := range sweep.Choices() {
		left, errLeft := sides[0].WithParams(paramsFor(sides[0], sides[1], choice))
		right, errRight := sides[1].WithParams(paramsFor(sides[1], sides[0], choice))
		if err := cmp.Or(errLeft, errRight); err != nil {
			return err
		}
		if err := a.chain(ctx, left, right, options, flags.json); err != nil || ctx.Err() != nil {
			a.raise(corpus.Undecided)
			return err
		}
	}
	return nil
}

// paramsFor leaves out the params that only the other program has.
func paramsFor(program, other *syntax.Program, choice map[string]*big.Int) map[string]*big.Int {
	own := maps.Clone(choice)
	maps.DeleteFunc(own, func(name string, _ *big.Int) bool { return program.Params[name] == nil && other.Params[name] != nil })
	return own
}

func (a *app) chain(ctx context.Context, left, right *syntax.Program, options explore.Options, asJSON bool) error {
	limited, cancel := guard.Within(ctx, time.Now(), options.Timeout)
	defer cancel()
	if left.HasInputs() || right.HasInputs() {
		options.OnProgress = a.progress.Search
	}
	notice := a.newNotice()
	ended := corpus.TellEarly(&options, func(choice syntax.Choice, stuck *explore.Stuck) {
		notice.show(render.Unsafe(corpus.NewHeader(right.For(choice)), stuck))
	})
	report, err := explore.Chain(ctx, left, right, options)
	ended()
	a.progress.Clear()
	if err != nil {
		return err
	}
	header := corpus.NewHeader(left).Covering(report.Inputs)
	header.Fixed = corpus.ValuesOf(slices.Concat(left.Fixed(), right.Fixed()))
	if report.Inputs != nil {
		left, right = left.For(report.Inputs.Input), right.For(report.Inputs.Input)
	}
	if fault := cmp.Or(report.Left.Fault, report.Right.Fault); fault != nil {
		a.fail(fault)
	}
	a.raise(corpus.StatusOf(report.Holds).Worse(corpus.StatusOf(report.SameResults)))
	record := corpus.NewRecord(limited, right, report.Right)
	leftCause := corpus.NewCause(left, report.Left.Cause)
	if !asJSON {
		story, err := render.NewStory(limited, right, record, options.Minimize)
		if err == nil {
			err = a.out.Try(limited, func(t *render.Text) { t.Chain(corpus.NewHeader(left), story, report) })
		}
		if err != nil {
			a.untold(err)
			a.out.Chain(corpus.NewHeader(left), render.Story{Record: record, Minimize: options.Minimize}, report)
		}
		a.out.CauseIn(corpus.NewHeader(left), leftCause)
		a.out.CauseIn(record.Header, record.Cause)
		return nil
	}
	line := chainLine{
		Header: header, Right: right.Name(), Holds: report.Holds, SameResults: report.SameResults,
		Stopped:  orNull(report.Stopped),
		OnlyLeft: newWitnessJSON(report.OnlyLeft), OnlyRight: newWitnessJSON(report.OnlyRight),
		LeftCause: leftCause, RightCause: record.Cause,
	}
	line.Params = maps.Clone(right.Params)
	maps.Copy(line.Params, left.Params)
	if report.Holds == explore.No {
		line.Good, line.Bad = newWitnessJSON(report.LeftGood), record.Bad
	}
	return render.JSON(a.out.Out, line)
}
