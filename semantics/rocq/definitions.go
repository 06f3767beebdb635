package rocq

import (
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// variable is a section variable, or a parameter of a Definition.
type variable struct{ name, sort string }

// isValue reports whether a variable can become a parameter of a def.
func (v *variable) isValue() bool {
	return slices.Contains([]string{"val", "expr", "Z", "nat", "bool"}, v.sort)
}

// definition is a `Definition … : val` or `: expr`.
type definition struct {
	token
	params  []*variable
	section []*variable // those in scope, oldest first
	body    []token
	given   bool // its file was asked for, and not only required

	// What translation finds.
	state   state
	printed string // its name as a def
	leading []*variable
	term    *syntax.Expr
	problem *syntax.Error
}

type state uint8

const (
	untouched state = iota
	underWay
	finished
)

// isTemplate reports whether the definition takes expressions, which must not be
// evaluated first. It is then expanded where it is used, like ignore.
func (d *definition) isTemplate() bool {
	return slices.ContainsFunc(d.params, func(v *variable) bool { return v.sort == "expr" })
}

// findDefinitions picks the programs out from among the proofs.
func findDefinitions(all [][]token) []*definition {
	var found []*definition
	var inScope []*variable
	var sections []int // how many variables were in scope when each began
	for _, sentence := range all {
		p := &parser{tokens: sentence}
		for p.accept("#") {
			p.skipGroup()
		}
		for p.accept("Local", "Global", "Program", "Polymorphic") {
		}
		switch p.next().text {
		case "Section":
			sections = append(sections, len(inScope))
		case "Module":
			if !slices.ContainsFunc(p.tokens, func(t token) bool { return t.text == ":=" }) {
				sections = append(sections, len(inScope))
			}
		case "End":
			if last := len(sections) - 1; last >= 0 {
				inScope, sections = slices.Clip(inScope[:sections[last]]), sections[:last]
			}
		case "Context", "Variable", "Variables", "Hypothesis":
			variables := p.binders()
			if p.accept(":") {
				variables = withSort(variables, p.sort())
			}
			inScope = append(inScope, variables...)
		case "Definition", "Example", "Let":
			d := &definition{token: p.next(), params: p.binders(), section: inScope}
			if p.isProgram() {
				d.body, found = p.tokens, append(found, d)
			}
		}
	}
	return found
}

// isProgram reads up to a definition's body, and reports whether it is MusketLang.
func (p *parser) isProgram() bool {
	if p.accept(":") {
		return p.accept("val", "expr") && p.accept(":=")
	}
	return p.accept(":=") && slices.ContainsFunc(p.tokens[:min(2, len(p.tokens))], func(t token) bool { return t.text == "λ:" || t.text == "μ:" })
}

// binders reads names, and groups such as (a b : val) and `{Class x}.
func (p *parser) binders() (variables []*variable) {
	for {
		switch t := p.peek(); {
		case t.kind == identifier:
			variables = append(variables, &variable{name: p.next().text})
		case p.accept("`"):
			p.skipGroup()
		case t.text == "(" || t.text == "{":
			group := &parser{tokens: p.skipGroup()}
			var named []*variable
			for group.peek().kind == identifier {
				named = append(named, &variable{name: group.next().text})
			}
			group.accept(":")
			variables = append(variables, withSort(named, group.sort())...)
		default:
			return variables
		}
	}
}

// sort reads a type, and gives it if it is one word.
func (p *parser) sort() string {
	if len(p.tokens) != 2 {
		return ""
	}
	return p.next().text
}

func withSort(variables []*variable, sort string) []*variable {
	for _, v := range variables {
		v.sort = sort
	}
	return variables
}

// skipGroup passes over a bracket, and returns what is in it.
func (p *parser) skipGroup() []token {
	var inside []token
	for depth := 0; p.peek().kind != end; {
		t := p.next()
		switch t.text {
		case "(", "{", "[", ".[":
			depth++
		case ")", "}", "]":
			depth--
		}
		if inside = append(inside, t); depth <= 0 {
			break
		}
	}
	if len(inside) < 2 {
		return []token{{kind: end}}
	}
	inside[len(inside)-1].kind = end
	return inside[1:]
}
