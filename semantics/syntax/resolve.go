package syntax

import (
	"maps"
	"slices"
	"strings"

	"github.com/agext/levenshtein"
)

// resolver checks that every name is bound, and points names of defs at the def
// they mean.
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
