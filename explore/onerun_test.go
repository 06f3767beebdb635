package explore_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
)

const updateLoops = `
let r = ref 0 in let xs = [| 5, 7, 9 |] in
let rec update f = let old = get r in if CAS r 0 old (f old) then old else update f in
let rec bump n = let old = r[0] in if not (CAS r 0 old (n + old)) then bump n in
let rec lower v = let old = r[0] in if old > v then (if CAS r 0 old v then () else lower v) in
let rec from old n = if CAS r 0 old (old - n) then () else from (get r) n in
let rec sum i = let old = r[0] in if CAS r 0 old (old + xs[i]) then () else sum i in
let rec wins v = let old = r[0] in if v <= old then false else if CAS r 0 old v then true else wins v in
let rec tries k = let old = r[0] in if CAS r 0 old (old + 1) then k else tries (k + 1) in
let s = init (fun x -> 2) 4 in
`

// Each body runs as three tasks, for i from 0 to 2.
func TestOneRunDecidesWhatCommutes(t *testing.T) {
	for body, commutes := range map[string]bool{
		"get r":                            true,
		"set r 4":                          true,
		"atomic_add r (i - 1)":             true,
		"pwrite r (1 + i)":                 true,
		"bump i; bump 2":                   true,
		"lower (0 - i)":                    true,
		"from (get r) i":                   true,
		"sum i":                            true,
		"update (fun x -> x + i)":          true,
		"update (max i); ()":               true,
		"update (fun x -> min x (1 - i))":  true,
		"wins (i + 1)":                     true,
		"add s (i mod 2 - 1)":              true,
		"add s i":                          true,
		"set r i":                          false,
		"xs[i] <- update (fun x -> x + 1)": false,
		"xs[i] <- wins (i + 1)":            false,
		"xs[i] <- tries 0":                 false,
		"let old = update (max i) in xs[i] <- fun _ -> old":  false,
		"update (fun x -> min (x + i) 2)":                    false,
		"update (fun x -> 2 * x + i)":                        false,
		"update (fun x -> if x == 70 then 0 else x + 1)":     false,
		"update (fun x -> assert x < 2; x + 1)":              false,
		"let old = get r in CAS r 0 old (old + 1)":           false,
		"if i == 0 then pwrite r 2 else atomic_add r 1":      false,
		"if i == 0 then pwrite r 2 else lower 1":             false,
		"if i == 0 then xs[0] <- get r else atomic_add r 1":  false,
		"if i == 0 then (set r 1; bump 1) else bump 1":       false,
		"if i == 2 then xs[0] <- 1 else sum i":               false,
		"add s i; if i == 0 then add s 8":                    false,
		"if i == 2 then (fst s)[1] <- 9 else add s i":        false,
		"if i == 0 then xs[0] <- (fst s)[3] else add s i":    false,
		"add (fst s, fst (snd s), fun x -> i) 1":             false,
		"add (fst s, fst (snd s), fun x -> get r) (i mod 2)": false,
	} {
		program := parse(updateLoops + "parfor 0 3 (fun i -> " + body + "); (r, xs, s)")
		report := check(t, program, explore.Options{Exhaustive: true})
		equal(t, body+": by one run", report.Method == explore.OneRun, commutes)
		if _, err := corpus.Compare(t.Context(), program); err != nil {
			t.Errorf("%s: %v", body, err)
		}
	}
}

