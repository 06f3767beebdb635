package minidet

// inference gives each node its type. A store changes the type of its reference,
// so the types of variables follow the flow of control.
type inference struct {
	unifier
	flow[*typ]
	getEmpties bool
}

func (in *inference) expect(n *node, want *typ) {
	if in.unify(n.typ, want) {
		return
	}
	rejection := reject(n.span, "this has type %s, where %s is needed", spell(n.typ, nil), spell(want, nil))
	switch {
	case n.typ.is(emptyType):
		rejection.Hint = "the two sides of an earlier if left values of different types here"
	case n.typ.isRef() && want.is(priorityType), n.typ.is(priorityType):
		rejection.Hint = "palloc, pwrite and pread go together, and so do ref, get, set and atomic_add"
	case n.typ.is(unknown), want.is(unknown):
		rejection.Hint = "the type would have to contain itself"
	}
	if n.op == place {
		rejection.Variable = n.variable.name
	}
	panic(rejection)
}

func (in *inference) infer(n *node) *typ {
	in.poll()
	switch n.op {
	case literal:
	case place:
		n.typ = n.variable.typ
		for _, side := range n.path {
			n.typ = in.component(n, side)
		}
	case let: // T-Let
		n.binds[0].typ = in.infer(n.args[0])
		n.typ = in.infer(n.args[1])
	case branch:
		in.infer(n.args[0])
		in.expect(n.args[0], newType(boolType))
		in.either(func() { n.typ = in.infer(n.args[1]) }, func() { in.infer(n.args[2]) }, in.join)
		if joined := in.joinResults(n.typ, n.args[2].typ); joined != nil {
			n.typ = joined
		} else {
			in.expect(n.args[2], n.typ)
		}
	case lambda: // T-Abs
		result := newType(unknown)
		n.typ = result
		for i := len(n.binds) - 1; i > 0; i-- {
			n.binds[i].typ = newType(unknown)
			n.typ = newType(arrowType, n.binds[i].typ, n.typ)
		}
		n.binds[0].typ = n.typ
		in.infer(n.args[0])
		in.expect(n.args[0], result)
	case seqfor, parfor:
		in.loop(n)
	default:
		for _, arg := range n.inOrder() {
			in.infer(arg)
		}
		n.typ = in.operation(n)
	}
	return n.typ
}

func (in *inference) component(of *node, side rune) *typ {
	in.expect(of, newType(pairType, newType(unknown), newType(unknown)))
	return of.typ.part(int(side - '0'))
}

// join is the type of a variable after an if. A reference that the two sides
// fill differently is left empty (the paper's mechanization calls this URefEmpty).
func (in *inference) join(a, b *typ) *typ {
	switch {
	case in.unify(a, b):
		return a
	case a.is(pairType) && b.is(pairType):
		return newType(pairType, in.join(a.part(0), b.part(0)), in.join(a.part(1), b.part(1)))
	case a.isRef() && b.isRef():
		return refOf(newType(emptyType))
	}
	return newType(emptyType)
}

// joinResults is the type of an if, or nil. Only the contents of references may differ.
func (in *inference) joinResults(a, b *typ) *typ {
	switch {
	case in.unify(a, b):
		return a
	case a.is(pairType) && b.is(pairType):
		if first, second := in.joinResults(a.part(0), b.part(0)), in.joinResults(a.part(1), b.part(1)); first != nil && second != nil {
			return newType(pairType, first, second)
		}
	case a.isRef() && b.isRef() && in.unify(a.part(0), newType(refLayout)) && in.unify(b.part(0), a.part(0)):
		return refOf(newType(emptyType))
	}
	return nil
}

