package corpus_test

import "testing"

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
