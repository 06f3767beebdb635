package syntax

import (
	"maps"
	"math/big"
	"os"
	"slices"
)

// Program is a file with its imports and the prelude, ready to run. If it HasInputs, it
// stands for one program for each of its Choices.
type Program struct {
	// Sources are the file itself and then those it imports.
	Sources []*Source
	// Params holds the current value of each param.
	Params   map[string]*big.Int
	Claims   []Claim
	Warnings []*Error

	globals []*global
	main    *Expr
	inputs  []*input
	fixed   Choice // in the order of inputs
}

// global is a def, a param or an input.
type global struct {
	name  string // unique in the program
	value *Expr
	param string    // the param's own name, if it is one
	input string    // likewise
	uses  []*global // what value refers to
}

// ParseFile reads the program in the file at path. Its errors are of type *Error.
func ParseFile(path string) (*Program, error) {
	source, err := OpenSource(path)
	if err != nil {
		return nil, err
	}
	return ParseSource(source)
}

// OpenSource reads and decodes the file at path.
func OpenSource(path string) (*Source, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	defer func() { _ = f.Close() }()
	return ReadSource(path, f)
}

// Parse reads a program from text. Imports are relative to the folder of name.
func Parse(name, text string) (*Program, error) { return ParseSource(NewSource(name, []byte(text))) }

// ParseSource is Parse for a file that is already decoded.
func ParseSource(source *Source) (*Program, error) { return ParseNoting(source, func(string) {}) }

// ParseNoting is ParseSource, and passes onImport the path of each file that it
// tries to import, even if the program turns out to have an error.
func ParseNoting(source *Source, onImport func(path string)) (_ *Program, err error) {
	defer catch(&err)
	return link(source, onImport), nil
}

// Name is the name of the program's own file.
func (p *Program) Name() string { return p.Sources[0].Name }

// WithParams returns the program with some of its params set to other values.
func (p *Program) WithParams(values map[string]*big.Int) (*Program, error) {
	changed := *p
	changed.Params = maps.Clone(p.Params)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if p.HasInput(name) {
			return nil, p.input(name).span.Errorf("%s is an input, not a param", name).withHint("fix it with --input " + name + "=" + values[name].String())
		}
		if p.Params[name] == nil {
			return nil, p.Sources[0].At(0).Errorf("the program has no param %s", name).
				withHint("declare it at the top of the file: param " + name + " = " + values[name].String())
		}
		changed.Params[name] = values[name]
	}
	return &changed, nil
}

// Term is the whole program as one closed term: main inside a Let for each
// param and def, and for each prelude function that they use. Unless the program
// IsOneProgram, this is the term of its first choice of inputs alone.
func (p *Program) Term() *Expr {
	term, _ := p.TermAndScalars()
	return term
}

// TermAndScalars is Term, with the integers and Booleans in it that come from inputs.
func (p *Program) TermAndScalars() (term *Expr, scalars []*Expr) {
	term, choice := p.main, p.termValues()
	for _, g := range slices.Backward(p.globals) {
		value := g.value
		if g.param != "" {
			value = &Expr{Kind: Int, Int: p.Params[g.param], Span: value.Span}
		}
		if chosen, isInput := choice.value(g.input); isInput {
			value = chosen.term(value.Span, &scalars)
		}
		term = &Expr{Kind: Let, Name: g.name, Args: []*Expr{value, term}, Span: value.Span}
	}
	return term, scalars
}

// OwnTerm is Term without the Lets of the prelude, whose names are free in it.
func (p *Program) OwnTerm() *Expr {
	term := p.Term()
	for term.Span.Source.Prelude {
		term = term.Args[1]
	}
	return term
}
