package syntax

import (
	"maps"
	"slices"
	"strings"

	"github.com/agext/levenshtein"
)

// resolver checks that every name is bound, points names of defs at the def
// they mean, and warns of code that is legal but seldom intended.
type resolver struct {
	program  *Program
	prelude  exports
	globals  exports
	locals   map[string][]*Expr // the values of the enclosing lets; nil for a parameter
	defining []string           // the names whose value is being read
	uses     []*global
}

// resolve returns the globals that e uses.
func (r *resolver) resolve(e *Expr) []*global {
	r.uses = nil
	r.visit(e)
	return r.uses
}

func (r *resolver) visit(e *Expr) {
	switch e.Kind {
	case Var:
		r.variable(e)
	case Let:
		r.defining = append(r.defining, e.Name)
		r.visit(e.Args[0])
		r.defining = r.defining[:len(r.defining)-1]
		r.push(e.Name, e.Args[0])
		r.visit(e.Args[1])
		r.pop(e.Name)
	case Fun:
		r.push(e.Self, e)
		r.push(e.Name, nil)
		r.visit(e.Args[0])
		r.pop(e.Name)
		r.pop(e.Self)
	default:
		r.lint(e)
		for _, arg := range e.Args {
			r.visit(arg)
		}
	}
}

func (r *resolver) push(name string, value *Expr) { r.locals[name] = append(r.locals[name], value) }

func (r *resolver) pop(name string) {
	if r.locals[name] = r.locals[name][:len(r.locals[name])-1]; len(r.locals[name]) == 0 {
		delete(r.locals, name)
	}
}

func (r *resolver) global(name string) *global {
	if g := r.globals[name]; g != nil {
		return g
	}
	return r.prelude[name]
}

func (r *resolver) variable(e *Expr) {
	if r.locals[e.Name] != nil {
		return
	}
	g := r.global(e.Name)
	if g == nil {
		panic(e.Span.Errorf("unbound name %s", e.Name).withHint(r.unboundHint(e.Name)))
	}
	e.Name = g.name
	r.uses = append(r.uses, g)
}

func (r *resolver) unboundHint(name string) string {
	if slices.Contains(r.defining, name) {
		return "a function that calls itself needs `rec`"
	}
	known := slices.Concat(slices.Sorted(maps.Keys(r.locals)), slices.Sorted(maps.Keys(r.globals)),
		slices.Sorted(maps.Keys(r.prelude)), slices.Sorted(maps.Keys(keywords)))
	const longest = 64
	if len(name) > longest {
		return ""
	}
	hint, best := "", min((len(name)+1)/2, 2)+1
	for _, candidate := range known {
		if !IsName(candidate) && !IsKeyword(candidate) || candidate == "_" || len(candidate) > longest {
			continue
		}
		distance := levenshtein.Distance(strings.ToLower(name), strings.ToLower(candidate), nil)
		if distance < best && distance < len(name) {
			hint, best = "did you mean `"+candidate+"`?", distance
		}
	}
	return hint
}

// valueOf looks through a variable to the expression that defines it.
func (r *resolver) valueOf(e *Expr) *Expr {
	if e.Kind != Var {
		return e
	}
	if values := r.locals[e.Name]; values != nil {
		if value := values[len(values)-1]; value != nil {
			return value
		}
	} else if g := r.global(e.Name); g != nil {
		return g.value
	}
	return e
}

func (r *resolver) lint(e *Expr) {
	switch {
	case e.Kind == Par && slices.ContainsFunc(e.Args, func(arg *Expr) bool { return r.valueOf(arg).Kind == Fun }):
		r.warn(e.Span, "par does not call a function that it is given", "write the calls themselves: par (f ()) (g ())")
	case e.Kind == Store && e.Args[0].Name == ArrayLiteralName && e.Args[2].Kind == Let && e.Args[2].Name == "" && len(e.Args[2].Args[0].Args) == 0:
		r.warn(e.Args[2].Span, "`;` here drops the value before it", "separate the elements of an array with `,`")
	case e.Kind == Prim && e.Op == Or && slices.ContainsFunc(e.Args, r.givesUnit):
		r.warn(e.Span, "`||` is Boolean or, and an operand here is not a Boolean", "write `par (a) (b)` to run a and b in parallel")
	}
}

// lintMain warns of a program whose result is a function that nothing calls.
func (r *resolver) lintMain(main *Expr, prelude []*global, isDef bool) {
	values := map[string]*Expr{}
	for _, g := range slices.Concat(prelude, r.program.globals) {
		values[g.name] = g.value
	}
	for ; main.Kind == Let; main = main.Args[1] {
		values[main.Name] = main.Args[0]
	}
	function, args := main.Spine()
	if function.Kind == Var {
		function = values[function.Name]
	}
	if function == nil || function.Kind != Fun {
		return
	}
	hint := "call it with all its arguments"
	if isDef && main.Kind == Fun {
		hint = "write `def main = ...` with no parameter"
	}
	if params, _ := function.Params(); len(args) < len(params) {
		r.warn(main.Span, "main is a function, so its body never runs", hint)
	}
}

// givesUnit recognises the common statements whose value is ().
func (r *resolver) givesUnit(e *Expr) bool {
	for e.Kind == Let {
		e = e.Args[1]
	}
	if function, args := e.Spine(); len(args) > 0 {
		value := r.valueOf(function)
		if value.Span.Source.Prelude {
			return slices.Contains([]string{"set", "atomic_add", "pwrite", "add"}, function.Name)
		}
		for e = value; e.Kind == Fun || e.Kind == Let; {
			e = e.Args[len(e.Args)-1]
		}
		if inner, _ := e.Spine(); e.Kind == Call && inner.Kind == Var {
			return inner.Name == "set" || inner.Name == "atomic_add"
		}
	}
	return e.Kind == Store || e.Kind == Assert || e.Kind == Unit
}

func (r *resolver) warn(span Span, message, hint string) {
	r.program.Warnings = append(r.program.Warnings, span.Errorf("warning: %s", message).withHint(hint))
}