func (in *inference) loop(n *node) {
	for _, bound := range n.args[:2] {
		in.infer(bound)
		in.expect(bound, newType(intType))
	}
	body := n.args[2]
	n.binds[0].typ, n.typ = newType(intType), newType(unitType)
	outer := outerPlaces(n)
	before := make([]*typ, len(outer))
	for i, use := range outer {
		before[i] = use.variable.typ
	}
	if in.infer(body); n.op == parfor {
		in.expect(body, n.typ)
	}
	for i, use := range outer {
		if v := use.variable; !in.unify(before[i], v.typ) {
			rejection := reject(use.span, "a round of this loop changes the type of %s from %s to %s", v.name, spell(before[i], nil), spell(v.typ, nil))
			rejection.Variable = v.name
			panic(rejection)
		}
	}
}

// outerPlaces lists the places in a loop's body whose variables are bound outside it.
func outerPlaces(loop *node) []*node {
	var outer []*node
	inner := map[*variable]bool{loop.binds[0]: true}
	var visit func(n *node)
	visit = func(n *node) {
		for _, v := range n.binds {
			inner[v] = true
		}
		if n.op == place && !inner[n.variable] {
			outer = append(outer, n)
		}
		for _, arg := range n.args {
			visit(arg)
		}
	}
	visit(loop.args[2])
	return outer
}

// operation types a node whose operands have their types.
func (in *inference) operation(n *node) *typ {
	switch n.op {
	case pair, par: // T-Par
		return newType(pairType, n.args[0].typ, n.args[1].typ)
	case project:
		return in.component(n.args[0], rune(n.path[0]))
	case call: // T-App
		for _, arg := range n.args {
			typeTuple(arg)
		}
		applied := &node{span: n.args[0].span, typ: n.args[0].typ}
		for _, arg := range n.args[1:] {
			in.expect(applied, newType(arrowType, newType(unknown), newType(unknown)))
			in.expect(arg, applied.typ.part(0))
			applied.span, applied.typ = n.span, applied.typ.part(1)
		}
		return applied.typ
	case load, store:
		return in.cell(n)
	default:
		types := n.rule.types()
		for i, arg := range n.args {
			in.expect(arg, types[i])
		}
		return types[len(n.args)]
	}
}

// typeTuple types the tuples of a call, whose parts were its operands.
func typeTuple(n *node) *typ {
	if n.op == pair {
		n.typ = newType(pairType, typeTuple(n.args[0]), typeTuple(n.args[1]))
	}
	return n.typ
}

// cell is T-Get, T-Set, T-ALoad and T-AStore.
func (in *inference) cell(n *node) *typ {
	cells := n.args[0]
	in.expect(n.args[1], newType(intType))
	if n.indexZero {
		in.expect(cells, newType(cellsType, newType(unknown), newType(unknown)))
	} else {
		in.expect(cells, intArray())
	}
	if (n.namesRef || in.getEmpties && n.op == store) && cells.typ.part(0).is(unknown) {
		in.unify(cells.typ.part(0), newType(refLayout))
	}
	content := cells.typ.part(1)
	if n.op == load {
		if in.getEmpties && cells.op == place && cells.typ.part(0).is(refLayout) {
			in.set(&cells.variable.typ, retyped(cells.variable.typ, cells.path, refOf(newType(emptyType))))
		}
		return content
	}
	value := n.args[2]
	if !cells.typ.part(0).is(refLayout) && in.unify(content, value.typ) {
		return newType(unitType)
	}
	if cells.typ.part(0).is(arrayLayout) {
		in.expect(value, content)
	}
	in.expect(cells, refOf(content))
	if cells.op == place {
		in.set(&cells.variable.typ, retyped(cells.variable.typ, cells.path, refOf(value.typ)))
	}
	return newType(unitType)
}

// retyped is a type with one part replaced.
func retyped(whole *typ, path string, part *typ) *typ {
	if path == "" {
		return part
	}
	parts := []*typ{whole.part(0), whole.part(1)}
	parts[path[0]-'0'] = retyped(parts[path[0]-'0'], path[1:], part)
	return newType(pairType, parts...)
}
