package stateful_test

import (
	"context"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore/internal/stateful"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

func TestClosedStatesAreCovered(t *testing.T) {
	const programs = 6000
	total := 0
	for i := range programs {
		total += audit(t.Context(), t, corpus.Generate(2, 3*i), false) // those with loops
	}
	if total < 10*programs {
		t.Errorf("only %d states were audited", total)
	}
}

func TestClosedStatesAreCoveredUpToSymmetry(t *testing.T) {
	const programs = 1000
	lowered := thresholds.With(t.Context(), thresholds.Lowered())
	total := 0
	for i := range programs {
		source := corpus.GenerateAlike(1, i)
		total += audit(t.Context(), t, source, true) + audit(lowered, t, source, true)
	}
	if total < 10*programs {
		t.Errorf("only %d states were audited", total)
	}
}

func audit(ctx context.Context, t *testing.T, source string, pooled bool) (audited int) {
	t.Helper()
	program, err := syntax.Parse("test.mkt", source)
	if err != nil {
		t.Fatal(err)
	}
	audited, err = stateful.AuditClosedStates(ctx, program, pooled)
	if err != nil {
		t.Fatalf("%v:\n%s", err, source)
	}
	return audited
}
