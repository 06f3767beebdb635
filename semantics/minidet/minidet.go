// Package minidet infers types in MiniDet, the paper's affine type system. A
// program that it accepts has SISafety (Lemma 7.1, for the paper's rules).
//
// Checking has three passes. Lowering names the rule for each construct. Inference
// finds the shape of every type by unification. The last pass follows ownership:
// who holds each reference, array or set, whole or as a share, and in which phase.
// docs/minidet.md lists the rules, and marks those that go beyond the paper's proof.
package minidet

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/musketlang/musket/semantics/syntax"
)

// Typing is the outcome for a program that is accepted.
type Typing struct {
	Type string
	// SharesState reports that tasks of some par or parfor share something mutable.
	SharesState bool
	// Extensions are the rules used that Lemma 7.1 does not cover.
	Extensions Extensions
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
	// Input is the first choice that is rejected, if the file has inputs.
	Input syntax.Choice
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

// ErrTooLarge means that the checker gave up on a program's types.
var ErrTooLarge = errors.New("the types are too large to check")

// Check returns a typing, or else a rejection, which it also gives for ErrTooLarge.
func Check(program *syntax.Program) (typing *Typing, rejection *Rejection) {
	typing, rejection, err := CheckContext(context.Background(), program)
	if err != nil {
		return nil, reject(program.Sources[0].At(0), "%v", err)
	}
	return typing, rejection
}

// CheckContext returns a typing, a rejection, or why it found neither: the
// context's error, ErrTooLarge, or a *syntax.Error for inputs that have no choice. A file
// with inputs is typed if it is for every choice.
func CheckContext(ctx context.Context, program *syntax.Program) (typing *Typing, rejection *Rejection, err error) {
	cases, err := program.TypeCases()
	for _, one := range cases {
		typing, rejection, err = checkTerm(ctx, one.OwnTerm())
		if rejection != nil && one.HasInputs() {
			rejection.Input = one.Fixed()
		}
		if typing == nil {
			break
		}
	}
	return typing, rejection, err
}

func checkTerm(ctx context.Context, term *syntax.Expr) (*Typing, *Rejection, error) {
	var first *Rejection
	const maxTwins = 6
	for _, r := range []attempt{{}, {asWritten: true}, {getEmpties: true}, {asWritten: true, getEmpties: true}} {
		for choices := uint(1); r.swapped < choices; r.swapped++ {
			l := r.lowering(ctx)
			typing, rejection, err := l.check(term)
			if typing != nil && !r.getEmpties && typing.Extensions&getKeeps != 0 {
				// The paper's own T-Get may do as well.
				r.getEmpties = true
				if literal, _, _ := r.lowering(ctx).check(term); literal != nil {
					typing.Extensions = literal.Extensions
				}
			}
			if rejection == nil {
				return typing, nil, err
			}
			first, choices = cmp.Or(first, rejection), 1<<min(l.twins, maxTwins)
		}
	}
	return nil, first, nil
}

// attempt settles the choices that inference cannot make as it goes. Each is sound.
type attempt struct {
	asWritten  bool // no function is recognised, and no tuple parameter is moved
	getEmpties bool // T-Get and T-Set apply to the letter
	swapped    uint // a bit for each function that is taken as its twin
}

func (a attempt) lowering(ctx context.Context) *lowering {
	return &lowering{attempt: a, scope: map[string][]*variable{}, poll: poller(ctx)}
}

// gaveUp is the panic that ends a check with no answer.
type gaveUp struct{ cause error }

func poller(ctx context.Context) func() {
	return func() {
		if err := ctx.Err(); err != nil {
			panic(gaveUp{err})
		}
	}
}

func (l *lowering) check(term *syntax.Expr) (typing *Typing, rejection *Rejection, err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Rejection:
			rejection = failure
		case gaveUp:
			err = failure.cause
		default:
			panic(failure)
		}
	}()
	root := l.expr(term)
	if l.noRule != nil {
		return nil, l.noRule, nil
	}
	o := &ownership{poll: l.poll, signaturesChanged: true}
	number(root, &o.places)
	in := &inference{unifier: unifier{poll: l.poll}, getEmpties: l.getEmpties}
	in.infer(root)
	checkOrders(root, l.poll)
	var result *holding
	for o.signaturesChanged { // they start out generous and only weaken, so this ends
		o.signaturesChanged = false
		result = o.check(root)
	}
	s := &survey{poll: l.poll, used: l.used | o.used}
	s.visit(root)
	return &Typing{Type: spell(root.typ, result), SharesState: o.sharesState, Extensions: s.used}, nil, nil
}
