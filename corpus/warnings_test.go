package corpus_test

import (
	"path/filepath"
	"testing"
)

func TestOnlyTheMisprintedDumasHasWarnings(t *testing.T) {
	for job := range inputs(t, "programs").Jobs() {
		if job.Err != nil {
			t.Fatal(job.Err)
		}
		if misprinted := filepath.Base(job.File) == "dumas-as-printed.mkt"; misprinted != (len(job.Program.Warnings) > 0) {
			t.Errorf("%s: %v", job.File, job.Program.Warnings)
		}
	}
}
