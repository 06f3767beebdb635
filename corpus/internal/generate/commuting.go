package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Commuting returns a program of 2 to 4 tasks whose parallel accesses commute, or
// nearly do. Of every eight, three commute, four have a near miss, and one has
// real races, a lock or a wait beside its commuting work.
func Commuting(seed uint64, index int) string {
	g := &commuter{dice: dice{rand.New(rand.NewPCG(seed, uint64(index)))}}
	g.cells = []cell{{"x", "0"}, {"a", g.oneOf("0", "1")}}
	g.Shuffle(len(g.cells), func(i, j int) { g.cells[i], g.cells[j] = g.cells[j], g.cells[i] })
	g.planTable()

	kind, main := "commuting", g.phase()
	g.start = g.startFor(main.classes[0])
	switch index % 8 {
	case 1, 3, 5, 7:
		miss := nearMisses[g.IntN(len(nearMisses))]
		kind = miss.name
		main.classes[0] = miss.beside[g.IntN(len(miss.beside))]
		g.start = g.startFor(main.classes[0])
		main.odd = miss.write(g, main)
	case 6:
		kind = "races beside commuting work"
		main.beside = g.races()
	}
	phases := []*phase{main}
	if g.chance(35) {
		phases = slices.Insert(phases, g.IntN(2), g.phase())
	}
	var body strings.Builder
	for _, p := range phases {
		body.WriteString(g.writePhase(p, len(phases) == 1))
	}
	body.WriteString(g.finalState())
	return fmt.Sprintf("// musket generate --commuting --seed %d, program %d: %s\n%s%s\n", seed, index, kind, g.preamble(), body.String())
}

// class is a family of operations that commute with each other on one cell.
type class int

const (
	loads class = iota
	stores
	additions
	maxima
	minima
	insertions // into the hash set, whatever the cell
)

type cell struct{ array, index string }

func (c cell) String() string { return c.array + "[" + c.index + "]" }

// phase is one par, with what its tasks may do.
type phase struct {
	classes [2]class // of each cell; most operations go to the first
	stored  string   // the one value of its stores
	odd     string   // a statement that takes the place of one operation
	beside  []string // statements for different tasks, next to their operations
	kept    bool     // the par's value is part of the result
}

type commuter struct {
	dice
	cells       []cell
	start       string // the first value of the cells
	table       table
	definitions []string
	shown       []string // the variables that make the result
	names       int
}

func (g *commuter) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// define adds `let name = value in` once, ahead of the tasks.
func (g *commuter) define(name, value string) string {
	if line := "let " + name + " = " + value + " in\n"; !slices.Contains(g.definitions, line) {
		g.definitions = append(g.definitions, line)
	}
	return name
}

// shownRef returns a reference that the result shows.
func (g *commuter) shownRef(name string) string {
	if !slices.Contains(g.shown, name) {
		g.shown = append(g.shown, g.define(name, "ref 0"))
	}
	return name
}

// note makes a value part of the result, by a store that races with nothing.
func (g *commuter) note(value string) string {
	return fmt.Sprintf("%s[0] <- (%s)", g.shownRef(g.fresh("seen")), value)
}

func (g *commuter) preamble() string {
	return fmt.Sprintf("let x = ref %[1]s in\nlet a = [| %[1]s, %[1]s |] in\n", g.start) + strings.Join(g.definitions, "")
}

// finalState shows everything, since a lost schedule seldom changes a verdict but often a result.
func (g *commuter) finalState() string {
	result := "(" + strings.Join(append([]string{"x", "a"}, g.shown...), ", ") + ")"
	if g.chance(12) {
		return fmt.Sprintf("assert %s %s %s;\n%s", g.cells[0], g.oneOf("!=", "!=", "!=", "!=", "=="), g.operand(), result)
	}
	return result
}

func (g *commuter) phase() *phase {
	classes := []class{loads, stores, additions, additions, additions, maxima, maxima, minima, minima, insertions, insertions}
	return &phase{
		classes: [2]class{classes[g.IntN(len(classes))], class(g.IntN(int(insertions)))},
		stored:  g.oneOf("0", "1", "3", "3", "18446744073709551616"),
	}
}

// startFor picks a first value that most updates of the class would change.
func (g *commuter) startFor(kind class) string {
	switch kind {
	case maxima:
		return g.oneOf("(-3)", "(-1)", "0")
	case minima:
		return g.oneOf("5", "4", "3")
	}
	return g.oneOf("0", "0", "1", "2", "(-1)")
}

