package explore_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

// inputFile is a random file, and the programs that it stands for as the test itself lists them.
type inputFile struct {
	headers, claims string
	defs            []string // for each choice, in order
}

func randomInputs(r *rand.Rand) (f inputFile) {
	low, longest := r.IntN(3)-1, r.IntN(3)
	high := low + r.IntN(3)
	domain, elements := "0 .. 1", []string{"0", "1"}
	if r.IntN(4) == 0 {
		domain, elements = "bool", []string{"false", "true"}
	}
	f.headers = fmt.Sprintf("input x = %d .. %d\ninput size = 0 .. %d\ninput a = array size of %s\ninput b = bool\n", low, high, longest, domain)
	for x := low; x <= high; x++ {
		for size := range longest + 1 {
			for bits := range 1 << size {
				var cells []string
				for i := range size {
					cells = append(cells, elements[bits>>(size-1-i)&1]+",")
				}
				array := strings.Join(slices.Concat([]string{"[|"}, cells), " ")
				for _, b := range []bool{false, true} {
					f.defs = append(f.defs, fmt.Sprintf("def x = %d\ndef size = %d\ndef a = %s |]\ndef b = %v\n", x, size, strings.TrimSuffix(array, ","), b))
				}
			}
		}
	}
	for _, property := range []string{"terminates", "deterministic", "live", "lock_free"} {
		if r.IntN(4) == 0 {
			f.claims += "claim " + property + "\n"
		}
	}
	return f
}

// randomBody races, waits, loops or fails, each only for some inputs.
func randomBody(r *rand.Rand) string {
	pick := func(options ...string) string { return options[r.IntN(len(options))] }
	test := func() string {
		return pick("b", "x == 1", "x == 0", "size == 2", "x == size", "(if size == 2 then a[0] != a[1] else false)", "(fun _ -> x) == (fun _ -> size)")
	}
	statement := func() string {
		return "(if " + test() + " then " + pick("set r x", "set r 1", "atomic_add r size", "set r (get r + 1)", "assert get r != 1", "(if "+test()+" then assert false)",
			"await (fun _ -> get r != 0)", "(mu spin _ -> spin ()) ()", "set r (choose 2)", "seqfor 0 size (fun i -> a[i] <- a[0])", "()", "()") + ")"
	}
	switch r.IntN(6) {
	case 0, 2:
		return fmt.Sprintf("def main = let r = ref 0 in par (%s; set r 0) (if %s then set r 1); %s", statement(), test(),
			pick("assert get r != 1", "await (fun _ -> get r != 1)"))
	case 1:
		return "def main = let r = ref x in par (atomic_add r size) (atomic_add r 1); assert get r != " + pick("2", "9") + "; get r"
	}
	return fmt.Sprintf("def main = let r = ref 0 in par (%s; %s) %s; %s", statement(), statement(), statement(), pick("get r", "a", "()", "fun _ -> x"))
}

func and(a, b explore.Verdict) explore.Verdict { return a.Not().Or(b.Not()).Not() }

var searchedProperties = []syntax.Property{
	syntax.Safe, syntax.Terminates, syntax.SISafe, syntax.Deterministic, syntax.DeadlockFree, syntax.Live, syntax.LockFree, syntax.SILive,
}

func allVerdicts(r *explore.Report) []explore.Verdict {
	first, rest := verdicts(r), hangVerdicts(r)
	return slices.Concat(first[:], rest[:])
}

func spellChoice(choice syntax.Choice) (defs string) {
	for _, setting := range choice {
		defs += fmt.Sprintf("def %s = %v\n", setting.Name, setting.Value)
	}
	return defs
}

