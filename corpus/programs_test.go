package corpus_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/reference"
)

func inputs(t testing.TB, paths ...string) *corpus.Inputs {
	t.Helper()
	in, err := corpus.NewInputs(paths, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestEveryClaimOfTheCorpusHolds(t *testing.T) {
	programs := 0
	batch := corpus.Batch{Inputs: inputs(t, "programs"), Options: explore.Options{Workers: 2, Exhaustive: true}}
	err := batch.Run(t.Context(), func(r corpus.Result) error {
		if programs++; r.Record.Status() != corpus.Holds {
			t.Errorf("%s: %v %v", r.File, r.Err, r.Record.Answer)
			return nil
		}
		if len(r.Program.Claims) == 0 || !strings.HasPrefix(r.Program.Sources[0].Text, "// ") {
			t.Errorf("%s lacks its claims, or its line on what it shows", r.File)
		}
		if typing, _ := minidet.Check(r.Program); typing != nil && slices.Contains([]explore.Verdict{r.Record.SISafe, r.Record.Deterministic}, explore.No) {
			t.Errorf("MiniDet accepts %s, though its schedule matters", r.File)
		}
		return nil
	})
	if err != nil || programs < 100 {
		t.Errorf("%d programs, %v", programs, err)
	}
}

func TestCorpusAgreesWithReference(t *testing.T) {
	for job := range inputs(t, "programs").Jobs() {
		t.Run(job.File, func(t *testing.T) {
			t.Parallel()
			_, err := corpus.Compare(t.Context(), job.Program)
			if errors.Is(err, reference.ErrTooLarge) && !strings.Contains(job.File, "regressions") {
				t.Skip(err)
			} else if err != nil {
				t.Error(err)
			}
		})
	}
}
