// Package generate writes small random programs whose tasks collide often: racy
// ones, ones that MiniDet accepts, and near misses of those. A program depends on
// its seed and index alone, so those two numbers reproduce a failure.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Program returns the source of a small random program. The same seed and index
// give the same program. It has 2 to 5 tasks; every third one has loops, and all
// have finitely many states.
func Program(seed uint64, index int) string {
	g := &generator{dice: dice{rand.New(rand.NewPCG(seed, uint64(index)))}, needs: map[string]bool{}}
	header := fmt.Sprintf("// musket generate --seed %d, program %d\n", seed, index)
	// Some faults need more coincidences than free statements meet, so they get scenes.
	switch {
	case index%12 == 8:
		return header + equalValues(g.dice) + "\n"
	case index%12 == 7:
		return header + rivals(g.dice) + "\n"
	case index%24 == 22:
		return header + storers(g.dice) + "\n"
	case index%48 == 10:
		return header + reusedCells(g.dice) + "\n"
	}
	g.refs = []string{"x", "y", "z"}[:1+g.IntN(3)]
	g.tasks = []int{2, 2, 3, 3, 3, 3, 4, 4, 5}[g.IntN(9)]
	g.steps = g.tasks + 2 + g.IntN(7-g.tasks/2)
	g.asserts, g.forgetful = g.chance(40), g.chance(40)
	if index%3 == 0 {
		g.loops = 1 + g.IntN(2)
	}
	tasks := g.par(g.tasks, g.steps, nil, 1)
	last := g.conclusion()
	return fmt.Sprintf("%s%slet results =\n  %s in\n%s\n", header, g.declarations(), tasks, last)
}

// dice makes the random choices of a generator.
type dice struct{ *rand.Rand }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

func (d dice) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

type generator struct {
	dice
	refs         []string
	needs        map[string]bool // the shared names that the program mentions
	tasks, steps int
	loops        int  // still to place
	locals       int  // made so far
	asserts      bool // the program may get stuck
	forgetful    bool // tasks drop what they read, so that states merge
}

// shared lists what a program may declare besides its references.
var shared = [][2]string{
	{"a", "alloc_fill 3 0"}, {"box", "ref (ref 0)"}, {"hook", "ref (fun v -> v)"}, {"pair", "ref (0, ref 0)"}, {"lock", "ref 0"},
}

func (g *generator) use(name string) string {
	g.needs[name] = true
	return name
}

func (g *generator) declarations() string {
	var out strings.Builder
	for _, name := range g.refs {
		fmt.Fprintf(&out, "let %s = ref 0 in\n", name)
	}
	for _, declaration := range shared {
		if g.needs[declaration[0]] {
			fmt.Fprintf(&out, "let %s = %s in\n", declaration[0], declaration[1])
		}
	}
	return out.String()
}

// conclusion shows as much of the final state as it can, since a lost schedule
// seldom changes a verdict but often a result.
func (g *generator) conclusion() string {
	shown := []string{"results"}
	for _, name := range slices.Concat(g.refs, []string{"a", "box", "pair"}) {
		if (g.needs[name] || slices.Contains(g.refs, name)) && g.chance(80) {
			shown = append(shown, name)
		}
	}
	result := "(" + strings.Join(shown, ", ") + ")"
	if g.asserts && g.chance(40) {
		return fmt.Sprintf("assert get %s != %s;\n%s", g.ref(), g.constant(), result)
	}
	return result
}

// block is the body of a task, or of a branch, as it is being written.
type block struct {
	lines []string
	known []string // the integer variables in scope
	read  []string // the variables that this block binds
	depth int
}

func (b *block) add(format string, args ...string) {
	b.lines = append(b.lines, strings.NewReplacer(placeholders(args)...).Replace(format))
}

// placeholders pairs $1, $2 and so on with their texts.
func placeholders(args []string) []string {
	var pairs []string
	for i, arg := range args {
		pairs = append(pairs, fmt.Sprint("$", i+1), arg)
	}
	return pairs
}

func (g *generator) fresh(prefix string) string {
	g.locals++
	return fmt.Sprint(prefix, g.locals)
}

// bind adds `let v = <integer expression> in`.
func (g *generator) bind(b *block, format string, args ...string) {
	name := g.fresh("v")
	b.add("let "+name+" = "+format+" in", args...)
	b.known, b.read = append(b.known, name), append(b.read, name)
}

func (g *generator) par(tasks, steps int, known []string, depth int) string {
	left := 1 + g.IntN(tasks-1)
	leftSteps := min(max(steps*left/tasks+g.IntN(3)-1, left), steps-(tasks-left))
	indent := "\n" + strings.Repeat("  ", depth+1)
	return "par" + indent + g.task(left, leftSteps, known, depth+1) + indent + g.task(tasks-left, steps-leftSteps, known, depth+1)
}

