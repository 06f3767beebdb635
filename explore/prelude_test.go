package explore_test

import (
	"fmt"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/minidet"
)

func TestChooseGivesEachValueByOneTrace(t *testing.T) {
	for _, n := range []int{1, 2, 3, 7, 16, 100} {
		program := parse(fmt.Sprintf("let x = choose %d in assert 0 <= x && x < %[1]d; x", n))
		for _, reduction := range explore.Reductions() {
			report := check(t, program, explore.Options{Reduction: reduction, Exhaustive: true})
			what := fmt.Sprint("choose ", n, " under ", reduction)
			equal(t, what, [2]explore.Verdict{report.Safe, report.LockFree}, [2]explore.Verdict{explore.Yes, explore.Yes})
			equal(t, what+": results", len(report.Results), n)
			equal(t, what+": deterministic", report.Deterministic == explore.Yes, n == 1)
		}
		equal(t, "traces", spell(measure(t, program, explore.MeasureOptions{Traces: true}).Traces), fmt.Sprint(n))
	}
	equal(t, "choose 0", check(t, parse("choose 0"), explore.Options{}).Terminates, explore.No)
}

func TestPreludeSynchronises(t *testing.T) {
	for source, results := range map[string]int{
		"let m = ref false in let c = ref 0 in parfor 0 3 (fun _ -> lock m; set c (get c + 1); unlock m); assert get c == 3": 1,
		"let c = ref 0 in let (a, b) = par (fetch_add c 1) (fetch_add c 2) in assert get c == 3; (a, b)":                     2,
		"let c = ref 0 in let (a, b) = par (swap c 1) (swap c 2) in assert a + b + get c == 3; get c":                        2,
		"let c = ref 0 in par (await (fun _ -> get c == 1); assert get c == 1) (set c 1)":                                    1,
		"let pick = choose in pick 3": 3,
	} {
		report := check(t, parse(source), explore.Options{Exhaustive: true})
		equal(t, source, [2]explore.Verdict{report.Safe, report.Live}, [2]explore.Verdict{explore.Yes, explore.Yes})
		equal(t, source, len(report.Results), results)
		typing, _ := minidet.Check(parse(source))
		equal(t, source+": typed", typing != nil, false)
	}
}

func TestOwnNamesHideThePrelude(t *testing.T) {
	for _, name := range []string{"choose", "choose_between", "await", "fetch_add", "swap", "lock", "unlock"} {
		for _, form := range []string{
			"param %[1]s = 6\n%[1]s + 1", "let %[1]s x = x + 1 in %[1]s 6",
			"def rec %[1]s n = if n == 0 then 7 else %[1]s (n - 1)\ndef main = %[1]s 2",
		} {
			program := parse(fmt.Sprintf(form, name))
			equal(t, name, check(t, program, explore.Options{}).Value, "7")
			typing, _ := minidet.Check(program)
			equal(t, name+": typed", typing != nil, true)
		}
	}
}
