package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// NearMiss is Typed with a few small changes, or with statements
// in the wrong phase. MiniDet has to reject it if that made the schedule matter.
func NearMiss(seed uint64, index int) string {
	const header = "// musket generate --near-misses --seed %d, program %d\n%s\n"
	d := dice{rand.New(rand.NewPCG(^seed, uint64(index)))}
	if d.chance(35) {
		return fmt.Sprintf(header, seed, index, drafter{d, 50}.program())
	}
	source := Typed(seed, index)
	program, err := syntax.Parse("typed", source)
	if err != nil {
		return source
	}
	original := syntax.Format(program.OwnTerm(), 0)
	for {
		term := program.OwnTerm()
		for range 1 + d.IntN(2) {
			term = mutateSomewhere(d, term)
		}
		text := syntax.Format(term, 0)
		if _, err := syntax.Parse("mutant", text); err == nil && text != original {
			return fmt.Sprintf(header, seed, index, text)
		}
	}
}

func subterms(e *syntax.Expr) []*syntax.Expr {
	all := []*syntax.Expr{e}
	if _, isLiteral := e.ArrayElements(); !isLiteral {
		for _, arg := range e.Args {
			all = append(all, subterms(arg)...)
		}
	}
	return all
}

func replaced(e, old, with *syntax.Expr) *syntax.Expr {
	if e == old {
		return with
	}
	for i, arg := range e.Args {
		if changed := replaced(arg, old, with); changed != arg {
			return e.With(i, changed)
		}
	}
	return e
}

func mutateSomewhere(d dice, term *syntax.Expr) *syntax.Expr {
	all := subterms(term)
	for {
		target := all[d.IntN(len(all))]
		if mutant := mutate(d, target, all); mutant != nil {
			return replaced(term, target, mutant)
		}
	}
}

// kindredNames are those that a slip of the mind could exchange.
var kindredNames = [][]string{{"atomic_add", "set", "pwrite", "add"}, {"get", "pread"}, {"seqfor", "parfor"}, {"fst", "snd"}, {"ref", "palloc"}}

// mutate changes e, or returns nil. all holds the program's subterms.
func mutate(d dice, e *syntax.Expr, all []*syntax.Expr) *syntax.Expr {
	build := func(kind syntax.Kind, name string, args ...*syntax.Expr) *syntax.Expr {
		return &syntax.Expr{Kind: kind, Name: name, Args: args}
	}
	other := all[d.IntN(len(all))]
	isStatement := func(e *syntax.Expr) bool { return e.Kind == syntax.Let && e.Name == "" || e.Kind == syntax.Load }
	_, isLiteral := e.ArrayElements()
	switch {
	case isLiteral:
	case e.Kind == syntax.Var:
		for _, names := range kindredNames {
			if slices.Contains(names, e.Name) {
				return build(syntax.Var, d.oneOf(names...))
			}
		}
	case e.Kind == syntax.Prod, e.Kind == syntax.Prim && e.Op == syntax.Add:
		both := build(syntax.Par, "", e.Args...)
		if e.Kind == syntax.Prim {
			return build(syntax.Proj1, "", both)
		}
		return both
	case isStatement(e) && isStatement(other): // a statement from another phase
		return build(syntax.Proj2, "", build(syntax.Par, "", e, other))
	case isStatement(e) && d.chance(15): // a closure that captures, and runs twice
		run := build(syntax.Call, "", build(syntax.Var, "later"), build(syntax.Unit, ""))
		return build(syntax.Let, "later", build(syntax.Fun, "", e), build(syntax.Proj1, "", build(syntax.Par, "", run, run)))
	case e.Kind == syntax.Par && d.chance(50): // one side works through an alias
		name := resources[d.IntN(len(resources))].name
		aliased := e.With(0, e.Args[0].Substitute(name, build(syntax.Var, "alias")))
		if isStatement(other) {
			aliased = aliased.With(1, build(syntax.Let, "", other, e.Args[1]))
		}
		return build(syntax.Let, "alias", build(syntax.Var, name), aliased)
	case e.Kind == syntax.Par: // a prelude name that no longer means the prelude's
		return build(syntax.Let, d.oneOf("atomic_add", "pwrite"), build(syntax.Var, "set"), e)
	}
	return nil
}
