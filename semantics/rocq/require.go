package rocq

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/musketlang/musket/semantics/place"
	"github.com/musketlang/musket/semantics/syntax"
)

// requiredModules lists the modules that a sentence requires, by their full names.
func requiredModules(sentence []token) (modules []token) {
	p, prefix := &parser{tokens: sentence}, ""
	if p.accept("From") {
		prefix = p.next().text + "."
	}
	if !p.accept("Require") {
		return nil
	}
	for p.accept("Import", "Export"); p.peek().kind == identifier; {
		module := p.next()
		module.text = prefix + module.text
		modules = append(modules, module)
	}
	return modules
}

// locate finds the file of a module in the development that requires it, or gives "".
// The first part of a qualified name stands for the development's root, some folders up.
func locate(module token) string {
	parts := strings.Split(module.text, ".")
	if slices.Contains([]string{"Coq", "Stdlib", "Corelib", "Ltac2", "stdpp", "iris"}, parts[0]) {
		return ""
	}
	const maxDepth = 6
	folder := filepath.Dir(place.Resolve(module.span.Source.Name))
	for range maxDepth {
		path := filepath.Join(folder, filepath.Join(parts[min(1, len(parts)-1):]...)+".v")
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
		if len(parts) == 1 || isRoot(folder) {
			break
		}
		folder = filepath.Dir(folder)
	}
	return ""
}

func isRoot(folder string) bool {
	return slices.ContainsFunc([]string{"_CoqProject", "_RocqProject", "dune-project", ".git"}, func(marker string) bool {
		_, err := os.Stat(filepath.Join(folder, marker))
		return err == nil
	})
}

// heapLangSign finds what shows a file to be in Iris's HeapLang, whose notation
// is close enough to be misread: its Alloc takes a value, not a length.
func heapLangSign(modules []token, definitions []*definition) (sign token, found bool) {
	for _, module := range modules {
		if slices.Contains(strings.Split(module.text, "."), "heap_lang") {
			return module, true
		}
	}
	for _, d := range definitions {
		for i, t := range d.body[:len(d.body)-1] {
			next := d.body[i+1]
			isLiteral := t.text == "#" && (next.kind == number || next.kind == identifier || next.text == "(")
			if isLiteral || t.text == "!" && next.kind == quoted || t.text == "rec" && next.text == ":" {
				return t, true
			}
		}
	}
	return token{}, false
}

// read finds the definitions in a file, and returns the modules that it requires.
func (im *importer) read(ctx context.Context, source *syntax.Source, given bool) (modules []token) {
	all, err := sentences(ctx, source)
	for _, sentence := range all {
		modules = append(modules, requiredModules(sentence)...)
	}
	found := findDefinitions(all)
	if sign, isHeapLang := heapLangSign(modules, found); isHeapLang {
		im.Problems = append(im.Problems, sign.span.Errorf("this is Iris HeapLang, another language; only MusketLang can be imported"))
		return nil
	}
	if err != nil {
		im.Problems = append(im.Problems, err)
	}
	for _, d := range found {
		if _, isBuiltIn := specialArities[d.text]; given || !isBuiltIn {
			d.given = given
			im.all, im.named[d.text] = append(im.all, d), append(im.named[d.text], d)
		}
	}
	return modules
}

// follow reads the files of some modules, and of those that they require, once each.
func (im *importer) follow(ctx context.Context, modules []token, given []*syntax.Source) {
	seen := map[string]bool{}
	for _, source := range given {
		seen[place.Resolve(source.Name)] = true
	}
	for ; len(modules) > 0 && ctx.Err() == nil; modules = modules[1:] {
		path := locate(modules[0])
		if path == "" || seen[place.Resolve(path)] {
			continue
		}
		seen[place.Resolve(path)] = true
		if source, err := syntax.OpenSource(path); err != nil {
			im.Warnings = append(im.Warnings, modules[0].span.Errorf("warning: %v", err))
		} else {
			modules = append(modules, im.read(ctx, source, false)...)
		}
	}
}
