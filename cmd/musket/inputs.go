package main

import (
	"context"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
)

func (a *app) inputs(paths []string, flags *commonFlags) (*corpus.Inputs, error) {
	sweep, err := corpus.ParseSweep(flags.params)
	if err != nil {
		return nil, err
	}
	return corpus.NewInputs(paths, sweep, a.stdin)
}

// announce reports a job's input error or warnings, once for each file.
func (a *app) announce(job corpus.Job) {
	switch {
	case job.Err != nil && job.First:
		a.fail(job.Err)
	case job.First:
		for _, warning := range job.Program.Warnings {
			a.progress.Clear()
			a.errors.Line(warning.Detail())
		}
	}
}

// eachProgram does something with each readable program, one after another.
func (a *app) eachProgram(ctx context.Context, inputs *corpus.Inputs, flags *commonFlags, do func(corpus.Job) error) error {
	for job := range inputs.Jobs() {
		if ctx.Err() != nil {
			a.raise(corpus.Undecided)
			break
		}
		var err error
		if a.announce(job); job.Err == nil {
			err = do(job)
		} else if flags.json {
			err = render.JSON(a.out.Out, job.Header())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// eachProgramIn is eachProgram for the programs that some paths name.
func (a *app) eachProgramIn(ctx context.Context, paths []string, flags *commonFlags, do func(corpus.Job) error) error {
	inputs, err := a.inputs(paths, flags)
	if err != nil {
		return err
	}
	return a.eachProgram(ctx, inputs, flags, do)
}

// orNull makes an empty text JSON's null.
func orNull[T ~string](text T) *T {
	if text == "" {
		return nil
	}
	return &text
}
