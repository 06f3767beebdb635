package stateful_test

import (
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore/internal/stateful"
	"github.com/musketlang/musket/semantics/syntax"
)

func TestClosedStatesAreCovered(t *testing.T) {
	const programs = 6000
	total := 0
	for i := range programs {
		source := corpus.Generate(2, 3*i) // those with loops
		program, err := syntax.Parse("test.mkt", source)
		if err != nil {
			t.Fatal(err)
		}
		audited, err := stateful.AuditClosedStates(t.Context(), program)
		total += audited
		if err != nil {
			t.Fatalf("%v:\n%s", err, source)
		}
	}
	if total < 10*programs {
		t.Errorf("only %d states were audited", total)
	}
}
