package explore

import (
	"fmt"
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// Reduction is a way to search.
type Reduction string

// The reductions. They differ in cost, never in a yes or a no.
const (
	// DPORHash is dynamic partial-order reduction over a table of states.
	DPORHash Reduction = "dpor+hash"
	// DPOR runs one execution for each trace and keeps no table. It stops, with
	// StoppedByCycle, where a state repeats.
	DPOR Reduction = "dpor"
	// Hash takes every step from every state, once.
	Hash Reduction = "hash"
	// None runs every schedule that repeats no state.
	None Reduction = "none"
)

// Reductions lists the reductions, the default first.
func Reductions() []Reduction { return []Reduction{DPORHash, DPOR, Hash, None} }

// Minimizers lists the measures, the default first.
func Minimizers() []Minimize { return []Minimize{FewestPreemptions, FewestSteps, AsFound} }

// Options steers Check. The zero value is the default search with no limits.
type Options struct {
	Limits
	Reduction Reduction
	Minimize  Minimize
	// Exhaustive goes on after the verdicts are known, to count every result and
	// to decide all properties of hangs.
	Exhaustive bool
	// Workers is the number of goroutines that DPOR, or the choices of inputs, may use. A long search under
	// DPORHash runs DPOR on all but one of them, in case that finishes first.
	Workers int
	// OnProgress is called about ten times a second during a long search.
	OnProgress func(Progress)
	// OnUnsafe is called at once, from any goroutine, when the first bad schedule is found.
	// The search may go on long after that, for a good one. In a file with inputs it is
	// called for each choice that fails, in any order.
	OnUnsafe func(syntax.Choice, *Stuck)
	// OnVerdict is called once Safe, Terminates, SISafe and Deterministic are final, if
	// hangs are still to be searched for or a bad schedule to be minimized. It must not keep the report.
	// It is not called for a file with inputs.
	OnVerdict func(*Report)
}

func (o Options) withDefaults() (_ Options, err error) {
	if o.Reduction, err = orDefault("reduction", o.Reduction, Reductions()); err == nil {
		o.Minimize, err = orDefault("measure to minimize", o.Minimize, Minimizers())
	}
	return o, err
}

// orDefault checks an option whose default is the first of its choices.
func orDefault[T ~string](what string, value T, choices []T) (T, error) {
	if value == "" {
		return choices[0], nil
	}
	if !slices.Contains(choices, value) {
		return "", fmt.Errorf("unknown %s %q: choose among %v", what, value, choices)
	}
	return value, nil
}