// writePhase gives a phase more tasks when it is the only one.
func (g *commuter) writePhase(p *phase, alone bool) string {
	count := 2 + g.IntN(4)/3
	if alone && p.beside == nil {
		count = []int{2, 2, 2, 3, 3, 3, 3, 4}[g.IntN(8)]
	}
	tasks, oddOne := make([]string, count), g.IntN(count)
	for i := range tasks {
		switch {
		case i == oddOne && p.odd != "":
			tasks[i] = p.odd
		case count == 2 && g.chance(12):
			tasks[i] = g.operation(p, 0) + "; " + g.privatePhase()
		default:
			tasks[i] = g.operation(p, g.IntN(8)/7)
		}
		if count < 4 && g.chance(120/count-30) {
			tasks[i] = g.eitherOrder(tasks[i], g.operation(p, g.IntN(2)), "; ")
		}
	}
	for i, statement := range p.beside {
		task := (oddOne + i) % count
		tasks[task] = g.eitherOrder(tasks[task], statement, "; ")
	}
	if !p.kept && g.chance(75) {
		return g.fork(tasks) + ";\n"
	}
	if !p.kept {
		// The par is kept, so each task drops the value of its own update.
		for i := range tasks {
			tasks[i] += fmt.Sprint("; ", i)
		}
	}
	name := g.fresh("results")
	g.shown = append(g.shown, name)
	return "let " + name + " = " + g.fork(tasks) + " in\n"
}

func (g *commuter) fork(tasks []string) string {
	if len(tasks) == 1 {
		return tasks[0]
	}
	left := 1 + g.IntN(len(tasks)-1)
	return "par\n  (" + g.fork(tasks[:left]) + ")\n  (" + g.fork(tasks[left:]) + ")"
}

func (g *commuter) eitherOrder(first, second, between string) string {
	if g.chance(50) {
		return second + between + first
	}
	return first + between + second
}

func (g *commuter) operand() string {
	return g.oneOf("1", "1", "2", "2", "3", "4", "0", "(-1)", "(-2)")
}

// operation writes an operation of the class that the phase has for one of the cells.
func (g *commuter) operation(p *phase, which int) string {
	return g.operationOn(g.cells[which], p.classes[which], p.stored)
}

func (g *commuter) operationOn(c cell, kind class, stored string) string {
	switch kind {
	case loads:
		return g.note(c.String())
	case stores:
		return c.String() + " <- " + stored
	case insertions:
		return g.insertion()
	}
	return g.commutingUpdate(c, kind)
}

// privatePhase is a par on an array that its task allocates, and reads after the join.
func (g *commuter) privatePhase() string {
	own, kind := cell{g.fresh("own"), "0"}, class(g.IntN(int(insertions)))
	return fmt.Sprintf("(let %s = ref 1 in par (%s) (%s); %s)",
		own.array, g.operationOn(own, kind, "2"), g.operationOn(own, kind, "2"), g.note(own.String()))
}

// races writes one to three pairs of statements whose order matters, each pair for two tasks.
func (g *commuter) races() []string {
	var statements []string
	for range []int{1, 1, 1, 2, 2, 3}[g.IntN(6)] {
		r := g.shownRef(g.fresh("racy"))
		var first, second string
		switch g.IntN(8) {
		case 0:
			first, second = "set $ 1", "set $ 2"
		case 1:
			first, second = "set $ 1", g.note("get $")
		case 2:
			first, second = "set $ 1", "assert get $ == "+g.oneOf("0", "1", "2")
		case 3:
			first, second = "set $ (get $ + 1)", "set $ (get $ + 2)"
		case 4:
			first, second = "set $ 1", "(mu wait _ -> if get $ == 0 then wait ()) ()"
		case 5:
			lock := g.define(g.fresh("lock"), "ref 0")
			locked := "(mu take _ -> if CAS " + lock + " 0 0 1 then () else take ()) (); %s; set " + lock + " 0"
			first, second = fmt.Sprintf(locked, "set $ (get $ + 1)"), fmt.Sprintf(locked, "set $ "+g.oneOf("2", "(get $ + 1)"))
		case 6:
			// The race decides whether a second one happens at all.
			first, second = "set $ 1", fmt.Sprintf("(if get $ == %s then %s)", g.oneOf("0", "1"), g.operationOn(g.cells[0], class(g.IntN(int(insertions))), "5"))
		default:
			first, second = g.note("CAS $ 0 0 1"), "CAS $ 0 0 2"
		}
		statements = append(statements, strings.ReplaceAll(first, "$", r), strings.ReplaceAll(second, "$", r))
	}
	return statements
}
