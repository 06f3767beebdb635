package explore

import (
	"context"

	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
)

// Proof is what follows from MiniDet and one run, with no search.
type Proof struct {
	// Either Typing and Run are set, or Rejection is.
	Typing           *minidet.Typing
	Run              *Execution
	Rejection        *minidet.Rejection
	Terminates, Safe Verdict
}

// Prove applies the paper's Lemma 7.1: a typed program has SISafety. So if one
// run reaches a value, all are safe; and if one is stuck, none reaches a value.
func Prove(ctx context.Context, program *syntax.Program, limits Limits) (proof *Proof, err error) {
	proof = &Proof{Terminates: Unknown, Safe: Unknown}
	if proof.Typing, proof.Rejection = minidet.Check(program); proof.Typing == nil {
		return proof, nil
	}
	if proof.Run, err = Run(ctx, program, RunOptions{Limits: limits, Policy: Left}); err != nil {
		return nil, err
	}
	switch proof.Run.Outcome {
	case ReachedValue:
		proof.Terminates, proof.Safe = Yes, Yes
	case GotStuck:
		proof.Terminates, proof.Safe = No, No
	}
	return proof, nil
}
