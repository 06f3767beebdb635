package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
)

// resource is something mutable that a typed program declares. In its statements
// $1 is its name, and $2 a small integer. Each statement gives an integer.
type resource struct {
	name, creation string
	// phases holds, for each phase, the statements that may run in parallel.
	phases [][]string
	owned  []string // statements that need the whole
	final  string   // what the result shows of it
}

var resources = []resource{
	{
		"count", "ref 0", [][]string{{"atomic_add $1 $2; 0", "bump $1; 0", "parfor 1 2 (atomic_add $1); 0", "let other = $1 in atomic_add other 1; 0"}},
		[]string{"get $1", "set $1 (get $1 * 2 + $2); 0", "set $1 true; set $1 (if get $1 then $2 else 0); 0"}, "get $1",
	},
	{
		"best", "palloc 0", [][]string{{"pwrite $1 $2; 0", "offer $1 ($2 + 1); 0"}, {"pread $1"}},
		[]string{"pwrite $1 $2; pread $1"}, "pread $1",
	},
	{
		"seen", "init (fun key -> key * $2) 3", [][]string{{"add $1 $2; 0", "add $1 ($2 + 3); 0"}},
		[]string{"add $1 $2; 0"}, "elems $1",
	},
	{
		"table", "[| 1, $2, 0 |]", [][]string{{"$1[$2 mod 3]", "$1[$2]", "total $1 0 2", "length $1"}},
		[]string{"$1[$2 mod 3] <- $2 + 1; 0", "seqfor 0 2 (fun k -> $1[k] <- $1[k + 1]); 0", "fill $1 $2; 0", "poke ($1, $2); 0"}, "$1",
	},
	{
		"nest", "ref (ref $2)", nil,
		[]string{"let inner = get $1 in set inner (get inner + $2); set $1 inner; 0", "set $1 (ref $2); 0"}, "get (get $1)",
	},
	{
		"both", "(ref 0, palloc 1)", [][]string{{"atomic_add (fst $1) $2; 0", "pwrite (snd $1) $2; 0"}, {"pread (snd $1)"}},
		[]string{"set (fst $1) (pread (snd $1)); 0"}, "$1",
	},
}

var typedHelpers = [][2]string{
	{"bump", "let bump counter = atomic_add counter 1 in"},
	{"offer", "let offer cell value = pwrite cell value in"},
	{"poke", "let poke (cells, value) = cells[0] <- value in"},
	{"total", "let rec total cells from to =\n  if to - from == 1 then cells[from]\n" +
		"  else let (low, high) = par (total cells from (from + 1)) (total cells (from + 1) to) in low + high in"},
}

// Typed is Program for programs that MiniDet accepts. Their tasks share
// counters, priority references, sets and arrays, in phases.
func Typed(seed uint64, index int) string {
	d := dice{rand.New(rand.NewPCG(seed, uint64(index)))}
	for {
		source := fmt.Sprintf("// musket generate --typed --seed %d, program %d\n%s\n", seed, index, drafter{dice: d}.program())
		// A draft may give away a share that it needs later.
		if program, err := syntax.Parse("draft", source); err != nil || isTyped(program) {
			return source
		}
	}
}

func isTyped(program *syntax.Program) bool {
	typing, _ := minidet.Check(program)
	return typing != nil
}

// drafter writes programs in phases.
type drafter struct {
	dice
	// slips is the chance, in percent, that a statement ignores the phase.
	slips int
}

func (d drafter) program() string {
	var chosen []resource
	b := &block{}
	for _, i := range d.Perm(len(resources))[:1+d.IntN(3)] {
		chosen = append(chosen, resources[i])
		b.add("let $1 = "+resources[i].creation+" in", resources[i].name, d.oneOf("0", "1", "2"))
	}
	var shown []string
	for round := range 1 + d.IntN(3) {
		var offers []offer
		for _, r := range chosen {
			offers = append(offers, offer{r, nil})
		}
		name := fmt.Sprint("round", round+1)
		b.add("let $1 = $2 in", name, d.tasks(offers, 2+d.IntN(2), shown))
		if shown = append(shown, name); d.chance(25) {
			b.add("assert $1 != $2;", name, d.oneOf("1", "2", "3"))
		}
	}
	for _, r := range chosen {
		shown = append(shown, strings.ReplaceAll(r.final, "$1", r.name))
	}
	b.add("($1)", strings.Join(shown, ", "))
	source := strings.Join(b.lines, "\n")
	for _, helper := range typedHelpers {
		if strings.Contains(source, helper[0]) {
			source = helper[1] + "\n" + source
		}
	}
	return source
}

// offer is a resource as a task has it: whole, or shared in one phase.
type offer struct {
	resource
	phase []string
}

// tasks writes an integer expression that runs so many tasks.
func (d drafter) tasks(offers []offer, tasks int, known []string) string {
	if tasks == 1 {
		return d.task(offers, known)
	}
	var left, right, shared []offer
	for _, o := range offers {
		if o.phase == nil && o.phases != nil && d.chance(80) {
			o.phase = o.phases[d.IntN(len(o.phases))]
		}
		switch {
		case o.phase != nil:
			shared = append(shared, o)
		case d.chance(50):
			left = append(left, o)
		default:
			right = append(right, o)
		}
	}
	if d.chance(25) {
		return fmt.Sprintf("(parfor 0 %d (fun i -> %s; ()); 0)", tasks, d.task(shared, []string{"i"}))
	}
	return fmt.Sprintf("(\n  let (a, b) = par\n    %s\n    %s in a + 2 * b)",
		d.tasks(append(left, shared...), 1, known), d.tasks(append(right, shared...), tasks-1, known))
}

func (d drafter) task(offers []offer, known []string) string {
	statement := func() string {
		if len(offers) == 0 {
			return "0"
		}
		o := offers[d.IntN(len(offers))]
		choices := o.phase
		if choices == nil {
			choices = o.owned
		} else if d.chance(d.slips) {
			choices = slices.Concat(append(slices.Clip(o.phases), o.owned)...)
		}
		b := &block{}
		b.add("("+d.oneOf(choices...)+")", o.name, d.oneOf(append([]string{"0", "1", "2"}, known...)...))
		return b.lines[0]
	}
	switch d.IntN(4) {
	case 0:
		return "(" + statement() + " + " + statement() + ")"
	case 1:
		return "(if " + statement() + " == 0 then " + statement() + " else " + statement() + ")"
	}
	return statement()
}
