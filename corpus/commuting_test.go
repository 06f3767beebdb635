package corpus_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

func TestCommutingProgramsAgreeWithReference(t *testing.T) {
	slice := campaign()
	slice.Count = slice.Count * 3 / 8
	tally, err := slice.CompareCommuting(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Log(tally)
	for label, percent := range map[string]int{
		"compared": 98, "unsafe": 8, "with several results": 20, "with cycles": 4,
		"decided by one-run": 35, "decided by race-search": 40, "decided by reversed-race": 2,
	} {
		if tally[label]*100 < slice.Count*percent {
			t.Errorf("%d of %d programs are %s; want %d%%", tally[label], slice.Count, label, percent)
		}
	}
}

// A near miss tests a guard only if its schedule can matter.
func TestScheduleMattersInNearMisses(t *testing.T) {
	matters := map[string]bool{}
	for index := range 1500 {
		source := corpus.GenerateCommuting(1, index)
		header, _, _ := strings.Cut(source, "\n")
		_, kind, _ := strings.Cut(header, ": ")
		program, err := syntax.Parse("generated.mkt", source)
		if err != nil {
			t.Fatal(err)
		}
		report, err := explore.Check(t.Context(), program, explore.Options{Reduction: explore.Hash, Exhaustive: true, Minimize: explore.AsFound})
		if err != nil {
			t.Fatal(err)
		}
		matters[kind] = matters[kind] || report.SISafe == explore.No || report.Deterministic == explore.No
	}
	if len(matters) < 25 {
		t.Errorf("only %d kinds of program", len(matters))
	}
	// A slot keeps the largest key that reaches it and passes the others on, wherever they
	// began and whatever it held. So three kinds only leave the hypotheses of the paper's proof.
	harmless := []string{"commuting", "hash functions capture different values", "the table does not start empty", "the table fills up"}
	for kind, got := range matters {
		if want := !slices.Contains(harmless, kind); got != want {
			t.Errorf("%s: the schedule matters in some program: %v, want %v", kind, got, want)
		}
	}
}
