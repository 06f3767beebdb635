package generate

import (
	"fmt"
	"strings"
)

// nearMiss is a statement that looks as if it commuted with the operations of
// some classes. It goes in one task of a phase whose first cell has such a class.
type nearMiss struct {
	name   string
	beside []class
	write  func(*commuter, *phase) string
}

var (
	updates   = []class{additions, additions, maxima, minima}
	onOneCell = []class{loads, stores, additions, maxima, minima}
	onTheSet  = []class{insertions}
)

// nearMisses lists the kinds with many variants more than once.
var nearMisses = []nearMiss{
	{"the old value is used", updates, (*commuter).usedResult},
	{"the old value is used", updates, (*commuter).usedResult},
	{"a kept par returns the old value", updates, func(g *commuter, p *phase) string {
		p.kept = true
		return g.fetch(p)
	}},
	{"an update tells whether it won", []class{maxima, minima}, func(g *commuter, p *phase) string {
		u := g.updateOf(p.classes[0])
		u.won, u.skipped = g.oneOf("true", "(old != v)", "(old == "+g.start+")"), "false"
		return g.note(g.call(u, g.cells[0]))
	}},
	{"retries are counted", updates, func(g *commuter, _ *phase) string {
		return g.note(g.onCell("(mu again tries -> let old = $c[$i] in if CAS $c $i old (old + 1) then tries else again (tries + 1)) 0"))
	}},
	{"two classes meet", onOneCell, (*commuter).otherClass},
	{"two classes meet", onOneCell, (*commuter).otherClass},
	{"an update is followed by a load", updates, func(g *commuter, p *phase) string {
		return g.eitherOrder(g.operation(p, 0), g.note(g.cells[0].String()), "; ")
	}},
	{"stores differ", []class{stores}, func(g *commuter, p *phase) string {
		p.stored = g.oneOf("1", "(1, 2)", "(ref 1)", "(fun k -> k)", "18446744073709551616")
		other := g.cells[0].String() + " <- " + g.oneOf("2", "true", "(1, 3)", "(ref 1)", "(fun j -> j)", "18446744073709551617", p.stored)
		return g.oneOf(other, g.eitherOrder(other, g.operation(p, 0), "; "))
	}},
	{"an update is not quite an addition", []class{additions}, (*commuter).almostAddition},
	{"an update is not quite an addition", []class{additions}, (*commuter).almostAddition},
	{"an update is not quite an extremum", []class{maxima, minima}, (*commuter).almostExtremum},
	{"the loop looks at the old value", updates, (*commuter).nosyLoop},
	{"a CAS is not retried", updates, func(g *commuter, _ *phase) string {
		return g.onCell(g.oneOf(
			"(let old = $c[$i] in CAS $c $i old (old + 1); ())",
			"(let old = $c[$i] in if old < 3 then CAS $c $i old 3; ())",
			"(let old = $c[$i] in assert CAS $c $i old (old + 1))",
			"(mu again left -> let old = $c[$i] in if CAS $c $i old (old + 1) then () else if left > 0 then again (left - 1)) 1",
			"(let old = $c[$i] in (mu again _ -> if CAS $c $i old (old + 1) then () else again ()) ())",
			"(mu again _ -> let old = $c[$i] in if CAS $c $i $c[$i] (old + 1) then () else again ()) ()",
		))
	}},
	{"a retry differs from the first try", updates, (*commuter).oddRetry},
	{"the operand's cell is written in parallel", updates, func(g *commuter, p *phase) string {
		u := g.updateOf(p.classes[0])
		u.loaded = "let v = get " + g.shownRef("amount") + " in "
		p.beside = []string{"()", g.oneOf("set amount 3", "atomic_add amount 3")}
		return g.call(u, g.cells[0])
	}},
	{"the operand is loaded from the same cell", updates, func(g *commuter, p *phase) string {
		u := g.updateOf(p.classes[0])
		u.loaded = "let v = c[i] + 1 in "
		return g.call(u, g.cells[0])
	}},
	{"the cell does not start as an integer", updates, func(g *commuter, p *phase) string {
		g.start = g.oneOf("()", "false")
		u := g.updateOf(p.classes[0])
		u.needless, u.next = "", fmt.Sprintf("if old == %s then v else old + v", g.start)
		return g.oneOf(g.call(u, g.cells[0]), g.operation(p, 0), g.cells[0].String()+" <- 0")
	}},
	{"an inner phase conflicts with the other branch", onOneCell, func(g *commuter, p *phase) string {
		if g.chance(50) {
			return g.eitherOrder(fmt.Sprintf("par (%s) (%s)", g.operation(p, 0), g.operation(p, 0)), g.otherClass(p), "; ")
		}
		return g.eitherOrder(fmt.Sprintf("par (%s) (%s)", g.otherClass(p), g.operation(p, 1)), g.operation(p, 0), "; ")
	}},
	{"a task asserts", onOneCell, func(g *commuter, p *phase) string {
		return g.eitherOrder(g.operation(p, 0), "assert "+g.oneOf("false", g.cells[0].String()+" != "+g.operand(), g.cells[0].String()+" == "+g.start), "; ")
	}},
	{"the hash function reads a cell", onTheSet, (*commuter).hashReadsCell},
	{"insertions differ in hash function or dummy", onTheSet, (*commuter).otherHashOrDummy},
	{"hash functions capture different values", onTheSet, (*commuter).capturedHash},
	{"the table fills up", onTheSet, (*commuter).fullTable},
	{"the table does not start empty", onTheSet, (*commuter).usedTable},
	{"the table is written directly", onTheSet, func(g *commuter, _ *phase) string {
		return g.slot() + " <- " + g.oneOf(g.key(), "5", "fst (snd s)")
	}},
	{"the table is read in parallel", onTheSet, func(g *commuter, _ *phase) string {
		return g.note(g.oneOf(g.slot(), g.slot(), "elems s"))
	}},
	{"add has one change", onTheSet, (*commuter).mutatedInsertion},
	{"a key is not a small integer", onTheSet, (*commuter).oddKey},
}

