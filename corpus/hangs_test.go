package corpus_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/semantics/syntax"
)

func TestHangsAgreeWithReference(t *testing.T) {
	c := campaign()
	c.Count /= 8
	tally, err := c.CompareLooping(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Log(tally)
	for label, percent := range map[string]int{
		"compared": 95, "with cycles": 55, "with a deadlock": 15, "with only livelocks": 5, "with only unfair endless runs": 15, "refuting silive": 10,
	} {
		if tally[label]*100 < c.Count*percent {
			t.Errorf("%d of %d programs are %s; want %d%%", tally[label], c.Count, label, percent)
		}
	}
}

func TestOldJournalAnswersNoQuestionOnHangs(t *testing.T) {
	claiming := inputs(t, "testdata/v1")
	claiming.AddClaims(syntax.Claim{Property: syntax.Live})
	for want, batch := range map[string]corpus.Batch{
		`"live":"unknown"`:               {Inputs: inputs(t, "testdata/v1")},
		`{"claim":"live","holds":"yes"}`: {Inputs: claiming},
	} {
		journal := write(t, filepath.Join(t.TempDir(), "journal"), read(t, "testdata/v1/batch.journal"))
		got, resumed := run(t, batch, journal)
		if strings.Count(got, want) != 2 || (resumed > 0) == (batch.Inputs == claiming) {
			t.Errorf("resumed %d, and want %s twice in\n%s", resumed, want, got)
		}
	}
}
