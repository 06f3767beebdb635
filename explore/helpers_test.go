package explore_test

import (
	"math/big"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// must is for calls that fail only if the test itself is wrong.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(source string) *syntax.Program { return must(syntax.Parse("test.mkt", source)) }

func benchmark(name string, n int64) *syntax.Program {
	program := must(syntax.ParseFile("../corpus/programs/bench/" + name + ".mkt"))
	return must(program.WithParams(map[string]*big.Int{"n": big.NewInt(n)}))
}

func check(t testing.TB, program *syntax.Program, options explore.Options) *explore.Report {
	return must(explore.Check(t.Context(), program, options))
}

// search is check with no shortcut, so that it is the search that is tested.
func search(t testing.TB, program *syntax.Program, options explore.Options) *explore.Report {
	tuned := thresholds.Shipped()
	tuned.Shortcuts = false
	return must(explore.Check(thresholds.With(t.Context(), tuned), program, options))
}

func measure(t testing.TB, program *syntax.Program, options explore.MeasureOptions) *explore.Stats {
	return must(explore.Measure(t.Context(), program, options))
}

func verdicts(r *explore.Report) [4]explore.Verdict {
	return [4]explore.Verdict{r.Safe, r.Terminates, r.SISafe, r.Deterministic}
}

func spell(count *explore.Count) string {
	if count.Infinite {
		return "infinite"
	}
	return count.Exact.String()
}

func hangVerdicts(r *explore.Report) [4]explore.Verdict {
	return [4]explore.Verdict{r.DeadlockFree, r.Live, r.LockFree, r.SILive}
}