func TestFileWithInputsIsItsPrograms(t *testing.T) {
	refuted := map[syntax.Property]int{}
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 16))
		f, body := randomInputs(r), randomBody(r)
		source, options := f.headers+f.claims+body, explore.Options{Exhaustive: seed%2 == 0}
		file := parse(source)
		report := check(t, file, options)
		equal(t, source+": choices", report.Inputs.Choices, len(f.defs))

		want, lacking := slices.Repeat([]explore.Verdict{explore.Yes}, 8), map[syntax.Property]string{}
		var firstBad *explore.Schedule
		typed, states := true, int64(0)
		for _, defs := range f.defs {
			program := parse(f.claims + defs + body)
			one := check(t, program, options)
			for i, verdict := range allVerdicts(one) {
				if verdict == explore.No && want[i] != explore.No {
					lacking[searchedProperties[i]] = defs
				}
				want[i] = and(want[i], verdict)
			}
			if firstBad == nil {
				firstBad = one.Bad
			}
			typing, _ := minidet.Check(program)
			typed, states = typed && typing != nil, states+measure(t, program, explore.MeasureOptions{States: true}).States.Exact.Int64()
		}
		equal(t, source, fmt.Sprint(allVerdicts(report)), fmt.Sprint(want))
		for _, property := range searchedProperties {
			equal(t, source+": first without "+string(property), spellChoice(report.Inputs.Lacking[property]), lacking[property])
			if lacking[property] != "" && lacking[property] != f.defs[0] {
				refuted[property]++
			}
		}
		if firstBad != nil {
			equal(t, source+": input", spellChoice(report.Inputs.Input), lacking[syntax.Safe])
			equal(t, source+": least", [3]any{len(report.Bad.Tasks), report.Bad.Preemptions, report.Bad.Minimal}, [3]any{len(firstBad.Tasks), firstBad.Preemptions, true})
			equal(t, source+": replay", must(explore.Explain(t.Context(), file.For(report.Inputs.Input), report.Bad.Tasks)).Stuck != nil, true)
		}
		equal(t, source+": states", measure(t, file, explore.MeasureOptions{States: true, Workers: 2}).States.Exact.Int64(), states)

		proof := must(explore.ProveWith(t.Context(), file, explore.ProveOptions{Workers: 2}))
		equal(t, source+": typed", proof.Typing != nil, typed)
		if proof.Safe != explore.Unknown {
			equal(t, source+": proved", proof.Safe, report.Safe)
			refuted[syntax.Typed]++
		}

		options.Workers = 4
		again := check(t, file, options)
		again.Elapsed = report.Elapsed
		if !reflect.DeepEqual(again, report) {
			t.Errorf("%s: four workers give\n%+v, one\n%+v", source, again, report)
		}
	}
	for _, property := range syntax.Properties() {
		if refuted[property] == 0 {
			t.Errorf("no file has tested %s past its first choice", property)
		}
	}
}

func TestChainWithInputsIsItsPairs(t *testing.T) {
	for seed := range uint64(24) {
		r := rand.New(rand.NewPCG(seed, 17))
		f, left, right := randomInputs(r), randomBody(r), randomBody(r)
		if seed%4 == 0 {
			right = left
		}
		holds, same, first := explore.Yes, explore.Yes, ""
		for _, defs := range f.defs {
			one := must(explore.Chain(t.Context(), parse(defs+left), parse(defs+right), explore.Options{}))
			if one.Holds == explore.No && holds != explore.No || one.SameResults == explore.No && first == "" {
				first = defs
			}
			holds, same = and(holds, one.Holds), and(same, one.SameResults)
		}
		report := must(explore.Chain(t.Context(), parse(f.headers+left), parse(f.headers+right), explore.Options{Workers: 3}))
		equal(t, f.headers+left+"\n"+right, [3]any{report.Holds, report.SameResults, spellChoice(report.Inputs.Input)}, [3]any{holds, same, first})
		equal(t, "a bad schedule", report.Right.Bad != nil, holds == explore.No)
	}
}

func TestResultsThatDifferPastTheirText(t *testing.T) {
	for last, same := range map[string]bool{"a[29_999] <- x; a": false, "a[0]": true} {
		file := parse("input x = 0 .. 1\nlet a = alloc_fill 30_000 0 in " + last)
		proof := must(explore.Prove(t.Context(), file, explore.Limits{}))
		equal(t, last+": prove", [2]bool{proof.Inputs.SameResults, proof.Run.Value != ""}, [2]bool{same, same})
		equal(t, last+": check", check(t, file, explore.Options{}).Inputs.SameResults, same)
	}
}

