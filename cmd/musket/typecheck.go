package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

type typecheckLine struct {
	corpus.Header
	Typed      explore.Verdict `json:"typed"`
	Type       string          `json:"type,omitempty"`
	SISafe     explore.Verdict `json:"sisafe,omitempty"`
	Reason     string          `json:"reason,omitempty"`
	Variable   string          `json:"variable,omitempty"`
	Uses       []useJSON       `json:"uses,omitempty"`
	Hint       string          `json:"hint,omitempty"`
	Extensions []string        `json:"extensions,omitempty"`
	Stopped    explore.Stop    `json:"stopped,omitempty"`
}

type useJSON struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	What   string `json:"what,omitempty"`
}

func newTypecheckLine(header corpus.Header, proof *explore.Proof) typecheckLine {
	typing, rejection := proof.Typing, proof.Rejection
	if proof.Stopped != "" {
		return typecheckLine{Header: header, Typed: explore.Unknown, Stopped: proof.Stopped}
	}
	if typing != nil {
		return typecheckLine{Header: header, Typed: explore.Yes, Type: typing.Type, SISafe: proof.SISafe, Extensions: typing.Extensions.Names()}
	}
	line := typecheckLine{Header: header, Typed: explore.No, Reason: rejection.Reason, Variable: rejection.Variable, Hint: rejection.Hint}
	line.Input = corpus.ValuesOf(rejection.Input)
	for _, use := range rejection.Uses {
		line.Uses = append(line.Uses, useJSON{use.Span.Source.Name, use.Span.Line(), use.Span.Column(), use.What})
	}
	return line
}

func (a *app) typecheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "typecheck PATH...",
		Short: "Infer a MiniDet type",
		Long: `A program that MiniDet accepts has SISafety and at most one result. One that it
rejects may still be safe; check decides that.`,
		Example: "  musket typecheck dedup.mkt",
	}
	flags := addCommonFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		return a.eachProgramIn(cmd.Context(), paths, flags, func(job corpus.Job) error {
			proof, err := explore.Typecheck(cmd.Context(), job.Program, flags.limits())
			if err != nil {
				return err
			}
			line := newTypecheckLine(counted(job), proof)
			a.raise(corpus.StatusOf(line.Typed))
			if flags.json {
				return render.JSON(a.out.Out, line)
			}
			a.out.Typing(job.Header(), proof)
			if !job.Program.IsOneProgram() {
				a.out.TypedInputs(proof)
			}
			return nil
		})
	}
	return takesFiles(cmd, cobra.MinimumNArgs(1), "mkt")
}

// counted is a job's header with the number of its choices. Typing needs no limit on
// that, so past the limit it is only left out.
func counted(job corpus.Job) corpus.Header {
	header := job.Header()
	if choices, err := job.Program.Choices(); err == nil && job.Program.HasInputs() {
		header.Choices = choices.Len()
	}
	return header
}

type proveLine struct {
	typecheckLine
	Terminates explore.Verdict  `json:"terminates"`
	Safe       explore.Verdict  `json:"safe"`
	Outcome    *explore.Outcome `json:"outcome"`
	Value      *string          `json:"value"`
	Stopped    *explore.Stop    `json:"stopped"`
	Stuck      *corpus.Stuck    `json:"stuck,omitempty"`
	corpus.Hangs
	Cause *corpus.Cause `json:"likely_cause,omitempty"`
}

func (a *app) proveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "prove FILE",
		Short: "Show safety from MiniDet and one terminating run",
		Long: `If MiniDet accepts the program and one run reaches a value, every schedule is safe
(the paper's Lemma 7.1, and any rules beyond it, which are named). This rests on
the type system and not on a search, so it works at sizes that check cannot reach.
A file with inputs is typed once, and gets one run for each choice.`,
		Example: "  musket prove dedup.mkt --param n=1000000",
	}
	flags := addCommonFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		return a.eachProgramIn(cmd.Context(), paths, flags, func(job corpus.Job) error { return a.prove(cmd.Context(), job, flags) })
	}
	return takesFiles(cmd, cobra.ExactArgs(1), "mkt")
}

func (a *app) prove(ctx context.Context, job corpus.Job, flags *commonFlags) error {
	proof, err := explore.ProveWith(ctx, job.Program, explore.ProveOptions{Limits: flags.limits(), Workers: int(flags.workers), OnProgress: a.progress.Choices})
	a.progress.Clear()
	if err != nil {
		return err
	}
	header := counted(job).Covering(proof.Inputs)
	if proof.Inputs != nil {
		job.Program = job.Program.For(proof.Inputs.Input)
	}
	a.raise(corpus.StatusOf(proof.Safe))
	var cause *corpus.Cause
	if proof.Run != nil {
		cause = corpus.NewCause(job.Program, proof.Run.Cause)
	}
	if !flags.json {
		a.out.Proof(header, proof)
		a.out.Cause(header, cause)
		return nil
	}
	line := proveLine{typecheckLine: newTypecheckLine(header, proof), Stopped: orNull(proof.Stopped), Terminates: proof.Terminates, Safe: proof.Safe, Cause: cause}
	line.Hangs = corpus.Hangs{DeadlockFree: proof.DeadlockFree, Live: proof.Live, LockFree: proof.LockFree, SILive: proof.SILive}
	if proof.Live == explore.No {
		line.Hang = corpus.NewHang(ctx, job.Program, proof.Run.Hang)
	}
	if run := proof.Run; run != nil {
		line.Outcome, line.Value, line.Stopped, line.Stuck = &run.Outcome, orNull(run.Value), orNull(run.Stopped), corpus.NewStuck(job.Program, run.Stuck)
	}
	return render.JSON(a.out.Out, line)
}
