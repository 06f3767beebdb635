package syntax

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

type valueKind uint8

const (
	intKind valueKind = iota + 1
	boolKind
	arrayKind
)

// InputValue is an integer, a Boolean or an array of such values. It is immutable.
type InputValue struct {
	kind     valueKind
	integer  *big.Int
	truth    bool
	elements []InputValue
}

// String is the value in source syntax.
func (v InputValue) String() string {
	switch v.kind {
	case intKind:
		return v.integer.String()
	case boolKind:
		return strconv.FormatBool(v.truth)
	}
	if len(v.elements) == 0 {
		return "[| |]"
	}
	parts := make([]string, len(v.elements))
	for i, element := range v.elements {
		parts[i] = element.String()
	}
	return "[| " + strings.Join(parts, ", ") + " |]"
}

// term is the literal for v. It adds each integer and Boolean in it to scalars.
func (v InputValue) term(span Span, scalars *[]*Expr) *Expr {
	if v.kind == arrayKind {
		elements := make([]*Expr, len(v.elements))
		for i, element := range v.elements {
			elements[i] = element.term(span, scalars)
		}
		return arrayLiteral(elements, span)
	}
	scalar := &Expr{Kind: Int, Int: v.integer, Span: span}
	if v.kind == boolKind {
		scalar.Kind, scalar.Bool = Bool, v.truth
	}
	*scalars = append(*scalars, scalar)
	return scalar
}

func (v InputValue) appendShape(shape []byte) []byte {
	shape = append(shape, byte(v.kind))
	for _, element := range v.elements {
		shape = element.appendShape(shape)
	}
	return append(shape, 0)
}

// Setting is an input with a value.
type Setting struct {
	Name  string
	Value InputValue
}

// String is the setting as ParseChoice reads it.
func (s Setting) String() string { return s.Name + "=" + s.Value.String() }

// Choice is values for inputs, in the order of their headers.
type Choice []Setting

func (c Choice) value(name string) (InputValue, bool) {
	at := slices.IndexFunc(c, func(s Setting) bool { return s.Name == name })
	if at < 0 {
		return InputValue{}, false
	}
	return c[at].Value, true
}

const settingForms = "write one value, as in x=-3, b=true or 'a=[|1, 2|]'"

// ParseChoice reads settings such as x=-3, b=true and a=[|1, 2|]. Its errors are of type
// *Error, in a source with this name.
func ParseChoice(name string, settings []string) (choice Choice, err error) {
	defer catch(&err)
	for _, text := range settings {
		p := &parser{cursor: cursor{lexer: lexer{source: NewSource(name, []byte(text))}}}
		p.advance()
		input := p.token
		if input.kind != tokenName {
			panic(p.unexpected("the name of an input").withHint(settingForms))
		}
		if _, twice := choice.value(input.text); twice {
			panic(input.span.Errorf("input %s is given twice", input.text))
		}
		p.advance()
		if !p.accept("=") {
			panic(p.unexpected("`=`").withHint(settingForms))
		}
		choice = append(choice, Setting{input.text, p.inputValue()})
		if p.token.kind != tokenEnd {
			panic(p.unexpected("the end of the value").withHint(settingForms))
		}
	}
	return choice, nil
}

func (p *parser) inputValue() InputValue {
	switch {
	case p.at("true"), p.at("false"):
		return InputValue{kind: boolKind, truth: p.advance().text == "true"}
	case p.at("[|"):
		array, opener := InputValue{kind: arrayKind}, p.open()
		for more := !p.at("|]"); more; more = p.accept(",") {
			array.elements = append(array.elements, p.inputValue())
		}
		p.close("|]", opener)
		return array
	}
	negative := p.accept("-")
	if p.token.kind != tokenInteger {
		panic(p.unexpected("an integer, a Boolean or an array").withHint(settingForms))
	}
	return InputValue{kind: intKind, integer: integer(p.advance(), negative).Int}
}
