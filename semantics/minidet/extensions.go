package minidet

// Extensions is a set of the rules that go beyond the mechanized proof of Lemma 7.1.
type Extensions uint32

const (
	counterPhase Extensions = 1 << iota
	projections
	getKeeps
	setOverwrites
	sharedEquality
	arrayHelpers
	sequentialLoop
	anyBounds
	severalParameters
	lending
	preludeValue
	pureByType
	unusedFunction
)

// Names lists the rules, which docs/minidet.md explains.
func (e Extensions) Names() []string {
	var names []string
	for i, name := range []string{
		"the counter phase", "projections", "get that leaves the cell full", "set over a full cell", "== on a share",
		"array literals, fill and filter_compact", "seqfor", "any bounds for parfor", "functions of several parameters",
		"calls that give shares back", "library functions as values", "hash functions pure by type", "unused functions",
	} {
		if e>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return names
}

// content is what the paper's T-Get and T-Set would have left in a reference.
type content uint8

const (
	full content = iota
	emptied
	fullOrEmptied
)

// survey finds the extensions that show in a typed tree. In doubt it names one.
type survey struct {
	flow[content]
	poll func()
	used Extensions
}

func (s *survey) note(rule Extensions, applies bool) {
	if applies {
		s.used |= rule
	}
}

func (s *survey) visit(n *node) {
	s.poll()
	if n.op == branch {
		s.visit(n.args[0])
		s.either(func() { s.visit(n.args[1]) }, func() { s.visit(n.args[2]) }, func(a, b content) content {
			if a != b {
				return fullOrEmptied
			}
			return a
		})
		return
	}
	onRef := (n.op == load || n.op == store) && n.args[0].typ.isRef()
	onVariable := onRef && n.args[0].op == place && n.args[0].path == ""
	for _, arg := range n.inOrder() {
		if !onVariable || arg != n.args[0] {
			s.visit(arg)
		}
	}
	switch {
	case onVariable && n.op == load:
		s.note(getKeeps, n.args[0].variable.content != full && !n.typ.is(emptyType))
		s.set(&n.args[0].variable.content, emptied)
	case onVariable:
		s.note(setOverwrites, n.args[0].variable.content != emptied && !n.args[0].typ.part(1).is(emptyType))
		s.set(&n.args[0].variable.content, full)
	case onRef:
		s.note(setOverwrites, n.op == store)
	case n.op == place:
		s.note(getKeeps, n.variable.content != full && (!n.typ.isRef() || !n.typ.part(1).is(emptyType)))
	case n.rule != nil:
		s.note(counterPhase, n.rule == preludeRules["atomic_add"])
		s.note(arrayHelpers, n.rule == fillRule || n.rule == preludeRules["filter_compact"])
		s.note(pureByType, n.rule == dedupRule || n.rule == orderedInitRule || n.rule == preludeRules["init"])
		s.note(sharedEquality, n.rule == equalityRule && !n.args[0].typ.isDuplicable())
	}
	s.note(projections, n.path != "")
	s.note(sequentialLoop, n.op == seqfor)
	s.note(anyBounds, n.op == parfor && (n.args[0].op != place || n.args[1].op != place))
}
