package render

import (
	"cmp"
	"strings"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Typing writes a program's type, or why it has none.
func (t *Text) Typing(header corpus.Header, proof *explore.Proof) {
	if proof.Stopped != "" {
		t.Line(header.Title(), ": ", t.paint(yellow, "unknown"), ": type inference stopped (", string(proof.Stopped), ")")
		return
	}
	typing, rejection := proof.Typing, proof.Rejection
	if typing != nil {
		t.Line(header.Title(), ": ", t.paint(green, "typed"), ", as ", typing.Type)
		return
	}
	t.Line(header.Title(), ": ", t.paint(yellow, "not typed"), ": ", syntax.Printable(rejection.Reason))
	for _, use := range rejection.Uses {
		t.Line(syntax.Printable(use.Span.String() + ": " + cmp.Or(use.What, "here")))
		t.excerpt(use.Span)
	}
	if rejection.Hint != "" {
		t.Line("  hint: ", rejection.Hint)
	}
	t.Line(t.paint(dim, "A rejection is no verdict on safety; `musket check` gives one."))
}

// grounds cites the lemma alone only for the rules that it is about.
func grounds(proof *explore.Proof) string {
	if proof.Typing.Extensions != 0 {
		return "Lemma 7.1 and the rules below"
	}
	return "Lemma 7.1"
}

func (t *Text) extensions(proof *explore.Proof) {
	if names := proof.Typing.Extensions.Names(); len(names) > 0 {
		t.Line("It uses rules beyond the mechanized proof (see docs/minidet.md):")
		t.Line("  ", strings.Join(names, "\n  "))
	}
}

// Proof writes what MiniDet and one run have shown.
func (t *Text) Proof(header corpus.Header, proof *explore.Proof) {
	switch {
	case proof.Typing == nil:
		t.Typing(header, proof)
	case header.HasSeveralChoices():
		t.proofOverInputs(header, proof)
	case proof.Safe == explore.Yes:
		t.Line(header.Title(), ": ", t.paint(green, "safe in every schedule"))
		t.Line()
		t.table([][]cell{
			t.verdictRow("typed", explore.Yes, proof.Typing.Type),
			t.verdictRow("terminates", explore.Yes, "one run gave "+clip(proof.Run.Value, 200)+" after "+Count(proof.Run.Steps, "step")),
			t.verdictRow("safe", explore.Yes, "by "+grounds(proof)),
			t.verdictRow("live", proof.Live, "the lemma is silent on hangs; `musket check` looks for them"),
		})
		t.Line()
		t.Line("This rests on the MiniDet type system and not on a search.")
		t.extensions(proof)
	case proof.Safe == explore.No:
		t.Execution(header, proof.Run)
		t.Line("The program is typed, so by ", grounds(proof), " no other schedule terminates either.")
		t.extensions(proof)
	default:
		t.Execution(header, proof.Run)
		t.Line("The program is typed, but with no run that ends, its safety is unknown.")
		if proof.Live == explore.No {
			t.Line("That run is a ", string(proof.Run.Hang.Kind), ", so the program is not live; `musket run --policy left` shows it.")
		}
	}
}
