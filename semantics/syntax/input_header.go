package syntax

import (
	"slices"
	"strings"
)

// input is an `input` header.
type input struct {
	name   string
	span   Span // from the name to the end of the domain
	domain *domain
}

// atInput tells the header from an expression that starts with a variable named input.
// No expression starts with two names and `=`.
func (p *parser) atInput() bool {
	ahead := p.cursor
	ahead.advance()
	if ahead.token.kind != tokenName && !IsKeyword(ahead.token.span.Text()) {
		return false
	}
	ahead.advance()
	return ahead.at("=")
}

func (p *parser) input(f *file) {
	p.advance()
	name := p.expectKind(tokenName, "a name")
	if slices.ContainsFunc(f.inputs, func(earlier *input) bool { return earlier.name == name.text }) {
		panic(name.span.Errorf("input %s is declared twice", name.text))
	}
	equals := p.advance().span
	restOfLine, _, _ := strings.Cut(equals.Source.Text[equals.End:], "\n")
	line := domainParser{p, equals.End + len(restOfLine)}
	d := line.domain(0)
	if line.goesOn() {
		panic(line.wanted("the end of the line"))
	}
	f.inputs = append(f.inputs, &input{name.text, p.since(name.span), d})
}

// domainParser reads a domain. It has its own rules for arithmetic, since that ends with the line.
type domainParser struct {
	*parser
	lineEnd int
}

const domainForms = "a domain is `0 .. n - 1`, `bool` or `array n of 0 .. 3`, on one line; its bounds are arithmetic on integers, params and earlier inputs"

func (p domainParser) goesOn() bool {
	return p.token.kind != tokenEnd && p.token.span.Start < p.lineEnd
}

func (p domainParser) takes(kind tokenKind, text string) bool {
	found := p.goesOn() && p.token.kind == kind && p.token.text == text
	if found {
		p.advance()
	}
	return found
}

func (p domainParser) wanted(what string) *Error {
	if !p.goesOn() {
		return p.lexer.source.At(p.previous.span.End).Errorf("expected %s, found the end of the line", what).withHint(domainForms)
	}
	return p.unexpected(what).withHint(domainForms)
}

func (p domainParser) domain(depth int) *domain {
	switch {
	case depth > MaxNesting:
		panic(p.token.span.Errorf("arrays nest deeper than the limit of %d", MaxNesting))
	case p.takes(tokenName, "bool"):
		return &domain{kind: boolKind}
	case p.takes(tokenName, "array"):
		length := p.operand()
		if !p.takes(tokenName, "of") {
			panic(p.wanted("`of`"))
		}
		return &domain{kind: arrayKind, length: length, element: p.domain(depth + 1)}
	}
	low := p.arithmetic(levelSum)
	if !p.goesOn() || !strings.HasPrefix(p.lexer.source.Text[p.token.span.Start:], "..") {
		panic(p.wanted("`..`"))
	}
	// Elsewhere a dot is an arrow, so the lexer has no token for two.
	p.token.span.End = p.token.span.Start + len("..")
	p.lexer.offset = p.token.span.End
	p.advance()
	return &domain{kind: intKind, low: low, high: p.arithmetic(levelSum)}
}

func (p domainParser) arithmetic(level int) *Expr {
	if level == levelUnary {
		return p.signed()
	}
	left := p.arithmetic(level + 1)
	for p.goesOn() && p.token.kind == tokenSymbol {
		op, isOperator := operators[p.token.text]
		if !isOperator || op.level() != level {
			break
		}
		p.advance()
		right := p.arithmetic(level + 1)
		left = prim(op, p.since(left.Span), left, right)
	}
	return left
}

func (p domainParser) signed() *Expr {
	start, negative := p.token.span, false
	for p.takes(tokenSymbol, "-") {
		negative = !negative
	}
	operand := p.operand()
	if negative {
		return prim(Sub, p.since(start), smallInt(0, start), operand)
	}
	return operand
}

func (p domainParser) operand() *Expr {
	switch start := p.token.span; {
	case !p.goesOn():
	case p.token.kind == tokenInteger:
		return integer(p.advance(), false)
	case p.token.kind == tokenName:
		return variable(p.advance().text, start)
	case p.at("("):
		opener := p.open()
		inner := p.arithmetic(levelSum)
		if !p.goesOn() || !p.at(")") {
			panic(p.wanted("`)`"))
		}
		p.close(")", opener)
		return inner
	}
	panic(p.wanted("an integer, a name or `(`"))
}

// declare adds an input of the program's own file, after its params.
func (l *linker) declare(in *input) *global {
	program := l.program
	if in.span.Source != program.Sources[0] {
		panic(in.span.Errorf("an imported file cannot have inputs").withHint("declare " + in.name + " in the file that is checked, and pass it as an argument"))
	}
	if program.Params[in.name] != nil {
		panic(in.span.Errorf("%s is already a param", in.name))
	}
	in.domain.eachName(func(name *Expr) {
		earlier := program.input(name.Name)
		switch {
		case earlier == nil && program.Params[name.Name] == nil:
			panic(name.Span.Errorf("%s is neither a param nor an earlier input", name.Name).withHint(domainForms))
		case earlier != nil && earlier.domain.kind != intKind:
			panic(name.Span.Errorf("input %s is not an integer", name.Name).withHint(domainForms))
		}
	})
	program.inputs = append(program.inputs, in)
	return l.add(&global{name: in.name, value: smallInt(0, in.span), input: in.name})
}
