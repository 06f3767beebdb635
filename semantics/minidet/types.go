package minidet

import "strings"

type shape uint8

const (
	unknown shape = iota
	unitType
	boolType
	intType
	emptyType // some value, of no use
	pairType
	arrowType
	cellsType // parts are the layout, and the content
	priorityType
	setType
	orderedSetType // the hash set of the Rocq development

	// The layouts of cellsType. A program's x[0] can be either.
	refLayout
	arrayLayout
)

// typ is a type without its fractions and phases, as a node of a union-find forest.
type typ struct {
	shape shape
	parts []*typ
	same  *typ

	visited    int
	duplicable *bool
	signature  signature // of an arrow
}

func newType(s shape, parts ...*typ) *typ { return &typ{shape: s, parts: parts} }

func refOf(content *typ) *typ { return newType(cellsType, newType(refLayout), content) }
func intArray() *typ          { return newType(cellsType, newType(arrayLayout), newType(intType)) }

func (t *typ) find() *typ {
	for t.same != nil {
		t = t.same
	}
	return t
}

func (t *typ) is(s shape) bool { return t.find().shape == s }
func (t *typ) part(i int) *typ { return t.find().parts[i].find() }

// A layout that nothing decides counts as a reference's.
func (t *typ) isRef() bool { return t.is(cellsType) && !t.part(0).is(arrayLayout) }

// isDuplicable is τ·τ = τ. It may be asked only once inference is over.
func (t *typ) isDuplicable() bool {
	if t = t.find(); t.duplicable == nil {
		t.duplicable = new(t.shape < cellsType && (t.shape != pairType || t.part(0).isDuplicable() && t.part(1).isDuplicable()))
	}
	return *t.duplicable
}

// isFractional reports whether a resource can be split into shares.
func (t *typ) isFractional() bool { return !t.isRef() || t.part(1).is(intType) }

// unifier makes types equal, and takes it back if it cannot.
type unifier struct {
	merged []*typ
	visits int
	poll   func()
}

func (u *unifier) unify(a, b *typ) bool {
	u.merged = u.merged[:0]
	if u.merge(a, b) {
		return true
	}
	for _, t := range u.merged {
		t.same = nil
	}
	return false
}

func (u *unifier) merge(a, b *typ) bool {
	u.poll()
	if a, b = a.find(), b.find(); a == b {
		return true
	}
	if b.shape == unknown {
		a, b = b, a
	}
	if u.visits++; a.shape == unknown && u.occurs(a, b) || a.shape != unknown && a.shape != b.shape {
		return false
	}
	for i, part := range a.parts {
		if !u.merge(part, b.parts[i]) {
			return false
		}
	}
	if a, b = a.find(), b.find(); a != b {
		a.same, u.merged = b, append(u.merged, a)
	}
	return true
}

func (u *unifier) occurs(variable, t *typ) bool {
	u.poll()
	t = t.find()
	if t == variable || t.visited == u.visits {
		return t == variable
	}
	t.visited = u.visits
	for _, part := range t.parts {
		if u.occurs(variable, part) {
			return true
		}
	}
	return false
}

// spell writes a type as the paper does. A share's fraction is q, whatever it is.
func spell(t *typ, held *holding) string {
	const room = 400
	var out strings.Builder
	var write func(t *typ, held *holding, nested bool)
	write = func(t *typ, held *holding, nested bool) {
		if t = t.find(); out.Len() > room {
			out.WriteString("…")
			return
		}
		name, compound := typeName(t, held)
		if nested && compound {
			out.WriteString("(")
			defer out.WriteString(")")
		}
		switch out.WriteString(name); {
		case name == "ref ":
			write(t.parts[1], held.part(0), true)
		case name == "" && t.shape == pairType:
			write(t.parts[0], held.part(0), true)
			out.WriteString(" * ")
			write(t.parts[1], held.part(1), true)
		case name == "":
			write(t.parts[0], t.signature.takes, t.part(0).is(arrowType))
			out.WriteString(" -> ")
			write(t.parts[1], t.signature.gives, false)
		}
	}
	write(t, held, false)
	return out.String()
}

func typeName(t *typ, held *holding) (name string, compound bool) {
	fraction, shared := " 1", held != nil && held.share != nil
	if shared {
		fraction = " q"
	}
	switch {
	case held != nil && held.gone != nil:
		return "empty", false
	case t.isRef() && shared:
		return "counter q", true
	case t.isRef():
		return "ref ", true
	case t.shape == priorityType && shared && held.share.phase.find().access == reading:
		return "pread q", true
	case t.shape >= cellsType:
		return map[shape]string{cellsType: "intarray", priorityType: "pwrite", setType: "intset", orderedSetType: "ordered_intset"}[t.shape] + fraction, true
	}
	name = map[shape]string{unknown: "_", unitType: "unit", boolType: "bool", intType: "int", emptyType: "empty"}[t.shape]
	return name, name == ""
}