func TestOpenInputsAreNeverTakenForOneProgram(t *testing.T) {
	file := parse("input x = 0 .. 3\nassert x < 3; x")
	_, err := explore.Explain(t.Context(), file, nil)
	equal(t, "Explain", errors.Is(err, explore.ErrOpenInputs), true)
	_, err = explore.StateGraph(t.Context(), file, explore.Options{})
	equal(t, "StateGraph", errors.Is(err, explore.ErrOpenInputs), true)
	equal(t, "Run", fmt.Sprint(must(explore.Run(t.Context(), file, explore.RunOptions{})).Input), "[x=0]")
	equal(t, "Prove", must(explore.Prove(t.Context(), file, explore.Limits{})).Safe, explore.No)
	equal(t, "Value", check(t, parse("input x = 0 .. 3\nx"), explore.Options{}).Value, "")
}

// The interrupt comes at the first poll, which only the choice that never ends gets to.
func TestLimitLeavesTheOtherInputsUnknown(t *testing.T) {
	for main, sisafe := range map[string]explore.Verdict{"count 0": explore.Yes, "count (choose 1)": explore.Unknown} {
		ctx, cancel := context.WithCancel(t.Context())
		tuned, work := thresholds.Shipped(), int64(0)
		tuned.OnPoll = func(more int64) {
			work += more
			if work > 1e6 {
				cancel()
			}
		}
		file := parse("input x = 0 .. 99\nlet rec count n = if n < 0 then () else count (n + 1) in if x == 7 then " + main)
		report := must(explore.Check(thresholds.With(ctx, tuned), file, explore.Options{}))
		equal(t, main, verdicts(report), [4]explore.Verdict{explore.Unknown, explore.Unknown, sisafe, explore.Unknown})
		equal(t, "done", [3]any{report.Inputs.Done, report.Stopped, report.Complete}, [3]any{7, explore.StoppedByInterrupt, false})
		cancel()
	}
}

func TestLimitNamesItsInputAndCause(t *testing.T) {
	file := parse("input x = 0 .. 3\nlet flag = ref false in\n" +
		"let rec wait n = if get flag then () else wait (if x == 2 then n + 1 else 0) in par (wait 0) (set flag true)")
	for _, workers := range []int{1, 3} {
		report := check(t, file, explore.Options{Workers: workers, Limits: explore.Limits{MaxMemory: 2 << 20}})
		equal(t, "coverage", fmt.Sprintf("%v %d %s", report.Inputs.Stalled, report.Inputs.Done, report.Stopped), "[x=2] 3 memory")
		if report.Cause == nil || report.Cause.Loop == nil || report.Cause.Loop.Function != "wait" {
			t.Errorf("the cause is %+v", report.Cause)
		}
	}
}

func TestEarlyFailureNamesItsInput(t *testing.T) {
	var told []string
	check(t, parse("input x = 0 .. 3\nassert x != 2"), explore.Options{Workers: 1, OnUnsafe: func(choice syntax.Choice, _ *explore.Stuck) {
		told = append(told, fmt.Sprint(choice))
	}})
	equal(t, "told", strings.Join(told, " "), "[x=2]")
}

func TestSettledClaimsEndAHugeDomain(t *testing.T) {
	file := parse("input x = 1 .. 10_000_000\nassert x != 5")
	one, three := check(t, file, explore.Options{}), check(t, file, explore.Options{Workers: 3})
	equal(t, "verdicts", verdicts(one), [4]explore.Verdict{explore.No, explore.No, explore.Yes, explore.Unknown})
	equal(t, "input", fmt.Sprint(one.Inputs.Input, one.Inputs.IsFirst, one.Stopped), "[x=5] true")
	equal(t, "done", three.Inputs.Done, one.Inputs.Done)
}