// Each program has one guard between it and a wrong answer.
func TestOneRunGuardsThatNeedAProgramOfTheirOwn(t *testing.T) {
	const commuting = "parfor 0 6 (fun _ -> atomic_add xs 1); "
	for guard, source := range map[string]string{
		"a retry is the same update": "par (let old = r[0] in if CAS r 0 old (old + 1) then () else bump 2) (bump 1); get r",
		"loads of other intervals count": `par (update (fun x -> if x > 0 then x + xs[0] - 4 else x + 1))
			(par (bump 1) (xs[0] <- 9)); get r`,
		"a table starts empty":       "(fst s)[2] <- true; par (add s 1) (add s 2)",
		"nothing else writes it":     "add s 1; (fst s)[2] <- true; par (add s 2) (add s 3)",
		"tasks cross on a table":     commuting + "par (set r 1; add s 1) (if get r == 0 then (fst s)[2] == 1)",
		"two stores cross":           commuting + "par (set r 1; xs[1] <- 1) (if get r == 0 then xs[1] <- 2); xs[1]",
		"a wait makes its cell race": commuting + "let rec wait _ = if get r == 0 then wait () in par (wait ()) (xs[1] <- 0)",
		"an update loads no racing cell": commuting + `par (update (fun x -> if x > 0 then x + xs[1] - 6 else x + 1))
	(par (bump 1) (xs[1] <- 9)); get r`,
		"the cell holds an integer": `let from v = update (fun x -> if x == () then v else x + 1) in
	set r (); par (from 5) (from 0); get r`,
		"a retry forgets what it loaded": `par (let old = get r in if CAS r 0 old (old + 1) then () else
	(let new = get r in if CAS r 0 new (new + 1 + new - old) then () else bump 1)) (bump 1); get r`,
		"a key is an integer":       "par (add s true) (add s 1)",
		"the dummy is no integer":   "let t = (alloc_fill 4 0, 0, fun x -> 2) in par (add t (-1)) (add t 0); fst t",
		"all have the same dummy":   "par (add s 1) (add (fst s, true, snd (snd s)) 2)",
		"a stuck task ends nothing": commuting + "par (assert xs[1] == 1) (par (set r 1) (if get r == 0 then xs[1] <- 1))",
	} {
		program := parse(updateLoops + source)
		got := check(t, program, explore.Options{Exhaustive: true})
		want := check(t, program, explore.Options{Exhaustive: true, Reduction: explore.Hash})
		equal(t, guard+": verdicts", verdicts(got), verdicts(want))
		equal(t, guard+": results", len(got.Results), len(want.Results))
		equal(t, guard+": by the search of races", got.Method == explore.RaceSearch, strings.HasPrefix(source, commuting))
	}
}

func TestResultOfAKeptParIsUsed(t *testing.T) {
	report := check(t, parse(updateLoops+"par (update (fun x -> x + 1)) (update (fun x -> x + 1))"), explore.Options{})
	equal(t, "results", len(report.Results), 2)
}

func TestOneRunShowsThatEveryScheduleFails(t *testing.T) {
	report := check(t, parse("let r = ref 0 in parfor 0 60_000 (fun i -> atomic_add r 1; assert i != 59_000)"), explore.Options{})
	equal(t, "method", report.Method, explore.OneRun)
	equal(t, "verdicts", verdicts(report), [4]explore.Verdict{"no", "no", "yes", "yes"})
}

func TestFewRacesCostOnlyThemselves(t *testing.T) {
	const tasks = 20_000
	for name, racing := range map[string]string{
		"stores": "set last i",
		"a lock": "take (); set last (get last + 1); set held 0",
		"a wait": "if i == 0 then wait () else set last 1",
	} {
		report := check(t, parse(fmt.Sprintf(`let total = ref 0 in let last = ref 0 in let held = ref 0 in
			let s = init (fun x -> x) 9 in
			let rec take _ = if CAS held 0 0 1 then () else take () in
			let rec wait _ = if get last == 0 then wait () in
			parfor 0 %d (fun i -> atomic_add total 1; add s (i mod 8); if i mod %d == 0 then (%s));
			assert get total == %d && length (elems s) == 8; get last`, tasks, tasks/4, racing, tasks)), explore.Options{})
		equal(t, name, report.Method, explore.RaceSearch)
		equal(t, name+": safe", report.Safe, explore.Yes)
		equal(t, name+": live", report.Live, explore.Yes)
		equal(t, name+": results", len(report.Results), map[string]int{"stores": 4, "a lock": 1, "a wait": 1}[name])
		equal(t, name+": few states are stored", report.Explored.Stored < 100, true)
	}
}

