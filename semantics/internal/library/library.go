// Package library recognises the prelude's functions by their terms, whatever
// their binders and the functions that they call are named.
package library

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/musketlang/musket/semantics/syntax"
)

// Fingerprint is equal for two closed functions exactly when they are the same
// term up to names, short of a SHA-256 collision. The empty one means "not known".
type Fingerprint string

// Scope gives the fingerprint of what a free name means, or "" if that is not
// known to be a closed function.
type Scope func(name string) Fingerprint

// maxTerms is well above the size of any library function, and bounds the work of Of.
const maxTerms = 400

// Of fingerprints a Fun, or a variable that names one.
func Of(e *syntax.Expr, scope Scope) Fingerprint {
	if e.Kind == syntax.Var {
		return scope(e.Name)
	}
	w := &writer{scope: scope}
	if e.Kind != syntax.Fun || !w.term(e, nil) {
		return ""
	}
	sum := sha256.Sum256(w.text)
	return Fingerprint(hex.EncodeToString(sum[:]))
}

// writer spells a term with each variable as the position of its binder.
type writer struct {
	scope Scope
	text  []byte
	terms int
}

func (w *writer) term(e *syntax.Expr, bound []string) bool {
	w.terms++
	if w.terms > maxTerms || e.Kind > syntax.CAS {
		return false
	}
	w.text = fmt.Appendf(w.text, "(%d ", e.Kind)
	switch e.Kind {
	case syntax.Var:
		return w.variable(e.Name, bound)
	case syntax.Bool:
		w.text = fmt.Append(w.text, e.Bool)
	case syntax.Int:
		w.text = e.Int.Append(w.text, 16)
	case syntax.Prim:
		w.text = append(w.text, e.Op.String()...)
	case syntax.Let:
		return w.term(e.Args[0], bound) && w.term(e.Args[1], append(bound, e.Name))
	case syntax.Fun:
		if e.Self != "" && e.Self == e.Name {
			return false
		}
		bound = append(bound, e.Self, e.Name)
	}
	return !slices.ContainsFunc(e.Args, func(arg *syntax.Expr) bool { return !w.term(arg, bound) })
}

func (w *writer) variable(name string, bound []string) bool {
	for i, binder := range slices.Backward(bound) {
		if binder == name {
			w.text = fmt.Append(w.text, i)
			return true
		}
	}
	free := w.scope(name)
	w.text = append(append(w.text, '#'), free...)
	return free != ""
}

const preludeNames = "not fst snd min max ref get set atomic_add palloc pread pwrite seqfor parfor fill alloc_fill filter_compact init add elems dedup"

var prelude = sync.OnceValue(func() map[string]Fingerprint {
	program, err := syntax.Parse("library", strings.ReplaceAll(preludeNames, " ", "; "))
	if err != nil {
		panic(err)
	}
	all := map[string]Fingerprint{}
	for e := program.Term(); e.Span.Source.Prelude; e = e.Args[1] {
		all[e.Name] = Of(e.Args[0], func(name string) Fingerprint { return all[name] })
	}
	return all
})

// Prelude is the Scope of the prelude's own names.
func Prelude(name string) Fingerprint { return prelude()[name] }

// PreludeName is the name of the prelude function with this fingerprint, or "".
func (f Fingerprint) PreludeName() string {
	for name, known := range prelude() {
		if known == f {
			return name
		}
	}
	return ""
}
