package corpus_test

import (
	"flag"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

var (
	seed  = flag.Uint64("seed", 1, "seed of the generated programs")
	count = flag.Int("count", 4000, "number of generated programs")
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // the reference makes much garbage in a small heap
	m.Run()
}

func campaign() corpus.Campaign {
	return corpus.Campaign{Seed: *seed, Count: *count, Workers: runtime.GOMAXPROCS(0)}
}

// requireShares keeps a campaign from passing on programs that show nothing.
func requireShares(t *testing.T, tally corpus.Tally, percents map[string]int) {
	t.Helper()
	t.Log(tally)
	for label, percent := range percents {
		if tally[label]*100 < *count*percent {
			t.Errorf("%d of %d programs are %s; want %d%%", tally[label], *count, label, percent)
		}
	}
}

func TestReductionsAgreeWithReference(t *testing.T) {
	tally, err := campaign().CompareAll(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	requireShares(t, tally, map[string]int{"compared": 98, "with cycles": 15, "unsafe": 10, "with several results": 40, "also under none": 60})
}

func TestGenerateIsSeeded(t *testing.T) {
	body := func(seed uint64, index int) string {
		_, rest, _ := strings.Cut(corpus.Generate(seed, index), "\n")
		return rest
	}
	if first := body(7, 3); first != body(7, 3) || first == body(8, 3) || first == body(7, 4) {
		t.Error("a program must depend on its seed and index, and on nothing else")
	}
}

func TestShrinkKeepsOnlyTheRace(t *testing.T) {
	program, err := syntax.Parse("big.mkt", `
		let pad = alloc_fill 3 0 in let x = ref 0 in
		par (pad[0] <- 1; set x 1; pad[1] <- pad[0] + 1) (par (get x; pad[2] <- 5) (assert get x == 0))`)
	if err != nil {
		t.Fatal(err)
	}
	got := corpus.Shrink(program, func(p *syntax.Program) bool {
		report, err := explore.Check(t.Context(), p, explore.Options{})
		return err == nil && report.SISafe == explore.No
	})
	if want := "let x = ref 0 in\npar (set x 1) (assert get x == 0)\n"; got != want {
		t.Errorf("shrunk to\n%s\nwant\n%s", got, want)
	}
}

func TestTypedProgramsHaveSISafety(t *testing.T) {
	tally, err := campaign().TestLemma(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	requireShares(t, tally, map[string]int{
		"accepted": 55, "accepted, with state shared across a par": 40, "accepted mutants": 5, "rejected, and the schedule matters": 3,
	})
}
