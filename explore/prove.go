package explore

import (
	"context"
	"errors"
	"time"

	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
)

// Proof is what follows from MiniDet and one run, with no search.
type Proof struct {
	// Either Typing and Run are set, or Rejection is, or Stopped is.
	Typing           *minidet.Typing
	Run              *Execution
	Rejection        *minidet.Rejection
	Terminates, Safe Verdict
	// The lemma is silent on hangs, so these are known only where the run shows it.
	DeadlockFree, Live, LockFree, SILive Verdict
	// Stopped is why typing gave no answer.
	Stopped Stop
	// SISafe is Yes if the program is typed, for all its inputs and with no run.
	SISafe Verdict
	// Inputs is set by Prove for a typed file with inputs. Run is then that of Inputs.Input, or
	// if that is nil the sum of all runs, with a Value only if Inputs.SameResults.
	Inputs *Coverage
}

// ProveOptions steers ProveWith.
type ProveOptions struct {
	Limits
	// Workers and OnProgress are for the runs of a file with inputs.
	Workers    int
	OnProgress func(Progress)
}

// Typecheck is the first half of Prove: it runs nothing.
func Typecheck(ctx context.Context, program *syntax.Program, limits Limits) (*Proof, error) {
	if limits.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limits.Timeout)
		defer cancel()
	}
	proof, err := guard.Await(ctx, func(context.Context) (Proof, error) {
		typing, rejection, err := minidet.CheckContext(ctx, program)
		return Proof{Typing: typing, Rejection: rejection}, err
	})
	proof.Terminates, proof.Safe, proof.SISafe = Unknown, Unknown, witnessed(proof.Typing != nil, false)
	proof.DeadlockFree, proof.Live, proof.LockFree, proof.SILive = Unknown, Unknown, Unknown, Unknown
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		proof.Stopped = StoppedByTimeout
	case errors.Is(err, context.Canceled):
		proof.Stopped = StoppedByInterrupt
	case errors.Is(err, minidet.ErrTooLarge):
		proof.Stopped = StoppedByMemory
	case err != nil:
		return nil, err
	}
	return &proof, nil
}

// Prove applies the paper's Lemma 7.1: a typed program has SISafety. So if one
// run reaches a value, all are safe; and if one is stuck, none reaches a value.
// Typing.Extensions names the rules used that the lemma does not cover.
// A file with inputs gets one run for each choice.
func Prove(ctx context.Context, program *syntax.Program, limits Limits) (proof *Proof, err error) {
	return ProveWith(ctx, program, ProveOptions{Limits: limits})
}

// ProveWith is Prove with more options.
func ProveWith(ctx context.Context, program *syntax.Program, options ProveOptions) (*Proof, error) {
	start := time.Now()
	proof, err := Typecheck(ctx, program, options.Limits)
	if err != nil || proof.Typing == nil {
		return proof, err
	}
	if options.Timeout > 0 {
		options.Timeout = max(options.Timeout-time.Since(start), time.Nanosecond)
	}
	if program.HasInputs() {
		err = proof.runChoices(ctx, program, options)
	} else {
		proof.Run, err = Run(ctx, program, RunOptions{Limits: options.Limits, Policy: Left})
	}
	if err != nil {
		return nil, err
	}
	proof.conclude()
	return proof, nil
}

func (proof *Proof) conclude() {
	switch proof.Run.Outcome {
	case ReachedValue:
		proof.Terminates, proof.Safe = Yes, Yes
	case GotStuck:
		proof.Terminates, proof.Safe = No, No
		if proof.Inputs == nil || proof.Inputs.Choices == 1 { // another choice may end, and hang
			proof.SILive = Yes
		}
	case Diverges:
		proof.LockFree = No
		if h := proof.Run.Hang; h != nil && h.Kind != UnfairLoop {
			proof.Live = No
		}
		if h := proof.Run.Hang; h != nil && h.Kind == Deadlock {
			proof.DeadlockFree = No
		}
	}
}