// onCell puts the first cell's array and index for $c and $i.
func (g *commuter) onCell(text string) string {
	return strings.NewReplacer("$c", g.cells[0].array, "$i", g.cells[0].index).Replace(text)
}

// fetch is an update of the phase's class that returns the old value, or a value that holds it.
func (g *commuter) fetch(p *phase) string {
	u := g.updateOf(p.classes[0])
	u.won = g.oneOf("old", "old", "old", "(old + v)", "(0, old)", "(fun _ -> old)", "(old == "+g.start+")", "(ref old)")
	u.skipped = g.oneOf(u.won, u.won, "()")
	return g.call(u, g.cells[0])
}

func (g *commuter) usedResult(p *phase) string {
	fetched := "(" + g.fetch(p) + ")"
	switch g.IntN(6) {
	case 0:
		return "assert " + fetched + g.oneOf(" == ", " != ") + g.start
	case 1:
		return fmt.Sprintf("(if %s == %s then %s)", fetched, g.start, g.note("1"))
	case 2:
		return fmt.Sprintf("(let got = %s in %s; %s)", fetched, g.operation(p, 1), g.note(g.oneOf("got", "(1, got)", "fun _ -> got")))
	case 3:
		return g.note(g.oneOf("fst (par "+fetched+" ())", "snd (par () "+fetched+")", "(fun k -> k) "+fetched))
	}
	return g.note(fetched)
}

func (g *commuter) otherClass(p *phase) string {
	other := (p.classes[0] + 1 + class(g.IntN(int(insertions)-1))) % insertions
	return g.operationOn(g.cells[0], other, g.oneOf(p.stored, g.start))
}

func (g *commuter) almostAddition(*phase) string {
	limit := g.operand()
	if g.chance(20) {
		return g.call(update{next: "old + v", needless: "old >= " + limit, needed: "old < " + limit}, g.cells[0])
	}
	return g.call(update{next: g.oneOf(
		"min (old + v) "+limit, "max (old + v) "+limit, "old * v", "old + old", "2 * old + v", "v - old", "(old + v) mod 3",
		"old / 2 * 2 + v", "old + v + old * old", "old + v + old / 3", "v",
		"if old == "+limit+" then 0 else old + v", "if old == "+g.start+" then old + v else 7", "if old < "+limit+" then old + v else old + v + 1",
	)}, g.cells[0])
}

func (g *commuter) almostExtremum(p *phase) string {
	u := g.updateOf(p.classes[0])
	switch g.IntN(3) {
	case 0:
		u.next = g.oneOf("v + 2", "v - 2", "old + v", "old + 1", "max old v + 1", "min (max old v) 2", "max (0 - old) v")
	case 1:
		u.needless = g.oneOf("v == old", "v <= old + 2", "old <= v + 2", "v * v <= old * old", "old != "+g.start, "v <= old || old == 2")
		u.next, u.needed = "v", "not ("+u.needless+")"
	default:
		u.won = "(" + g.note("1") + ")"
	}
	return g.call(u, g.cells[0])
}

func (g *commuter) nosyLoop(p *phase) string {
	u := g.updateOf(p.classes[0])
	u.loaded = g.oneOf("assert old != "+g.operand(), "assert old == "+g.start, "assert old < 3", "a[old]", "alloc old") + "; "
	if g.chance(35) {
		u.loaded = g.note("old") + "; "
	}
	return g.call(u, g.cells[0])
}

func (g *commuter) oddRetry(p *phase) string {
	u := g.updateOf(p.classes[0])
	switch g.IntN(4) {
	case 0:
		u.failed = g.note("1") + "; "
	case 1:
		u.failed = g.oneOf("assert false; ", "atomic_add "+g.shownRef("failures")+" 1; ")
	case 2:
		u.retried = g.oneOf("v + 1", "v - 1", "0", "old")
	default:
		return g.onCell("(let old = $c[$i] in if CAS $c $i old (old + 1) then () else (" + g.otherClass(p) + "; ()))")
	}
	return g.call(u, g.cells[0])
}
