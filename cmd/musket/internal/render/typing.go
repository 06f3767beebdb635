package render

import (
	"cmp"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
)

// Typing writes a program's type, or why it has none.
func (t *Text) Typing(header corpus.Header, typing *minidet.Typing, rejection *minidet.Rejection) {
	if typing != nil {
		t.Line(header.Title(), ": ", t.paint(green, "typed"), ", as ", typing.Type)
		return
	}
	t.Line(header.Title(), ": ", t.paint(yellow, "not typed"), ": ", syntax.Printable(rejection.Reason))
	for _, use := range rejection.Uses {
		t.Line(syntax.Printable(use.Span.String() + ": " + cmp.Or(use.What, "here")))
		t.Line(use.Span.Excerpt())
	}
	if rejection.Hint != "" {
		t.Line("  hint: ", rejection.Hint)
	}
	t.Line(t.paint(dim, "A rejection is no verdict on safety; `musket check` gives one."))
}

// Proof writes what MiniDet and one run have shown.
func (t *Text) Proof(header corpus.Header, proof *explore.Proof) {
	switch {
	case proof.Typing == nil:
		t.Typing(header, nil, proof.Rejection)
	case proof.Safe == explore.Yes:
		t.Line(header.Title(), ": ", t.paint(green, "safe in every schedule"))
		t.Line()
		t.table([][]cell{
			t.verdictRow("typed", explore.Yes, proof.Typing.Type),
			t.verdictRow("terminates", explore.Yes, "one run gave "+clip(proof.Run.Value, 200)+" after "+Count(proof.Run.Steps, "step")),
			t.verdictRow("safe", explore.Yes, "by Lemma 7.1"),
		})
		t.Line()
		t.Line("This rests on the MiniDet type system and not on a search.")
	case proof.Safe == explore.No:
		t.Execution(header, proof.Run)
		t.Line("The program is typed, so by Lemma 7.1 no other schedule terminates either.")
	default:
		t.Execution(header, proof.Run)
		t.Line("The program is typed, but with no run that ends, its safety is unknown.")
	}
}
