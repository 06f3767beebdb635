package rocq

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/musketlang/musket/semantics/syntax"
)

var operators = map[string]syntax.Op{
	"'+": syntax.Add, "'-": syntax.Sub, "'*": syntax.Mul, "'/": syntax.Div, "'mod": syntax.Mod, "'==": syntax.Eq,
	"'<": syntax.Lt, "'≤": syntax.Le, "'<=": syntax.Le, "'>": syntax.Gt, "'≥": syntax.Ge, "'>=": syntax.Ge,
	"'&&": syntax.And, "'||": syntax.Or, "'min": syntax.Le, "'max": syntax.Ge,
}

// primitives spells the argument of CallPrim as a notation.
var primitives = map[string]string{
	"IntAdd": "'+", "IntSub": "'-", "IntMul": "'*", "IntDiv": "'/", "IntMod": "'mod", "IntMin": "'min", "IntMax": "'max",
	"IntLt": "'<", "IntLe": "'≤", "IntGt": "'>", "IntGe": "'≥", "BoolAnd": "'&&", "BoolOr": "'||", "PrimEq": "'==",
}

// constructors are those of syntax.v whose arguments are all expressions.
var constructors = map[string]struct {
	kind  syntax.Kind
	arity int
}{
	"VUnit": {syntax.Unit, 0}, "Call": {syntax.Call, 2}, "If": {syntax.If, 3}, "Pair": {syntax.Prod, 2}, "VPair": {syntax.Prod, 2},
	"Fst": {syntax.Proj1, 1}, "Snd": {syntax.Proj2, 1}, "Alloc": {syntax.Alloc, 1}, "alloc": {syntax.Alloc, 1},
	"Load": {syntax.Load, 2}, "Store": {syntax.Store, 3}, "Length": {syntax.Length, 1}, "Assert": {syntax.Assert, 1},
	"Par": {syntax.Par, 2}, "CAS": {syntax.CAS, 4},
}

// specialArities is for the other constructors, and the development's helpers.
var specialArities = map[string]int{
	"Let": 3, "Code": 3, "VCode": 3, "CallPrim": 3, "Val": 1, "Var": 1, "VInt": 1, "VBool": 1, "true": 0, "false": 0,
	"ignore": 1, "prods": 2, "vprods": 2, "proj": 3,
}

// translation makes the term of one def. Rocq keeps "x" apart from x and
// MusketLang does not, so binders are named at the end, when all is known.
type translation struct {
	*importer
	binders []*string             // of Let and Fun, as written
	locals  map[string]*string    // the binder that each "x" means
	uses    map[*string][]*string // the variables of each binder
	globals map[string]bool       // the names of the defs and parameters used
	leading map[*variable]bool
	size    int
}

// gallinaScope is the Gallina scope of a term.
type gallinaScope struct {
	*definition
	// arguments holds what a template's parameters stand for.
	arguments map[string]argument
}

type argument struct {
	*term
	gallinaScope
}

func build(kind syntax.Kind, args ...*syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Kind: kind, Args: args}
}

func (t *translation) global(name string) *syntax.Expr {
	t.globals[name] = true
	return &syntax.Expr{Kind: syntax.Var, Name: name}
}

func (t *translation) exprs(terms []*term, c gallinaScope) []*syntax.Expr {
	all := make([]*syntax.Expr, len(terms))
	for i, each := range terms {
		all[i] = t.expr(each, c)
	}
	return all
}

func (t *translation) expr(from *term, c gallinaScope) *syntax.Expr {
	const maxSize = 200_000
	if err := t.stopped(); err != nil {
		panic(from.span.Errorf("%v", err))
	}
	t.size++
	if t.size > maxSize {
		panic(from.span.Errorf("it expands to more than %d terms", maxSize))
	}
	head, used := t.head(from, c)
	for _, arg := range t.exprs(from.args[used:], c) {
		head = build(syntax.Call, head, arg)
	}
	return head
}

// head translates the start of an application, and says how many arguments that took.
func (t *translation) head(from *term, c gallinaScope) (e *syntax.Expr, used int) {
	takes := func(arity int) []*term {
		if used = arity; len(from.args) < arity {
			panic(from.span.Errorf("%s needs %d arguments", from.text, arity))
		}
		return from.args[:arity]
	}
	_, isOperator := operators[from.text]
	known, isConstructor := constructors[from.text]
	arity, isSpecial := specialArities[from.text]
	switch {
	case from.kind == quoted:
		e = t.local(from.token)
	case from.kind == number:
		value, ok := new(big.Int).SetString(strings.ReplaceAll(from.text, "_", ""), 10)
		if e = (&syntax.Expr{Kind: syntax.Int, Int: value}); !ok {
			panic(from.span.Errorf("%s is not a number", from.text))
		}
	case isOperator:
		e = t.operation(from.text, t.exprs(takes(2), c))
	case isConstructor:
		e = build(known.kind, t.exprs(takes(known.arity), c)...)
	case isSpecial && t.lookup(from.text, c.definition) == nil:
		e = t.special(from.token, takes(arity), c)
	default:
		e = t.identifier(from, c, takes)
	}
	return e, used
}

func (t *translation) operation(notation string, args []*syntax.Expr) *syntax.Expr {
	if notation != "'min" && notation != "'max" {
		return &syntax.Expr{Kind: syntax.Prim, Op: operators[notation], Args: args}
	}
	function := t.global(notation[1:])
	if t.taken[function.Name] { // a def hides the prelude's
		a, b := &syntax.Expr{Kind: syntax.Var, Name: "a"}, &syntax.Expr{Kind: syntax.Var, Name: "b"}
		function = build(syntax.If, &syntax.Expr{Kind: syntax.Prim, Op: operators[notation], Args: []*syntax.Expr{a, b}}, a, b)
		for _, param := range []string{"b", "a"} {
			function = &syntax.Expr{Kind: syntax.Fun, Name: param, Args: []*syntax.Expr{function}}
		}
	}
	return build(syntax.Call, build(syntax.Call, function, args[0]), args[1])
}

