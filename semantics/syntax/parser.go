package syntax

// parser descends the grammar of docs/language.md, one method for each rule.
type parser struct {
	cursor
	brackets   int
	statements int // calls of stmt under way
}

func (p *parser) expr() *Expr {
	statements := []*Expr{p.stmt()}
	for p.accept(";") {
		statements = append(statements, p.stmt())
	}
	last := len(statements) - 1
	result := statements[last]
	for i := last - 1; i >= 0; i-- {
		result = let("", statements[i], result, p.since(statements[i].Span))
	}
	return result
}

func (p *parser) stmt() *Expr {
	start := p.token
	if p.statements++; p.statements > MaxHeight {
		panic(tooHigh(start.span))
	}
	var result *Expr
	switch {
	case p.accept("let"):
		result = p.let(start)
	case p.accept("fun"):
		result = p.function("", start.span)
	case p.accept("mu"):
		result = p.mu(start.span)
	case p.accept("if"):
		result = p.conditional(start)
	case p.accept("assert"):
		condition := p.binary(levelOr)
		result = node(Assert, p.since(start.span), condition)
	default:
		result = p.store()
	}
	p.statements--
	return result
}

func (p *parser) let(keyword token) *Expr {
	var bound pattern
	var value *Expr
	if recursive := p.accept("rec"); recursive || p.token.kind == tokenName {
		name := p.expectKind(tokenName, "a name")
		bound, value = pattern{name: name.text, span: name.span}, p.definedValue(name, recursive)
	} else {
		bound = p.pattern()
		p.expect("=")
		value = p.expr()
	}
	p.closing("in", keyword)
	body := p.expr()
	return bound.bind(value, body, p.since(keyword.span), 1)
}

// definedValue reads the `pattern* = expr` after the name of a let or def.
func (p *parser) definedValue(name token, recursive bool) *Expr {
	var params []pattern
	for p.token.kind == tokenName || p.at("_") || p.at("(") {
		params = append(params, p.pattern())
	}
	if !p.accept("=") {
		panic(p.unexpected("`=`").withHint(foreignSymbolHint(p.token.span)))
	}
	body := p.expr()
	value := curry(params, body, p.since(name.span))
	if recursive {
		return namedSelf(value, name.text)
	}
	return value
}

func (p *parser) mu(start Span) *Expr {
	self := ""
	if !p.accept("_") {
		self = p.expectKind(tokenName, "a name").text
	}
	if p.accept("->") {
		return namedSelf(p.expr(), self)
	}
	return p.function(self, start)
}

func (p *parser) function(self string, start Span) *Expr {
	params := []pattern{p.pattern()}
	for p.token.kind == tokenName || p.at("_") || p.at("(") {
		params = append(params, p.pattern())
	}
	if !p.accept("->") {
		panic(p.unexpected("`->`").withHint(foreignSymbolHint(p.token.span)))
	}
	body := p.expr()
	return namedSelf(curry(params, body, p.since(start)), self)
}

func (p *parser) conditional(keyword token) *Expr {
	condition := p.expr()
	p.closing("then", keyword)
	then := p.stmt()
	otherwise := node(Unit, p.since(keyword.span))
	if p.accept("else") {
		otherwise = p.stmt()
	}
	return node(If, p.since(keyword.span), condition, then, otherwise)
}

func (p *parser) store() *Expr {
	start := p.token.span
	target := p.binary(levelOr)
	if !p.accept("<-") {
		return target
	}
	if target.Kind != Load {
		panic(target.Span.Errorf("the left side of `<-` must be an array cell, as in a[i]").
			withHint("write `set r v` to change a reference, and `x < -1` with a space to compare"))
	}
	value := p.stmt()
	return node(Store, p.since(start), target.Args[0], target.Args[1], value)
}

// Levels of binding strength, loosest first. The printer shares them.
const (
	levelSequence = iota
	levelStatement
	levelOr
	levelAnd
	levelCompare
	levelSum
	levelTerm
	levelUnary
	levelCall
	levelAtom
)

var operators = map[string]Op{
	"||": Or, "&&": And, "==": Eq, "!=": Eq, "<": Lt, "<=": Le, ">": Gt, ">=": Ge,
	"+": Add, "-": Sub, "*": Mul, "/": Div, "mod": Mod,
}

func (op Op) level() int {
	switch op {
	case Or:
		return levelOr
	case And:
		return levelAnd
	case Add, Sub:
		return levelSum
	case Mul, Div, Mod:
		return levelTerm
	default:
		return levelCompare
	}
}

