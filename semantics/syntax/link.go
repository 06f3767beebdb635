package syntax

import (
	_ "embed"
	"errors"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/musketlang/musket/semantics/place"
)

//go:embed prelude.mkt
var preludeText []byte

// exports maps the names of a file's defs to their meaning.
type exports map[string]*global

// linker joins files into a Program. Each file sees the prelude and its own
// imports, so a def never captures a name in a file that does not import it.
type linker struct {
	program  *Program
	prelude  exports
	versions map[string]int
	imported map[string]exports // by absolute path
	loading  []string           // absolute paths of the files being read
	onImport func(path string)
}

// linkedPrelude is read once and shared by all programs.
var linkedPrelude = sync.OnceValue(func() *linker {
	source := NewSource("prelude", preludeText)
	source.Prelude = true
	l := &linker{program: &Program{}, versions: map[string]int{}}
	_, l.prelude = l.define(parseFile(source))
	return l
})

// InPrelude reports whether the prelude defines a name.
func InPrelude(name string) bool { return linkedPrelude().prelude[name] != nil }

func link(source *Source, onImport func(path string)) *Program {
	prelude := linkedPrelude()
	l := &linker{
		program:  &Program{Sources: []*Source{source}, Params: map[string]*big.Int{}},
		prelude:  prelude.prelude,
		versions: maps.Clone(prelude.versions),
		imported: map[string]exports{},
		loading:  []string{place.Resolve(source.Name)},
		onImport: onImport,
	}
	f := parseFile(source)
	scope, own := l.define(f)
	program := l.program
	program.Claims = f.claims
	main := own["main"]
	switch {
	case f.body != nil:
		main = &global{value: f.body}
		main.uses = scope.resolve("", f.body)
	case main == nil || main.value.Span.Source != source || main.param != "" || main.input != "":
		err := f.defs[0].name.span.Errorf("%v", ErrNoMain).withHint("add `def main = ...`, or import this file from one that has it")
		err.cause = ErrNoMain
		panic(err)
	default:
		program.globals = program.globals[:slices.Index(program.globals, main)]
	}
	program.main = main.value
	program.globals = neededGlobals(prelude.program.globals, program.globals, main)
	if len(program.globals) > MaxHeight {
		panic(tooHigh(source.At(0)))
	}
	program.Warnings = append(program.Warnings, lint(program, f.body == nil)...)
	return program
}

// neededGlobals keeps every def of the user's, since it may have an effect, and
// adds what they and main use. An imported main runs only if it is used.
func neededGlobals(prelude, own []*global, main *global) []*global {
	all := slices.Concat(prelude, own, []*global{main})
	used := map[*global]bool{main: true}
	var needed []*global
	for i, g := range slices.Backward(all) {
		if !used[g] && (i < len(prelude) || Spelling(g.name) == "main") {
			continue
		}
		for _, other := range g.uses {
			used[other] = true
		}
		needed = append(needed, g)
	}
	slices.Reverse(needed)
	return needed[:len(needed)-1]
}

// define adds the imports, params, inputs and defs of f to the program.
func (l *linker) define(f *file) (*resolver, exports) {
	own := exports{}
	for _, path := range f.imports {
		maps.Copy(own, l.load(f.source, path))
	}
	scope := newResolver(l.prelude, own)
	for _, param := range f.params {
		l.program.Params[param.name.text] = param.value.Int
		own[param.name.text] = l.add(&global{name: param.name.text, value: param.value, param: param.name.text})
	}
	for _, in := range f.inputs {
		own[in.name] = l.declare(in)
	}
	for _, def := range f.defs {
		own[def.name.text] = l.add(&global{name: def.name.text, value: def.value, uses: scope.resolve(def.name.text, def.value)})
	}
	return scope, own
}

func (l *linker) add(g *global) *global {
	l.versions[g.name]++
	if version := l.versions[g.name]; version > 1 {
		g.name += versionMark + strconv.Itoa(version)
	}
	l.program.globals = append(l.program.globals, g)
	return g
}

func (l *linker) load(from *Source, path token) exports {
	name := l.locate(from, path)
	l.onImport(name)
	key := place.Resolve(name)
	if start := slices.Index(l.loading, key); start >= 0 {
		var cycle []string
		for _, member := range slices.Concat(l.loading[start:], []string{key}) {
			cycle = append(cycle, filepath.Base(member))
		}
		panic(path.span.Errorf("import cycle: %s", strings.Join(cycle, " imports ")))
	}
	if defs, done := l.imported[key]; done {
		return defs
	}
	source, err := OpenSource(name)
	if unreadable := (*Error)(nil); errors.As(err, &unreadable) {
		panic(path.span.Errorf("cannot import %s: %s", name, unreadable.Message))
	}
	f := parseFile(source)
	if f.body != nil {
		panic(path.span.Errorf("cannot import %s: it is an expression, and has no defs", name))
	}
	l.program.Sources = append(l.program.Sources, source)
	l.loading = append(l.loading, key)
	_, l.imported[key] = l.define(f)
	l.loading = l.loading[:len(l.loading)-1]
	return l.imported[key]
}

// locate looks for an import beside the importing file as it was named, and
// then beside the file that this name is a link to.
func (l *linker) locate(from *Source, path token) string {
	name := filepath.FromSlash(path.text)
	if filepath.IsAbs(name) {
		return name
	}
	importer := place.Resolve(from.Name)
	asNamed := filepath.Join(filepath.Dir(from.Name), name)
	asLinked := place.Resolve(filepath.Dir(importer) + string(filepath.Separator) + name)
	switch resolved := place.Resolve(asNamed); {
	case resolved == asLinked, !exists(asLinked):
		return asNamed
	case resolved == importer, !exists(asNamed):
		return asLinked
	}
	l.program.Warnings = append(l.program.Warnings, path.span.Errorf("warning: this imports %s, but through a link it could mean %s", asNamed, asLinked))
	return asNamed
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