// task writes one side of a par that holds so many leaves and about so many steps.
func (g *generator) task(tasks, steps int, known []string, depth int) string {
	b := &block{known: slices.Clone(known), depth: depth}
	if tasks == 1 {
		g.statements(b, steps)
	} else {
		before, after := g.IntN(3)/2, g.IntN(2)
		g.statements(b, before)
		name := g.fresh("r")
		b.add("let $1 = $2 in", name, g.par(tasks, max(steps-before-after, tasks), b.known, depth))
		b.read = append(b.read, name)
		g.statements(b, after)
	}
	if g.forgetful && g.chance(75) {
		b.read = nil
	}
	b.add("($1)", strings.Join(b.read, ", "))
	return "(" + strings.Join(b.lines, "\n"+strings.Repeat("  ", depth)+" ") + ")"
}

func (g *generator) statements(b *block, steps int) {
	for steps > 0 {
		if g.loops > 0 && g.chance(35) {
			g.loops--
			steps -= g.loop(b)
		} else {
			steps -= g.statement(b)
		}
	}
}

func (g *generator) ref() string      { return g.oneOf(g.refs...) }
func (g *generator) constant() string { return g.oneOf("0", "1", "1", "2") }

func (g *generator) value(b *block) string {
	if len(b.known) == 0 || g.chance(50) {
		return g.constant()
	}
	return strings.ReplaceAll(g.oneOf("v", "(v + 1)"), "v", g.oneOf(b.known...))
}

func (g *generator) index(b *block) string {
	if g.asserts && g.chance(30) {
		return g.value(b) // may be out of range
	}
	if value := g.value(b); len(value) > 1 {
		return value + " mod 3"
	}
	return g.constant()
}

// statement adds a statement with no loop, and returns about how many steps it takes.
func (g *generator) statement(b *block) int {
	switch roll := g.IntN(100); {
	case roll < 22:
		g.bind(b, "get $1", g.ref())
	case roll < 44:
		b.add("set $1 $2;", g.ref(), g.value(b))
	case roll < 56:
		g.bind(b, "if CAS $1 0 $2 $3 then 1 else 0", g.ref(), g.value(b), g.value(b))
	case roll < 61:
		g.bind(b, "$1[$2]", g.use("a"), g.index(b))
	case roll < 66:
		b.add("$1[$2] <- $3;", g.use("a"), g.index(b), g.value(b))
	case roll < 82:
		return g.branch(b)
	case roll < 90 && g.asserts:
		b.add("assert get $1 $2 $3;", g.ref(), g.oneOf("!=", "!=", "<=", "=="), g.value(b))
	case roll < 90:
		b.add("set $1 (get $2 + 1);", g.ref(), g.ref())
		return 2
	default:
		return g.escape(b)
	}
	return 1
}

func (g *generator) branch(b *block) int {
	side := func() string {
		inner := &block{known: slices.Clone(b.known), depth: b.depth + 1}
		g.statements(inner, 1)
		inner.add("$1", append(inner.read, g.constant())[0])
		return "(" + strings.Join(inner.lines, " ") + ")"
	}
	tested, steps := "get "+g.ref(), 2
	if len(b.known) > 0 && g.chance(50) {
		tested, steps = g.oneOf(b.known...), 1
	}
	otherwise := "2"
	if g.chance(40) {
		otherwise = side()
	}
	g.bind(b, "if $1 == $2 then $3 else $4", tested, g.constant(), side(), otherwise)
	return steps
}

// escape adds a statement by which an array leaves, or reaches, the task.
func (g *generator) escape(b *block) int {
	own := g.fresh("p")
	through := g.oneOf("box", "box", "hook", "pair", "fork", "scratch")
	for _, name := range []string{"box", "hook", "pair"} {
		if g.needs[name] && g.chance(70) {
			through = name
		}
	}
	publishes := !g.needs[through] || g.chance(30)
	switch {
	case through == "scratch" && g.chance(50):
		// The second array may take over the cells of the first.
		b.add("(let $1 = alloc 1 in par (set $1 1) (set $1 1); get $1);", own)
		b.add("if get (alloc 1) == () then set $1 $2;", g.ref(), g.value(b))
	case through == "scratch":
		g.bind(b, "let $1 = ref (get $2) in get $1", own, g.ref())
	case through == "fork":
		g.bind(b, "let $1 = alloc 1 in par (set $1 1) (set $1 (get $2)); get $1", own, g.ref())
	case publishes:
		carrier := map[string]string{"box": "$1", "hook": "(fun v -> set $1 v; get $1)", "pair": "(1, $1)"}[through]
		b.add("let $1 = ref 1 in set $2 "+carrier+"; set $1 $3;", own, g.use(through), g.value(b))
	case through == "hook":
		g.bind(b, "get hook $1", g.value(b))
	case through == "pair":
		g.bind(b, "get (snd (get pair))")
	case g.chance(50):
		g.bind(b, "get (get box)")
	default:
		b.add("set (get box) $1;", g.value(b))
	}
	return 3
}
