package main

import (
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

type runLine struct {
	corpus.Header
	Outcome    explore.Outcome `json:"outcome"`
	Value      *string         `json:"value"`
	Steps      int64           `json:"steps"`
	Stopped    *explore.Stop   `json:"stopped"`
	Stuck      *corpus.Stuck   `json:"stuck,omitempty"`
	Tasks      []string        `json:"tasks,omitempty"`
	Hang       *corpus.Hang    `json:"hang,omitempty"`
	UnfairLoop *corpus.Hang    `json:"unfair_loop,omitempty"`
	Cause      *corpus.Cause   `json:"likely_cause,omitempty"`
}

func newRunLine(program *syntax.Program, e *explore.Execution, loop *corpus.Hang) runLine {
	line := runLine{corpus.NewHeader(program), e.Outcome, orNull(e.Value), e.Steps, orNull(e.Stopped), corpus.NewStuck(program, e.Stuck), e.Schedule, loop, nil, nil}
	line.Cause = corpus.NewCause(program, e.Cause)
	line.Input, line.Fixed = line.Fixed, nil
	if loop != nil && loop.Kind == explore.UnfairLoop {
		line.Hang, line.UnfairLoop = nil, loop
	}
	return line
}

func (a *app) runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run FILE",
		Short: "Follow one schedule",
		Long: `Runs a program until main is a value or a task is stuck. The policy fair runs the
leftmost task, but lets the others in when that one only waits. An input that
--input does not fix gets its first choice.`,
		Example: `  musket run racy.mkt --policy random --seed 7
  musket run racy.mkt --schedule 'main L*2 R' --trace
  musket run locks.mkt --schedule 'main*2 L R' --loop 'L R'`,
	}
	flags := addCommonFlags(cmd)
	var options explore.RunOptions
	addChoiceFlag(cmd, &options.Policy, "policy", explore.Policies(), "which task takes each step")
	seed := cmd.Flags().Int64("seed", 1, "seed of the random policy")
	schedule := cmd.Flags().String("schedule", "", "`steps` to take first, as in 'main L*2 R', or @FILE to read them")
	loop := cmd.Flags().String("loop", "", "`steps` to take over and over after those, in place of the policy")
	cmd.Flags().BoolVar(&options.Record, "trace", false, "show each step")
	a.addUnfoldFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) (err error) {
		options.Limits, options.Seed = flags.limits(), uint64(*seed)
		options.Schedule, err = readSchedule(cmd.Context(), "--schedule", *schedule, options.Timeout)
		if err != nil {
			return err
		}
		options.Loop, err = readSchedule(cmd.Context(), "--loop", *loop, options.Timeout)
		if err != nil {
			return err
		}
		return a.eachProgramIn(cmd.Context(), paths, flags, func(job corpus.Job) error {
			return a.run(cmd.Context(), job, options, flags.json)
		})
	}
	return takesFiles(cmd, cobra.ExactArgs(1), "mkt")
}

func (a *app) run(ctx context.Context, job corpus.Job, options explore.RunOptions, asJSON bool) error {
	limited, cancel := guard.Within(ctx, time.Now(), options.Timeout)
	defer cancel()
	first, err := job.Program.FirstChoice()
	if err != nil {
		return err
	}
	job.Program = job.Program.For(first)
	options.OnProgress = a.progress.Run
	execution, err := explore.Run(ctx, job.Program, options)
	a.progress.Clear()
	if err != nil {
		a.fail(err)
		if asJSON {
			return render.JSON(a.out.Out, corpus.ErrorHeader(job.File, err))
		}
		return nil
	}
	a.raise(outcomeStatus(execution.Outcome))
	loop := corpus.NewHang(limited, job.Program, execution.Hang)
	if asJSON {
		return render.JSON(a.out.Out, newRunLine(job.Program, execution, loop))
	}
	if options.Record {
		account, err := corpus.Explain(limited, job.Program, toldPart(execution))
		if err == nil {
			err = a.out.Try(limited, func(t *render.Text) { t.Steps(job.File, account.Steps) })
		}
		if err != nil {
			a.untold(err)
			a.out.Replay(job.Header(), toldPart(execution))
		}
		a.out.Line()
	}
	a.out.Execution(job.Header(), execution)
	a.out.Cause(job.Header(), corpus.NewCause(job.Program, execution.Cause))
	if loop != nil {
		a.showLoop(limited, job, loop, !options.Record)
	}
	return nil
}

// showLoop leaves out the steps if they are not wanted, or cannot be told in time.
func (a *app) showLoop(ctx context.Context, job corpus.Job, loop *corpus.Hang, withSteps bool) {
	if withSteps {
		account, err := loop.Explain(ctx, job.Program)
		if err == nil && a.out.Try(ctx, func(t *render.Text) { t.Hang(job.Header(), loop, account) }) == nil {
			return
		}
	}
	a.out.Hang(job.Header(), loop, nil)
}

// toldPart is an endless run only as far as a person could follow it.
func toldPart(execution *explore.Execution) []string {
	const longest = 10_000
	if execution.Outcome == explore.HitLimit {
		return execution.Schedule[:min(len(execution.Schedule), longest)]
	}
	return execution.Schedule
}

func outcomeStatus(outcome explore.Outcome) corpus.Status {
	switch outcome {
	case explore.ReachedValue:
		return corpus.Holds
	case explore.GotStuck:
		return corpus.Refuted
	default:
		return corpus.Undecided
	}
}

func (a *app) disassembleCommand() *cobra.Command {
	return takesFiles(&cobra.Command{
		Use:     "disassemble FILE",
		Short:   "List the bytecode of a program",
		Example: "  musket disassemble racy.mkt",
		RunE: func(cmd *cobra.Command, paths []string) error {
			return a.eachProgramIn(cmd.Context(), paths, &commonFlags{}, func(job corpus.Job) error {
				a.out.Verbatim(strings.TrimSuffix(bytecode.Compile(job.Program).Disassemble(), "\n"))
				return nil
			})
		},
	}, cobra.ExactArgs(1), "mkt")
}
