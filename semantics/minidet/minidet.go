// Package minidet infers types in MiniDet, the paper's affine type system. A
// program that it accepts has SISafety and at most one result (Lemma 7.1).
//
// Checking has three passes. Lowering names the rule for each construct. Inference
// finds the shape of every type by unification. The last pass follows ownership:
// who holds each reference, array or set, whole or as a share, and in which phase.
// docs/minidet.md lists the rules, and marks those that go beyond the paper's proof.
package minidet

import (
	"fmt"

	"github.com/musketlang/musket/semantics/syntax"
)

// Typing is the outcome for a program that is accepted.
type Typing struct {
	Type string
	// SharesState reports that tasks of some par or parfor share something mutable.
	SharesState bool
}

// Rejection says why MiniDet has no typing for a program. It does not mean that
// the program is unsafe.
type Rejection struct {
	Reason string
	// Variable is the variable at fault, if there is one.
	Variable string
	// Uses holds the place that was rejected, and then any that it conflicts with.
	Uses []Use
	Hint string
}

// Use is a place in the source, and what happens there.
type Use struct {
	Span syntax.Span
	What string
}

func (r *Rejection) Error() string { return r.Uses[0].Span.String() + ": " + r.Reason }

func reject(span syntax.Span, format string, args ...any) *Rejection {
	return &Rejection{Reason: fmt.Sprintf(format, args...), Uses: []Use{{Span: span}}}
}

func (r *Rejection) withHint(hint string) *Rejection {
	r.Hint = hint
	return r
}

// Check returns a typing, or else a rejection.
func Check(program *syntax.Program) (typing *Typing, rejection *Rejection) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Rejection:
			rejection = failure
		default:
			panic(failure)
		}
	}()
	root, places := lower(program.OwnTerm())
	new(inference).infer(root)
	o := &ownership{places: places}
	for {
		// Signatures start out generous and only weaken, so this comes to an end.
		o.signaturesChanged = false
		if result := o.check(root); !o.signaturesChanged {
			return &Typing{Type: spell(root.typ, result), SharesState: o.sharesState}, nil
		}
	}
}