func (p *parser) binary(level int) *Expr {
	if level == levelUnary {
		return p.unary()
	}
	start := p.token.span
	left := p.binary(level + 1)
	for p.token.kind == tokenSymbol {
		op, isOperator := operators[p.token.text]
		if !isOperator || op.level() != level {
			break
		}
		negated := p.advance().text == "!="
		right := p.binary(level + 1)
		span := p.since(start)
		left = prim(op, span, left, right)
		if negated {
			left = prim(Eq, span, left, node(Bool, span))
		}
		if level == levelCompare {
			break
		}
	}
	return left
}

func (p *parser) unary() *Expr {
	var signs []Span
	for p.at("-") {
		signs = append(signs, p.advance().span)
	}
	var operand *Expr
	if last := len(signs) - 1; last >= 0 && p.token.kind == tokenInteger {
		literal := integer(p.advance(), true)
		literal.Span = p.since(signs[last])
		operand, signs = p.arguments(literal.Span, p.indexes(literal.Span, literal)), signs[:last]
	} else {
		start := p.token.span
		operand = p.arguments(start, p.head())
	}
	for i := len(signs) - 1; i >= 0; i-- {
		operand = prim(Sub, p.since(signs[i]), smallInt(0, signs[i]), operand)
	}
	return operand
}

func (p *parser) arguments(start Span, function *Expr) *Expr {
	for p.atAtom() {
		argument := p.atom()
		function = node(Call, p.since(start), function, argument)
	}
	return function
}

// forms are the keywords that take a fixed number of atoms.
var forms = map[string]struct {
	kind  Kind
	arity int
	usage string
}{
	"par":    {Par, 2, "par (left) (right)"},
	"prod":   {Prod, 2, "prod left right"},
	"CAS":    {CAS, 4, "CAS array index old new"},
	"alloc":  {Alloc, 1, "alloc size"},
	"length": {Length, 1, "length array"},
	"proj1":  {Proj1, 1, "proj1 pair"},
	"proj2":  {Proj2, 1, "proj2 pair"},
}

func (p *parser) head() *Expr {
	form, isForm := forms[p.token.text]
	if !isForm || p.token.kind != tokenSymbol {
		return p.atom()
	}
	start := p.advance().span
	args := make([]*Expr, form.arity)
	for i := range args {
		if !p.atAtom() {
			panic(p.unexpected("an operand").withHint("write `" + form.usage + "`, with compound operands in parentheses"))
		}
		args[i] = p.atom()
	}
	return node(form.kind, p.since(start), args...)
}

func (p *parser) atAtom() bool {
	return p.token.kind == tokenName || p.token.kind == tokenInteger ||
		p.at("true") || p.at("false") || p.at("(") || p.at("[|")
}

func (p *parser) atom() *Expr {
	start := p.token.span
	return p.indexes(start, p.primary())
}

func (p *parser) indexes(start Span, array *Expr) *Expr {
	for p.at("[") {
		opener := p.open()
		index := p.expr()
		p.close("]", opener)
		array = node(Load, p.since(start), array, index)
	}
	return array
}

func (p *parser) primary() *Expr {
	start := p.token.span
	switch {
	case p.token.kind == tokenName:
		p.words.use(p.token)
		return variable(p.advance().text, start)
	case p.token.kind == tokenInteger:
		return integer(p.advance(), false)
	case p.at("true"), p.at("false"):
		return &Expr{Kind: Bool, Bool: p.advance().text == "true", Span: start}
	case p.at("("):
		parts := commaList(p, ")", p.expr)
		return tuple(parts, p.since(start))
	case p.at("[|"):
		elements := commaList(p, "|]", p.expr)
		return arrayLiteral(elements, p.since(start))
	}
	panic(p.unexpected("an expression"))
}

func (p *parser) pattern() pattern {
	start := p.token.span
	switch {
	case p.accept("_"):
		return pattern{span: start}
	case p.at("("):
		parts := commaList(p, ")", p.pattern)
		return tuplePattern(parts, p.since(start))
	}
	return pattern{name: p.expectKind(tokenName, "a pattern").text, span: start}
}

func commaList[T *Expr | pattern](p *parser, closer string, item func() T) []T {
	opener := p.open()
	var items []T
	for more := !p.at(closer); more; more = p.accept(",") {
		items = append(items, item())
	}
	p.close(closer, opener)
	return items
}

func (p *parser) open() token {
	if p.brackets++; p.brackets > MaxNesting {
		panic(p.token.span.Errorf("brackets nest deeper than the limit of %d", MaxNesting))
	}
	return p.advance()
}

func (p *parser) close(closer string, opener token) {
	p.brackets--
	p.closing(closer, opener)
}