func TestRaceIsReversedAtOnce(t *testing.T) {
	for _, c := range []struct {
		body        string
		runs        int64
		preemptions int
		minimal     bool
	}{
		{"if i == n - 1 then assert get r > 0 else atomic_add r 1); (()", 2, 0, true},
		{"set r (get r + 1)); (assert get r == n", 3, 1, false},
	} {
		program := parse("let n = 60_000 in let r = ref 0 in parfor 0 n (fun i -> " + c.body + ")")
		report := check(t, program, explore.Options{})
		equal(t, "method", report.Method, explore.ReversedRace)
		equal(t, "runs", report.Explored.Executions, c.runs)
		equal(t, "minimal", report.Bad.Minimal, c.minimal)
		equal(t, "cell", report.Conflict.Cell, "r")
		bad := must(explore.Explain(t.Context(), program, report.Bad.Tasks))
		equal(t, "reason", bad.Stuck.Reason, "assertion failed")
		equal(t, "preemptions", [2]int{report.Bad.Preemptions, bad.Preemptions}, [2]int{c.preemptions, c.preemptions})
		equal(t, "the good schedule", must(explore.Explain(t.Context(), program, report.Good.Tasks)).Value, "()")
	}
}

func TestNewRaceWidensTheSearch(t *testing.T) {
	// The straight run has no race on y, which is touched only if R goes first on x.
	program := parse(`let x = ref 0 in let y = ref 0 in let sum = ref 0 in
		par (parfor 0 6 (fun _ -> atomic_add sum 1))
		  (par (set x 1; set y 1; set y 0) (if get x == 0 then assert get y == 0))`)
	report := check(t, program, explore.Options{Exhaustive: true})
	equal(t, "method", report.Method, explore.RaceSearch)
	end, _, err := reference.Replay(program, report.Bad.Tasks)
	equal(t, "it replays", err == nil && len(end.StuckTasks()) == 1, true)
}

func TestUnknownNamesTheRace(t *testing.T) {
	report := check(t, parse("let hits = alloc_fill 2 0 in parfor 0 5000 (fun i ->\nhits[1] <- i;\nhits[1])"),
		explore.Options{Limits: explore.Limits{MaxMemory: 16 << 20}})
	equal(t, "safe", report.Safe, explore.Unknown)
	equal(t, "race", fmt.Sprint(report.Conflict.Cell, report.Conflict.First.Line(), report.Conflict.Second.Line()), "hits[1]3 2")
}

func TestLongRunNeedsLittleMemory(t *testing.T) {
	for _, policy := range []explore.Policy{explore.Fair, explore.Left, explore.Right} {
		run := must(explore.Run(t.Context(), parse("let r = ref 0 in parfor 0 200_000 (fun i -> atomic_add r 2); get r"),
			explore.RunOptions{Policy: policy, Limits: explore.Limits{MaxMemory: 16 << 20}}))
		equal(t, string(policy), strings.TrimSpace(run.Value), "400000")
	}
}

func TestFewRacesLeaveATaskThatBeginsWithAnInsertion(t *testing.T) {
	report := check(t, parse(`let last = ref 0 in let s = init (fun x -> x) 5000 in
		parfor 0 2000 (fun i -> add s (i mod 100); if i mod 500 == 0 then (set last i; add s 7)); get last`),
		explore.Options{Limits: explore.Limits{MaxMemory: 32 << 20}})
	equal(t, "method", report.Method, explore.RaceSearch)
	equal(t, "results", len(report.Results), 4)
}

func TestOneRunCountsLeavingAWaitAsAPreemption(t *testing.T) {
	program := parse(`let flag = ref 0 in let rec wait _ = if get flag == 0 then wait () in
		parfor 0 60_000 (fun _ -> ref 0); par (wait ()) (set flag 1; assert false)`)
	bad := check(t, program, explore.Options{}).Bad
	equal(t, "preemptions", bad.Preemptions, must(explore.Explain(t.Context(), program, bad.Tasks)).Preemptions)
}

func TestOneRunEndsAtTheTaskThatIsStuckFirst(t *testing.T) {
	program := parse("let r = ref 0 in parfor 0 100_000 (fun _ -> get r); par (set r 1; assert false) (assert 1 == 2)")
	run := must(explore.Run(t.Context(), program, explore.RunOptions{Policy: explore.Fair}))
	equal(t, "run", fmt.Sprint(run.Stuck.Task, run.Steps), "R100001")
	bad := check(t, program, explore.Options{}).Bad
	equal(t, "check", fmt.Sprint(bad.Stuck.Task, len(bad.Tasks)), "R100001")
}
