package syntax

import "slices"

// resolver checks that every name is bound, and points names of defs at the def
// they mean.
type resolver struct {
	prelude  exports
	globals  exports
	locals   map[string]int // how many binders of each name are around
	defining []string       // the functions whose body is being read
	uses     []*global

	styled  map[string][]string // names seen so far, by their unstyled spelling
	indexed int                 // the globals among them
}

func newResolver(prelude, globals exports) *resolver {
	return &resolver{prelude: prelude, globals: globals, locals: map[string]int{}, styled: map[string][]string{}}
}

// resolve returns the globals that the value of a def uses.
func (r *resolver) resolve(name string, value *Expr) []*global {
	r.uses = nil
	r.visitValue(name, value)
	if name != "" && r.globals[name] == nil { // it is the next global
		r.noteStyled(name)
		r.indexed++
	}
	return r.uses
}

func (r *resolver) visit(e *Expr) {
	switch e.Kind {
	case Var:
		r.variable(e)
	case Let:
		r.visitValue(e.Name, e.Args[0])
		r.push(e.Name)
		r.visit(e.Args[1])
		r.pop(e.Name)
	case Fun:
		r.push(e.Self)
		r.push(e.Name)
		r.visit(e.Args[0])
		r.pop(e.Name)
		r.pop(e.Self)
	default:
		for _, arg := range e.Args {
			r.visit(arg)
		}
	}
}

func (r *resolver) visitValue(name string, value *Expr) {
	outer := r.defining
	if value.Kind == Fun {
		r.defining = append(r.defining, name)
	}
	r.visit(value)
	r.defining = outer
}

func (r *resolver) push(name string) {
	r.noteStyled(name)
	r.locals[name]++
}

func (r *resolver) pop(name string) {
	r.locals[name]--
	if r.locals[name] == 0 {
		delete(r.locals, name)
	}
}

func (r *resolver) isBound(name string) bool { return r.locals[name] > 0 || r.global(name) != nil }

func (r *resolver) global(name string) *global {
	if g := r.globals[name]; g != nil {
		return g
	}
	return r.prelude[name]
}

func (r *resolver) variable(e *Expr) {
	if !r.isBound(e.Name) {
		e.Name = r.spelling(e)
	}
	if r.locals[e.Name] > 0 {
		return
	}
	g := r.global(e.Name)
	e.Name = g.name
	r.uses = append(r.uses, g)
}

// spelling finds the name in scope that an unbound one means, where the two differ
// only in style: a pasted 𝑛 and a typed n. Names that are both bound stay apart.
func (r *resolver) spelling(e *Expr) string {
	if r.indexed != len(r.globals) {
		r.indexed = len(r.globals)
		for name := range r.globals {
			r.noteStyled(name)
		}
	}
	plain := unstyled(e.Name)
	names := slices.DeleteFunc(append([]string{plain}, r.styled[plain]...), func(name string) bool { return !r.isBound(name) })
	if len(names) > 1 && r.locals[plain] == 0 && r.globals[plain] == nil && names[0] == plain {
		names = names[1:] // the user's own name hides the prelude's
	}
	switch len(names) {
	case 0:
		panic(unbound(e.Span, e.Name).withHint(r.unboundHint(e)))
	case 1:
		return names[0]
	}
	panic(unbound(e.Span, e.Name).withHint("did you mean `" + names[0] + "` or `" + names[1] + "`? They are different names"))
}

func (r *resolver) noteStyled(name string) {
	if plain := unstyled(name); plain != name && !slices.Contains(r.styled[plain], name) {
		r.styled[plain] = append(r.styled[plain], name)
	}
}
