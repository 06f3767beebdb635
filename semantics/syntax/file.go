package syntax

import (
	"math/big"
	"slices"
)

// Property is something a program can claim of itself.
type Property string

// The properties, as claims spell them.
const (
	Safe          Property = "safe"
	Terminates    Property = "terminates"
	SISafe        Property = "sisafe"
	Deterministic Property = "deterministic"
	Typed         Property = "typed"
	DeadlockFree  Property = "deadlock_free"
	Live          Property = "live"
	LockFree      Property = "lock_free"
	SILive        Property = "silive"
)

// Properties lists all that can be claimed.
func Properties() []Property {
	return []Property{Safe, Terminates, SISafe, Deterministic, Typed, DeadlockFree, Live, LockFree, SILive}
}

const propertyNames = "safe, terminates, sisafe, deterministic, typed, deadlock_free, live, lock_free or silive"

// Claim is a `claim` header.
type Claim struct {
	Property Property
	Negated  bool
}

func (c Claim) String() string {
	if c.Negated {
		return "not " + string(c.Property)
	}
	return string(c.Property)
}

// file is one parsed file, before its names are resolved.
type file struct {
	source  *Source
	params  []definition
	inputs  []*input
	claims  []Claim
	imports []token
	defs    []definition
	body    *Expr // nil in a file of defs
}

type definition struct {
	name  token
	value *Expr
}

func (p *parser) file() *file {
	p.advance()
	f := &file{source: p.lexer.source}
	for p.header(f) {
	}
	if p.token.kind == tokenEnd {
		panic(p.token.span.Errorf("the file holds no program"))
	}
	for p.accept("def") {
		recursive := p.accept("rec")
		name := p.expectKind(tokenName, "a name")
		f.defs = append(f.defs, definition{name, p.definedValue(name, recursive)})
	}
	if f.defs == nil {
		f.body = p.expr()
	}
	if p.token.kind != tokenEnd {
		err := p.unexpected("the end of the file")
		lacksMain := !slices.ContainsFunc(f.defs, func(d definition) bool { return d.name.text == "main" })
		startsMain := lacksMain && p.atCompound() && p.token.span.Column() == 1
		if f.defs != nil && (p.at("in") || p.at("let") || startsMain) || p.at("def") {
			err.Hint = "a file is either one expression, or defs with no `in` of which one is `def main = ...`"
		}
		panic(err)
	}
	return f
}

// header reads one header, if there is one. Its first word is a keyword only
// here, so programs may use it as a name.
func (p *parser) header(f *file) bool {
	if p.token.kind != tokenName {
		return false
	}
	switch p.token.text {
	case "param":
		p.advance()
		name := p.expectKind(tokenName, "a name")
		if slices.ContainsFunc(f.params, func(d definition) bool { return d.name.text == name.text }) {
			panic(name.span.Errorf("param %s is declared twice", name.text))
		}
		p.expect("=")
		negative := p.accept("-")
		f.params = append(f.params, definition{name, integer(p.expectKind(tokenInteger, "an integer"), negative)})
	case "input":
		if !p.atInput() {
			return false
		}
		p.input(f)
	case "claim":
		p.advance()
		f.claims = append(f.claims, p.claim())
	case "import":
		p.advance()
		f.imports = append(f.imports, p.expectKind(tokenString, "a path in double quotes"))
	default:
		return false
	}
	return true
}

func (p *parser) claim() Claim {
	negated := p.token.text == "not"
	if negated {
		p.advance()
	}
	property := Property(p.token.text)
	if !slices.Contains(Properties(), property) {
		panic(p.unexpected(propertyNames).withHint(""))
	}
	p.advance()
	return Claim{property, negated}
}

// maxDigits keeps a literal within the size of integers that the VM holds.
const maxDigits = 1_000_000

func integer(digits token, negative bool) *Expr {
	if len(digits.text) > maxDigits {
		panic(digits.span.Errorf("this integer is longer than the limit of %d digits", maxDigits))
	}
	value, _ := new(big.Int).SetString(digits.text, 10)
	if negative {
		value.Neg(value)
	}
	return &Expr{Kind: Int, Int: value, Span: digits.span}
}