func (t *translation) special(head token, args []*term, c gallinaScope) *syntax.Expr {
	switch head.text {
	case "true", "false":
		return &syntax.Expr{Kind: syntax.Bool, Bool: head.text == "true"}
	case "Let":
		e := build(syntax.Let, t.expr(args[1], c))
		defer t.bind(args[0], &e.Name)()
		e.Args = append(e.Args, t.expr(args[2], c))
		return e
	case "Code", "VCode":
		e := build(syntax.Fun)
		defer t.bind(args[0], &e.Self)()
		defer t.bind(args[1], &e.Name)()
		e.Args = t.exprs(args[2:], c)
		return e
	case "CallPrim":
		name := args[0].text
		if len(args[0].args) == 1 {
			name = args[0].args[0].text
		}
		if primitives[name] == "" {
			panic(args[0].span.Errorf("%s is not a primitive", name))
		}
		return t.operation(primitives[name], t.exprs(args[1:], c))
	case "ignore":
		return build(syntax.Let, t.expr(args[0], c), build(syntax.Unit))
	case "prods", "vprods":
		if args[0].text != "[" {
			panic(args[0].span.Errorf("%s needs a list written out", head.text))
		}
		e := t.expr(args[1], c)
		for _, part := range slices.Backward(t.exprs(args[0].args, c)) {
			e = build(syntax.Prod, part, e)
		}
		return e
	case "proj":
		return t.projection(args, c)
	}
	return t.expr(args[0], c) // a coercion
}

// projection is part i of what prods makes of n parts and a last one.
func (t *translation) projection(args []*term, c gallinaScope) *syntax.Expr {
	n, errN := strconv.Atoi(args[0].text)
	i, errI := strconv.Atoi(args[1].text)
	if errN != nil || errI != nil || i > syntax.MaxNesting {
		panic(args[0].span.Errorf("proj needs two small numbers"))
	}
	e := t.expr(args[2], c)
	for range i {
		e = build(syntax.Proj2, e)
	}
	if i == n {
		return e
	}
	return build(syntax.Proj1, e)
}

// bind brings a binder into scope, and returns the way to take it out again.
func (t *translation) bind(binder *term, name *string) (unbind func()) {
	if binder.text == "BNamed" && len(binder.args) == 1 {
		binder = binder.args[0]
	}
	if binder.text == "BAnon" {
		return func() {}
	}
	if binder.kind != quoted {
		panic(binder.span.Errorf("expected a name in quotes, found `%s`", binder.text))
	}
	outer := t.locals[binder.text]
	*name, t.locals[binder.text], t.binders = strings.Trim(binder.text, `"`), name, append(t.binders, name)
	return func() { t.locals[binder.text] = outer }
}

func (t *translation) local(name token) *syntax.Expr {
	binder := t.locals[name.text]
	if binder == nil {
		panic(name.span.Errorf("the variable %s is not bound", name.text))
	}
	e := build(syntax.Var)
	t.uses[binder] = append(t.uses[binder], &e.Name)
	return e
}

// identifier translates a parameter, a section variable or another definition.
func (t *translation) identifier(from *term, c gallinaScope, takes func(int) []*term) *syntax.Expr {
	if given, isArgument := c.arguments[from.text]; isArgument {
		return t.expr(given.term, given.gallinaScope)
	}
	for _, v := range slices.Backward(slices.Concat(c.section, c.params)) {
		if v.name != from.text {
			continue
		}
		if !v.isValue() {
			panic(from.span.Errorf("%s is a Gallina variable that is not a val", v.name))
		}
		return t.parameter(v)
	}
	other := t.lookup(from.text, c.definition)
	if other == nil {
		return t.global(t.fromPrelude(from.token))
	}
	if t.translate(other); other.state == underWay || other.problem != nil {
		panic(from.span.Errorf("it uses %s, which is not translated", other.text))
	}
	if other.isTemplate() || other.hasEffects() {
		return t.expand(other, c, takes)
	}
	e := t.global(other.printed)
	for _, v := range other.leading {
		if slices.Contains(c.section, v) { // Rocq passes it until the section ends
			e = build(syntax.Call, e, t.parameter(v))
		}
	}
	return e
}

func (t *translation) parameter(v *variable) *syntax.Expr {
	t.leading[v] = true
	return t.global(t.parameterName(v))
}

func (t *translation) expand(template *definition, c gallinaScope, takes func(int) []*term) *syntax.Expr {
	explicit := slices.DeleteFunc(slices.Clone(template.leading), func(v *variable) bool { return slices.Contains(c.section, v) })
	inner := gallinaScope{template, map[string]argument{}}
	for i, arg := range takes(len(explicit)) {
		inner.arguments[explicit[i].name] = argument{arg, c}
	}
	return t.expr(template.parse(), inner)
}

// nameBinders gives each binder a name that is legal, and hides nothing in use.
// The function's own name, if it has one, becomes that of the def.
func (t *translation) nameBinders(self *string, def string) {
	taken, renamed := maps.Clone(t.globals), map[string]string{}
	taken[def] = taken[def] || self != nil
	for _, binder := range t.binders {
		if renamed[*binder] == "" {
			renamed[*binder] = freeName(*binder, taken)
			taken[renamed[*binder]] = true
		}
		if *binder = renamed[*binder]; binder == self {
			*binder = def
		}
		for _, use := range t.uses[binder] {
			*use = *binder
		}
	}
}
