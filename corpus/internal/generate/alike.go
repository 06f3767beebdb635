package generate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Alike returns a program made to mislead the reductions that go by symmetry and by
// values. Its first line names its kind.
func Alike(seed uint64, index int) string {
	kind := alikeKinds[index%len(alikeKinds)]
	d := dice{rand.New(rand.NewPCG(seed, uint64(index)))}
	tasks := kind.write(d)
	return fmt.Sprintf("// musket generate --alike --seed %d, program %d: %s\n%s", seed, index, kind.name, d.staged(tasks))
}

var alikeKinds = []struct {
	name  string
	write func(dice) string
}{
	{"identical tasks", func(d dice) string { return d.crowd(racing) }},
	{"almost alike", func(d dice) string { return d.crowd(differing) }},
	{"results used", usedResults},
	{"arrays of their own", func(d dice) string { return d.crowd(owning) }},
	{"children of their own", func(d dice) string { return d.crowd(forking) }},
	{"waits and hangs", func(d dice) string { return d.crowd(waiting) }},
	{"unread stores", unreadStores},
	{"conflicts by value", byValue},
	{"late twins", lateTwins},
	{"reused names", reusedNames},
	{"ring", ring},
}

// alikeGlobals are declared if a program mentions them. A task whose result is dropped
// tells what it has read by a mark, which does not tell who it is.
var alikeGlobals = []struct{ name, value string }{
	{"x", "ref 0"}, {"y", "ref 0"}, {"z", "ref 0"}, {"box", "ref (ref 0)"}, {"own", "alloc 4"}, {"marks", "alloc 4"},
}

// staged declares what some tasks share, and makes all of it the result.
func (d dice) staged(tasks string) string {
	var out strings.Builder
	words := map[string]bool{}
	for word := range strings.FieldsFuncSeq(tasks, func(r rune) bool { return r < 'a' || r > 'z' }) {
		words[word] = true
	}
	words["marks"] = words["marks"] || words["mark"]
	shown, check := []string{"results"}, ""
	for _, global := range alikeGlobals {
		if words[global.name] {
			fmt.Fprintf(&out, "let %s = %s in\n", global.name, global.value)
			shown = append(shown, global.name)
		}
	}
	if words["mark"] {
		out.WriteString("let mark v = marks[v mod 4] <- 1 in\n")
	}
	switch {
	case words["mark"] && d.chance(25):
		check = fmt.Sprintf("assert marks[%d] != 1 || marks[%d] == 1;\n", d.IntN(3), d.IntN(4))
	case words["x"] && d.chance(25):
		check = fmt.Sprintf("assert get x != %d;\n", d.IntN(3))
	}
	return fmt.Sprintf("%slet results =\n  %s in\n%s(%s)\n", &out, tasks, check, strings.Join(shown, ", "))
}

// piece is a statement, and about how many steps it takes. $1 and $2 are cells, $3 and
// $4 are constants, and i is the task's number.
type piece struct {
	steps int
	text  string
}

func (d dice) filled(text string) string {
	args := []string{d.oneOf("x", "x", "y"), d.oneOf("x", "y", "y"), d.oneOf("0", "0", "1", "2"), d.oneOf("1", "1", "2")}
	return "(" + strings.NewReplacer(placeholders(args)...).Replace(text) + ")"
}

// statements has one piece of a kind, among others up to so many steps.
func (d dice) statements(steps int, kind []piece) string {
	first := kind[d.IntN(len(kind))]
	texts := []string{d.filled(first.text)}
	for left := steps - first.steps; left > 0; {
		from := [][]piece{racing, racing, racing, kind}[d.IntN(4)]
		next := from[d.IntN(len(from))]
		if next.steps <= left {
			texts = append(texts, d.filled(next.text))
		}
		left -= next.steps
	}
	d.Shuffle(len(texts), func(i, j int) { texts[i], texts[j] = texts[j], texts[i] })
	return "(" + strings.Join(texts, "; ") + ")"
}

// group runs a body in so many tasks, and drops their results.
func (d dice) group(count int, body string) string {
	if d.chance(60) {
		return fmt.Sprintf("(parfor 0 %d (fun i -> %s))", count, body)
	}
	tasks := "(task 0)"
	for i := 1; i < count; i++ {
		tasks = d.inEitherOrder(tasks, fmt.Sprintf("(task %d)", i))
	}
	return fmt.Sprintf("(let task i = %s in %s; ())", body, tasks)
}

func (d dice) inEitherOrder(one, other string) string {
	if d.chance(50) {
		one, other = other, one
	}
	return "(par\n    " + one + "\n    " + other + ")"
}

// onlooker is a task whose result is what it has read.
func (d dice) onlooker() string { return d.filled(d.oneOf(onlookers...)) }

// crowd is a group of tasks with a piece of some kind: alone, beside others, or before more work.
func (d dice) crowd(kind []piece) string {
	switch d.IntN(8) {
	case 0:
		return d.group(3, d.statements(3, kind))
	case 1:
		return d.group(2, d.statements(5, kind))
	case 2: // in one pool with a task that is different
		return "(" + d.inEitherOrder(d.group(2, d.statements(3, kind)), d.statements(2, racing)) + "; ())"
	case 3: // the same code in two pools
		return fmt.Sprintf("(let work i = %s in %s)", d.statements(2, kind),
			d.inEitherOrder("(work 0; 0)", "("+d.group(2, "work i")+"; "+d.onlooker()+")"))
	case 4:
		return d.inEitherOrder("("+d.group(2, d.statements(2, kind))+"; "+d.statements(2, racing)+")", d.onlooker())
	case 5:
		return d.inEitherOrder(d.group(3, d.statements(1, kind)), d.onlooker())
	}
	return d.inEitherOrder(d.group(2, d.statements(3, kind)), d.onlooker())
}
