package corpus_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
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

// beyondReference has the programs on which the reference would only run into its limit, slowly.
var beyondReference = []string{"programs/bench/indexer.mkt", "programs/bench/safestack.mkt", "programs/scale/bfs.mkt"}

func TestCorpusAgreesWithReference(t *testing.T) {
	for job := range inputs(t, "programs").Jobs() {
		if slices.Contains(beyondReference, filepath.ToSlash(job.File)) {
			continue
		}
		t.Run(job.File, func(t *testing.T) {
			t.Parallel()
			for _, program := range someInstances(t, job.Program) {
				if _, err := corpus.Compare(t.Context(), program); err != nil {
					t.Error(program.Fixed(), err)
				}
			}
		})
	}
}

// someInstances is the program at its first, middle and last input, since the reference takes one at a time.
func someInstances(t *testing.T, program *syntax.Program) (instances []*syntax.Program) {
	t.Helper()
	choices, err := program.Choices()
	if err != nil {
		t.Fatal(err)
	}
	at := 0
	for choice := range choices.All() {
		if at == 0 || at == choices.Len()/2 || at == choices.Len()-1 {
			instances = append(instances, program.For(choice))
		}
		at++
	}
	return instances
}
