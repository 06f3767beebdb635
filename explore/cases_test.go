package explore_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

// expected is a line of expected.jsonl, which an independent enumeration wrote.
type expected struct {
	Name                                    string
	Safe, Terminates, SISafe, Deterministic explore.Verdict
	DeadlockFree                            explore.Verdict `json:"deadlock_free"`
	LockFree                                explore.Verdict `json:"lock_free"`
	Live, SILive                            explore.Verdict
	StepsToHang                             int `json:"steps_to_hang"`
	Results                                 int
	Value                                   string
	Schedules, Traces                       string
	FewestPreemptions                       *reference.Cost `json:"fewest_preemptions"`
	FewestSteps                             *reference.Cost `json:"fewest_steps"`
}

func eachCase(t *testing.T, test func(*testing.T, *syntax.Program, expected)) {
	t.Helper()
	file, err := os.Open("testdata/cases/expected.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	cases := 0
	for decoder := json.NewDecoder(file); decoder.More(); cases++ {
		var want expected
		if err := decoder.Decode(&want); err != nil {
			t.Fatal(err)
		}
		t.Run(want.Name, func(t *testing.T) {
			test(t, must(syntax.ParseFile(filepath.Join("testdata/cases", want.Name+".mkt"))), want)
		})
	}
	equal(t, "cases", cases, 64)
}

// maxStatesUnreduced bounds the cyclic cases that get the reduction None, which is exponential on them.
const maxStatesUnreduced = 60

func statesOf(t *testing.T, program *syntax.Program) int64 {
	return measure(t, program, explore.MeasureOptions{States: true}).States.Exact.Int64()
}

func TestCaseHangs(t *testing.T) {
	eachCase(t, func(t *testing.T, program *syntax.Program, want expected) {
		for _, reduction := range []explore.Reduction{explore.DPORHash, explore.Hash} {
			report := check(t, program, explore.Options{Reduction: reduction, Exhaustive: true})
			equal(t, string(reduction), hangVerdicts(report), [4]explore.Verdict{want.DeadlockFree, want.Live, want.LockFree, want.SILive})
			if report.Hang != nil {
				equal(t, "steps to the hang", len(report.Hang.Tasks), want.StepsToHang)
			}
		}
	})
}

func TestCaseVerdicts(t *testing.T) {
	eachCase(t, func(t *testing.T, program *syntax.Program, want expected) {
		for _, reduction := range explore.Reductions() {
			if reduction == explore.None && want.Traces == "infinite" && statesOf(t, program) > maxStatesUnreduced {
				continue
			}
			report := check(t, program, explore.Options{Reduction: reduction, Exhaustive: true})
			if report.Stopped == explore.StoppedByCycle && reduction == explore.DPOR && want.Traces == "infinite" {
				continue // TestCasesAgreeWithReference checks what it does say
			}
			equal(t, string(reduction), verdicts(report), [4]explore.Verdict{want.Safe, want.Terminates, want.SISafe, want.Deterministic})
			equal(t, "results", len(report.Results), want.Results)
			if want.Value != "" {
				equal(t, "value", report.Value, want.Value)
			}
		}
	})
}

func TestCaseCounts(t *testing.T) {
	eachCase(t, func(t *testing.T, program *syntax.Program, want expected) {
		equal(t, "schedules", spell(measure(t, program, explore.MeasureOptions{Schedules: true}).Schedules), want.Schedules)
		equal(t, "traces", spell(measure(t, program, explore.MeasureOptions{Traces: true}).Traces), want.Traces)
	})
}

func TestCaseMinimalSchedules(t *testing.T) {
	eachCase(t, func(t *testing.T, program *syntax.Program, want expected) {
		for by, least := range map[explore.Minimize]*reference.Cost{explore.FewestPreemptions: want.FewestPreemptions, explore.FewestSteps: want.FewestSteps} {
			bad := check(t, program, explore.Options{Minimize: by}).Bad
			if equal(t, "having a bad schedule", bad != nil, least != nil); bad != nil && least != nil {
				equal(t, string(by), reference.Cost{Preemptions: bad.Preemptions, Steps: len(bad.Tasks)}, *least)
				equal(t, "minimal", bad.Minimal, true)
			}
		}
	})
}

// This holds the reference to the expected values too, and replays every schedule on it.
func TestCasesAgreeWithReference(t *testing.T) {
	eachCase(t, func(t *testing.T, program *syntax.Program, _ expected) {
		if _, err := corpus.Compare(t.Context(), program); err != nil {
			t.Error(err)
		}
	})
}
