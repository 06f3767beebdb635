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
	proof.Terminates, proof.Safe = Unknown, Unknown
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
func Prove(ctx context.Context, program *syntax.Program, limits Limits) (proof *Proof, err error) {
	start := time.Now()
	proof, err = Typecheck(ctx, program, limits)
	if err != nil || proof.Typing == nil {
		return proof, err
	}
	if limits.Timeout > 0 {
		limits.Timeout = max(limits.Timeout-time.Since(start), time.Nanosecond)
	}
	proof.Run, err = Run(ctx, program, RunOptions{Limits: limits, Policy: Left})
	if err != nil {
		return nil, err
	}
	switch proof.Run.Outcome {
	case ReachedValue:
		proof.Terminates, proof.Safe = Yes, Yes
	case GotStuck:
		proof.Terminates, proof.Safe, proof.SILive = No, No, Yes
	case Diverges:
		proof.LockFree = No
		if h := proof.Run.Hang; h != nil && h.Kind != UnfairLoop {
			proof.Live = No
		}
		if h := proof.Run.Hang; h != nil && h.Kind == Deadlock {
			proof.DeadlockFree = No
		}
	}
	return proof, nil
}
