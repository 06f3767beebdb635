package render

import "github.com/musketlang/musket/semantics/syntax"

// Mistake writes an error or a warning, with its source line and its hint.
func (t *Text) Mistake(mistake *syntax.Error) {
	t.Line(syntax.Printable(mistake.Error()))
	if mistake.Span.Source.Text != "" {
		t.excerpt(mistake.Span)
	}
	if mistake.Hint != "" {
		t.Line("  hint: ", syntax.Printable(mistake.Hint))
	}
}

func (t *Text) excerpt(span syntax.Span) {
	if t.Wrap {
		t.Verbatim(span.ExcerptWithin(t.Width))
	} else {
		t.Verbatim(span.Excerpt())
	}
}
