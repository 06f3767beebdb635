package corpus

import (
	"path/filepath"

	"github.com/musketlang/musket/semantics/syntax"
)

// Place is an expression in a program.
type Place struct {
	// File is set if the place is in an import, and is relative to the program.
	File   string `json:"file,omitempty"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Source string `json:"source"`
}

func newPlace(program *syntax.Program, span syntax.Span) Place {
	return Place{importedFile(program, span), span.Line(), span.Column(), span.Brief()}
}

// importedFile is "" for a span in the program's own file.
func importedFile(program *syntax.Program, span syntax.Span) string {
	if span.Source == program.Sources[0] {
		return ""
	}
	if relative, err := filepath.Rel(filepath.Dir(program.Name()), span.Source.Name); err == nil {
		return relative
	}
	return span.Source.Name
}
