package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/place"
	"github.com/musketlang/musket/semantics/syntax"
)

func (a *app) inputs(ctx context.Context, paths []string, flags *commonFlags) (*corpus.Inputs, error) {
	sweep, err := corpus.ParseSweep(flags.params)
	if err != nil {
		return nil, err
	}
	fixed, err := syntax.ParseChoice("--input", flags.inputs)
	if err != nil {
		return nil, err
	}
	inputs, err := corpus.ReadInputs(ctx, paths, sweep, a.stdin, time.Duration(flags.timeout))
	if err != nil {
		return nil, err
	}
	return inputs, inputs.FixInputs(fixed)
}

// announce reports a job's input error or warnings, once for each file.
func (a *app) announce(job corpus.Job) {
	switch {
	case job.Err != nil && (job.First || job.Program != nil && job.Program.HasInputs()), corpus.IsFault(job.Err):
		a.fail(job.Err)
	case job.Err == nil:
		for _, warning := range job.Program.Warnings {
			a.warn(warning)
		}
	}
}

// warn shows a warning once, though many jobs or importers may share it.
func (a *app) warn(warning *syntax.Error) {
	key := warningKey{place.Resolve(warning.Span.Source.Name), warning.Span.Start, warning.Message}
	if a.warned[key] {
		return
	}
	a.warned[key] = true
	a.progress.Clear()
	a.errors.Mistake(warning)
}

type warningKey struct {
	file    string
	offset  int
	message string
}

// eachProgram does something with each readable program, one after another.
func (a *app) eachProgram(ctx context.Context, inputs *corpus.Inputs, flags *commonFlags, do func(corpus.Job) error) error {
	done := 0
	for job := range inputs.JobsUntil(ctx) {
		done++
		a.announce(job)
		err := job.Err
		if err == nil {
			err = guard.Caught(func() error { return do(job) })()
			if corpus.IsFault(err) { // the other programs still get their turn
				job.Err = fmt.Errorf("%s: %w", job.Header().Title(), err)
				a.fail(job.Err)
			} else if _, isMistake := errors.AsType[*syntax.Error](err); isMistake {
				job.Err = err
				a.fail(err)
			}
		}
		if job.Err != nil {
			err = nil
			if flags.json {
				err = render.JSON(a.out.Out, job.Header())
			}
		}
		if err != nil {
			return err
		}
	}
	if done < inputs.Len() {
		a.raise(corpus.Undecided)
	}
	return nil
}

// eachProgramIn is eachProgram for the programs that some paths name.
func (a *app) eachProgramIn(ctx context.Context, paths []string, flags *commonFlags, do func(corpus.Job) error) error {
	inputs, err := a.inputs(ctx, paths, flags)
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
