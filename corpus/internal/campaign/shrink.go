package campaign

import (
	"math/big"

	"github.com/musketlang/musket/semantics/syntax"
)

// Shrink cuts a program down for as long as it keeps some quality, such as
// showing a disagreement, and returns its source.
func Shrink(program *syntax.Program, keeps func(*syntax.Program) bool) string {
	best := program.OwnTerm()
	source := syntax.Format(best, 0)
	for shrunk := true; shrunk; {
		shrunk = eachSimpler(best, func(candidate *syntax.Expr) bool {
			text := syntax.Format(candidate, 0)
			if len(text) >= len(source) {
				return false
			}
			// Parsing refuses a candidate that has lost a binding it needs.
			smaller, err := syntax.Parse(program.Name(), text)
			if err != nil || !keeps(smaller) {
				return false
			}
			best, source = candidate, text
			return true
		})
	}
	return source + "\n"
}

// eachSimpler offers e with one subterm replaced by a part of it or by a
// constant, largest cuts first, until accept takes one.
func eachSimpler(e *syntax.Expr, accept func(*syntax.Expr) bool) bool {
	if len(e.Args) == 0 {
		return false
	}
	for _, simpler := range append([]*syntax.Expr{{Kind: syntax.Unit}, {Kind: syntax.Int, Int: new(big.Int)}}, e.Args...) {
		if accept(simpler) {
			return true
		}
	}
	for i, arg := range e.Args {
		if eachSimpler(arg, func(simpler *syntax.Expr) bool { return accept(e.With(i, simpler)) }) {
			return true
		}
	}
	return false
}
