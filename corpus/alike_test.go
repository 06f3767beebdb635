package corpus_test

import (
	"testing"

	"github.com/musketlang/musket/corpus"
)

// Each of these gets a wrong answer without some guard that generated programs seldom reach.
func TestGuardsOfTheReductions(t *testing.T) {
	for job := range inputs(t, "testdata/guards").Jobs() {
		if _, err := corpus.Compare(t.Context(), job.Program); err != nil {
			t.Errorf("%s: %v", job.File, err)
		}
	}
}

func TestAlikeProgramsAgreeWithReference(t *testing.T) {
	slice := campaign()
	slice.Count /= 8
	tally, err := slice.CompareAlike(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Log(tally)
	for label, percent := range map[string]int{"compared": 98, "unsafe": 12, "with several results": 40, "with cycles": 15, "with a deadlock": 8} {
		if tally[label]*100 < slice.Count*percent {
			t.Errorf("%d of %d programs are %s; want %d%%", tally[label], slice.Count, label, percent)
		}
	}
}
