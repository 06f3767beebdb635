package explore_test

import (
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

func TestClosedStatesAreCovered(t *testing.T) {
	const programs = 6000
	total := 0
	for i := range programs {
		source := corpus.Generate(2, 3*i) // those with loops
		audited, err := explore.AuditClosedStates(t.Context(), parse(source))
		if total += audited; err != nil {
			t.Fatalf("%v:\n%s", err, source)
		}
	}
	if total < 10*programs {
		t.Errorf("only %d states were audited", total)
	}
}
