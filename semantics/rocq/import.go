// Package rocq reads MusketLang programs in the notation of the authors' Rocq
// development (nobrakal/intdet), and prints them as defs.
package rocq

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/musketlang/musket/semantics/internal/library"
	"github.com/musketlang/musket/semantics/syntax"
)

// Imported is the outcome of Import.
type Imported struct {
	// Text is the source of the defs, each after those that it uses.
	Text string
	// Problems name each definition that could not be translated, with the reason.
	Problems []*syntax.Error
	Warnings []*syntax.Error
}

type importer struct {
	Imported
	all     []*definition
	taken   map[string]bool // the names of the defs
	warned  map[string]bool
	defs    []string
	named   map[string][]*definition
	stopped func() error
}

// Import translates each `Definition … : val` and `: expr` in some files. Their
// order does not matter.
func Import(sources []*syntax.Source) Imported {
	return importFiles(context.Background(), sources, false)
}

// ImportDevelopment is Import, and also takes what the definitions use from the
// files that the sources Require. Its only error is that of ctx.
func ImportDevelopment(ctx context.Context, sources []*syntax.Source) (Imported, error) {
	imported := importFiles(ctx, sources, true)
	if err := ctx.Err(); err != nil {
		return Imported{}, err
	}
	return imported, nil
}

func importFiles(ctx context.Context, sources []*syntax.Source, followRequire bool) Imported {
	im := &importer{taken: map[string]bool{}, warned: map[string]bool{}, named: map[string][]*definition{}, stopped: ctx.Err}
	var modules []token
	for _, source := range slices.SortedFunc(slices.Values(sources), func(a, b *syntax.Source) int { return cmp.Compare(a.Name, b.Name) }) {
		modules = append(modules, im.read(ctx, source, true)...)
	}
	if followRequire {
		im.follow(ctx, modules, sources)
	}
	for _, d := range im.all {
		if ctx.Err() == nil && !d.isTemplate() {
			d.printed = freeName(d.text, im.taken)
			im.taken[d.printed] = true
		}
	}
	for _, d := range im.all {
		if d.given && ctx.Err() == nil {
			im.translate(d)
		}
	}
	im.Text = strings.Join(im.defs, "\n")
	return im.Imported
}

// freeName is name, changed as little as makes it legal and new.
func freeName(name string, taken map[string]bool) string {
	name = strings.Map(func(r rune) rune {
		if syntax.IsName("x" + string(r)) {
			return r
		}
		return '_'
	}, name)
	if !syntax.IsName(name + "x") {
		name = "_" + name
	}
	for !syntax.IsName(name) || taken[name] {
		name += "_"
	}
	return name
}

func (im *importer) parameterName(v *variable) string { return freeName(v.name, im.taken) }

// lookup prefers the latest definition before the user in its own file, and then
// one in the file that a qualified name mentions.
func (im *importer) lookup(qualified string, user *definition) *definition {
	parts := strings.Split(qualified, ".")
	var best *definition
	bestRank := 0
	for _, d := range im.named[parts[len(parts)-1]] {
		rank := 1
		switch sameFile := d.span.Source == user.span.Source; {
		case sameFile && d.span.Start >= user.span.Start:
			continue
		case slices.Contains(parts[:len(parts)-1], strings.TrimSuffix(filepath.Base(d.span.Source.Name), ".v")):
			rank = 3
		case sameFile:
			rank = 2
		}
		if rank > bestRank || rank == bestRank && rank > 1 {
			best, bestRank = d, rank
		}
	}
	return best
}

// fromPrelude stands in for a definition whose file was not given. Only the paper's
// functions do: a development's own lock or swap may be anything.
func (im *importer) fromPrelude(name token) string {
	if library.Prelude(name.text) == "" || im.taken[name.text] {
		panic(name.span.Errorf("%s is not defined in the files given", name.text))
	}
	if !im.warned[name.text] {
		im.warned[name.text] = true
		im.Warnings = append(im.Warnings, name.span.Errorf("warning: %s is not defined in the files given, so the prelude's is used", name.text))
	}
	return name.text
}

func (d *definition) parse() *term {
	p := &parser{tokens: d.body}
	body := p.term()
	if t := p.peek(); t.kind != end {
		panic(t.span.Errorf("`%s` is not MusketLang notation here", t.text))
	}
	return body
}

// hasEffects reports whether a def would do its work once, where Rocq does it at each use.
func (d *definition) hasEffects() bool {
	var works func(e *syntax.Expr) bool
	works = func(e *syntax.Expr) bool {
		return e.Kind != syntax.Fun && e.Kind != syntax.Var && !e.IsValue() && (e.Kind != syntax.Prod || slices.ContainsFunc(e.Args, works))
	}
	return works(d.term)
}

func (im *importer) translate(d *definition) {
	if d.state != untouched {
		return
	}
	d.state = underWay
	defer func() {
		d.state = finished
		switch failure := recover().(type) {
		case nil:
		case *syntax.Error:
			d.problem = failure.Span.Errorf("cannot translate %s: %s", d.text, failure.Message)
			im.Problems = append(im.Problems, d.problem)
		default:
			panic(failure)
		}
	}()
	if at := slices.IndexFunc(d.params, func(v *variable) bool { return !v.isValue() }); at >= 0 {
		panic(d.span.Errorf("its parameter %s is not a val", d.params[at].name))
	}
	t := &translation{
		importer: im, locals: map[string]*string{}, uses: map[*string][]*string{},
		globals: map[string]bool{}, leading: map[*variable]bool{},
	}
	d.term = t.expr(d.parse(), gallinaScope{definition: d})
	d.leading = append(slices.DeleteFunc(slices.Clone(d.section), func(v *variable) bool { return !t.leading[v] }), d.params...)
	if !d.isTemplate() {
		im.defs = append(im.defs, t.def(d))
	}
}

// def prints a definition.
func (t *translation) def(d *definition) string {
	words, body := []string{"def", d.printed}, d.term
	var self *string
	if body.Kind == syntax.Fun && body.Self != "" && len(d.leading) == 0 {
		words, self = []string{"def", "rec", d.printed}, &body.Self
	}
	for _, v := range d.leading {
		words = append(words, t.parameter(v).Name)
	}
	t.nameBinders(self, d.printed)
	if body.Kind == syntax.Fun && (body.Self == "" || self != nil) {
		var params []string
		params, body = body.Params()
		for _, param := range params {
			words = append(words, cmp.Or(param, "_"))
		}
	}
	comment := "// " + syntax.Printable(d.text+", from "+filepath.Base(d.span.Source.Name))
	if len(d.leading) == 0 && d.hasEffects() {
		comment += ". It is not a function, so it runs here, once."
	}
	return comment + "\n" + strings.Join(words, " ") + " =\n  " + syntax.Format(body, 1) + "\n"
}
