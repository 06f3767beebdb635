// Package syntax reads MusketLang and defines its terms.
//
// [ParseFile] and [Parse] decode a file, expand its sugar, follow its imports and
// resolve its names. The outcome is a [Program]: one closed [Expr] in the core
// language of the paper's Figure 3. docs/language.md describes what is read.
package syntax

import (
	"math/big"
	"strings"
)

// Kind says which construct an Expr is, and so what its Args are.
type Kind uint8

// The kinds of Expr. Args are in source order and evaluate from last to first.
const (
	Unit   Kind = iota
	Bool        // Expr.Bool
	Int         // Expr.Int
	Var         // Expr.Name
	Let         // let Name = Args[0] in Args[1]
	If          // condition, then, else
	Fun         // mu Self Name -> Args[0]
	Call        // function, argument
	Prim        // left Op right
	Prod        // left, right
	Proj1       // pair
	Proj2       // pair
	Assert      // condition
	Alloc       // length
	Load        // array, index
	Store       // array, index, value
	Length      // array
	Par         // left, right
	CAS         // array, index, old, new

	// The rest arise only while a program runs.

	Loc     // the array Expr.Loc
	Pair    // an evaluated Prod
	Closure // an evaluated Fun
	RunPar  // a Par that has forked
)

// Op is a primitive operation.
type Op uint8

// The primitive operations.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Mod
	Eq
	Lt
	Le
	Gt
	Ge
	Or
	And
)

func (op Op) String() string {
	return [...]string{"+", "-", "*", "/", "mod", "==", "<", "<=", ">", ">=", "||", "&&"}[op]
}

// Expr is a term. Terms are immutable once loaded and may share subterms.
type Expr struct {
	Kind Kind
	Op   Op
	Bool bool
	Loc  int
	Int  *big.Int
	Name string // a variable, or the binder of a Let or Fun; "" binds nothing
	Self string // the name by which a Fun calls itself, or ""
	Args []*Expr
	Span Span

	height int
}

// IsValue reports whether e is fully evaluated.
func (e *Expr) IsValue() bool {
	switch e.Kind {
	case Unit, Bool, Int, Loc, Pair, Closure:
		return true
	default:
		return false
	}
}

// Binds reports whether e binds name in its argument number arg.
func (e *Expr) Binds(name string, arg int) bool {
	switch e.Kind {
	case Let:
		return arg == 1 && e.Name == name
	case Fun, Closure:
		return e.Name == name || e.Self == name
	default:
		return false
	}
}

// Spine splits f a b c into f and its arguments.
func (e *Expr) Spine() (function *Expr, args []*Expr) {
	count := 0
	for function = e; function.Kind == Call; function = function.Args[0] {
		count++
	}
	args = make([]*Expr, count)
	for ; count > 0; e, count = e.Args[0], count-1 {
		args[count-1] = e.Args[1]
	}
	return function, args
}

// Substitute replaces the free variables of e by closed values. Subterms that
// do not change are shared with e.
func (e *Expr) Substitute(name string, value *Expr) *Expr {
	if e.Kind == Var && e.Name == name {
		return value
	}
	if name == "" || e.IsValue() {
		return e
	}
	result := e
	for i, arg := range e.Args {
		if e.Binds(name, i) {
			continue
		}
		if replaced := arg.Substitute(name, value); replaced != arg {
			if result == e {
				result = e.With(i, replaced)
			}
			result.Args[i] = replaced
		}
	}
	return result
}

// With returns a copy of e whose argument number i is arg.
func (e *Expr) With(i int, arg *Expr) *Expr {
	clone := *e
	clone.Args = append([]*Expr(nil), e.Args...)
	clone.Args[i] = arg
	return &clone
}

// Names that no program can write: temporaries of the sugar start with
// hiddenPrefix, and a def that shares its name with another ends in
// versionMark and a number.
const (
	hiddenPrefix = "%"
	versionMark  = "#"
)

// Hidden reports whether name was made up by the expansion of sugar.
func Hidden(name string) bool { return strings.HasPrefix(name, hiddenPrefix) }

// Spelling is name as a program would write it.
func Spelling(name string) string {
	if Hidden(name) {
		return name[len(hiddenPrefix):] + "'"
	}
	spelling, _, _ := strings.Cut(name, versionMark)
	return spelling
}

// Params splits fun a b c -> body into its parameters and body.
func (e *Expr) Params() (params []string, body *Expr) {
	params, body = []string{e.Name}, e.Args[0]
	for ; body.Kind == Fun && body.Self == ""; body = body.Args[0] {
		params = append(params, body.Name)
	}
	return params, body
}
