package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Looping is Program for the comparison of hangs. Every program has a loop: half are
// protocols, in which tasks wait for each other, and half are those of Program.
func Looping(seed uint64, index int) string {
	header := fmt.Sprintf("// musket generate --loops --seed %d, program %d\n", seed, index)
	if index%2 == 1 {
		_, body, _ := strings.Cut(Program(seed, 3*index), "\n")
		return header + body
	}
	p := protocol{dice: dice{rand.New(rand.NewPCG(seed, uint64(index)))}}
	return header + p.program()
}

// protocolDefs are what a protocol may use. Every cell keeps to a few values.
const protocolDefs = `let x = ref 0 in
let y = ref 0 in
let done = ref false in
let held = alloc 2 in
let want = alloc 2 in
let rec until ready = if ready () then () else until ready in
let rec until_done round = if get done then () else (round (); until_done round) in
let rec take i = if CAS held i () true then () else take i in
let drop i = held[i] <- () in
let rec bump r = let old = get r in if CAS r 0 old ((old + 1) mod 3) then () else bump r in
`

// Each shape is over the references $1 and $2, the constants $3 and $4, the task's own
// side $5 and the other side $6.
var (
	// roundShapes always end if their task runs alone.
	roundShapes = []string{
		"set $1 $3", "set $1 $3", "set $1 1; set $1 0", "set $1 1; set $2 1", "set $1 (get $2)", "CAS $1 0 $3 $4", "if get $1 == $3 then set $2 $4",
		// Retries that another task can starve.
		"bump $1", "bump $1", "bump $1; bump $2",
		// Locks, in either order.
		"take 0; drop 0", "take 0; set $1 $3; drop 0", "take $5; take $6; drop $6; drop $5", "take 0; take 1; drop 0; drop 1",
		"until (fun _ -> held[0] == () && CAS held 0 () true); drop 0",
		// Back-off.
		"(mu again _ -> take $5; if CAS held $6 () true then (drop $6; drop $5) else (drop $5; again ())) ()",
		"(mu again _ -> want[$5] <- true; if want[$6] == true then (want[$5] <- (); again ()) else want[$5] <- ()) ()",
		// Peterson's lock.
		"want[$5] <- true; set y $6; until (fun _ -> want[$6] == () || get y == $5); want[$5] <- ()",
		// Steps on cells of their own, and tasks that reuse a name.
		"get (ref $3)", "(let own = alloc 1 in set own 1; set own 2)", "par (get $1) (set $2 $3)", "par (get $1) (); par () (get $2)",
	}
	// waitShapes may depend on another task to end.
	waitShapes = []string{
		"until (fun _ -> get $1 == $3)", "until (fun _ -> get $1 != 0)", "until (fun _ -> get done)",
		// Waits on several cells.
		"until (fun _ -> get $1 + get $2 >= $3)", "until (fun _ -> get x == get y)", "until (fun _ -> get $1 == $3 || get done)",
		"until (fun _ -> let (u, v) = par (get $1) (get done) in u == $3 || v)",
		// A wake-up that can be lost.
		"if get done then () else (let seen = get $1 in until (fun _ -> get $1 != seen))",
		// Waits that write, but may change no value.
		"until (fun _ -> set $1 $3; get done)", "until (fun _ -> CAS $1 0 $3 $3; get done)",
		"until (fun _ -> want[$5] <- (fun v -> v); want[$5] <- (fun v -> v); get done)",
		"until (fun _ -> length (alloc 1) == 1 && get done)",
		"if get $1 == $3 then (mu spin _ -> spin ()) ()",
	}
)

// protocol writes tasks that wait for each other, or go round until one says done.
type protocol struct{ dice }

func (p protocol) program() string {
	tasks := make([]string, 2+p.IntN(5)/3)
	finisher, asserts := p.IntN(len(tasks)), p.chance(20)
	for i := range tasks {
		tasks[i] = p.task(i, i == finisher, asserts)
	}
	body := tasks[0] + "\n    " + tasks[1]
	if len(tasks) == 3 {
		body = p.oneOf("(par "+body+")\n    "+tasks[2], tasks[2]+"\n    (par "+body+")")
	}
	return protocolDefs + "par " + body + ";\n(get x, get y)\n"
}

func (p protocol) task(number int, finishes, asserts bool) string {
	b := &block{}
	add := func(shape string) {
		b.add(shape, p.oneOf("x", "x", "y"), p.oneOf("x", "y"), p.oneOf("0", "1", "1", "2"), p.oneOf("0", "1"), fmt.Sprint(number%2), fmt.Sprint(1-number%2))
	}
	for range 1 + p.IntN(2) {
		switch roll := p.IntN(100); {
		case roll < 35 && !finishes:
			add("until_done (fun _ -> " + p.oneOf(roundShapes...) + ")")
		case roll >= 85 || roll >= 65 && !finishes:
			add("(" + p.oneOf(waitShapes...) + ")")
		default:
			add("(" + p.oneOf(roundShapes...) + ")")
		}
	}
	if asserts && p.chance(50) {
		add("assert get $1 != $3")
	}
	if finishes {
		add(p.oneOf("set done true", "set done true", "set done true; bump $1"))
	}
	return "(" + strings.Join(b.lines, "; ") + ")"
}
