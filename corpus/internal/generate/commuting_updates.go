package generate

import (
	"cmp"
	"fmt"
	"strings"
)

// update is a retry loop on the cell c[i] with the operand v. Its parts are
// expressions, in which old is the loaded value.
type update struct {
	next     string // the value that the CAS writes
	needless string // if it holds there is no CAS
	needed   string // the same test, the other way round
	loaded   string // statements between the load and the CAS
	failed   string // statements before a retry
	retried  string // the operand of a retry, if it is not v
	won      string // the result after the CAS, if it is not ()
	skipped  string // the result with no CAS, if it is not ()
}

// updateOf picks one of the ways in which people write an addition, a maximum or a minimum.
func (g *commuter) updateOf(kind class) update {
	if kind == additions {
		u := update{next: g.oneOf("old + v", "old + v", "v + old", "old - v", "old + 1", "old + 2 * v", "1 + old + v")}
		if g.chance(10) {
			u.needless, u.needed = "v == 0", "v != 0"
		}
		return u
	}
	low, high, function := "v", "old", "max"
	if kind == minima {
		low, high, function = "old", "v", "min"
	}
	needless := g.oneOf(low+" <= "+high, low+" < "+high, high+" >= "+low, high+" > "+low)
	switch g.IntN(6) {
	case 0:
		return update{next: function + " " + g.eitherOrder("old", "v", " ")}
	case 1:
		return update{next: "if " + needless + " then old else v"}
	}
	return update{next: "v", needless: needless, needed: g.oneOf(high+" < "+low, high+" <= "+low, low+" > "+high, "not ("+needless+")")}
}

// commutingUpdate writes an update whose value the caller must drop.
func (g *commuter) commutingUpdate(c cell, kind class) string {
	if c.index == "0" && kind != minima && g.chance(25) {
		return fmt.Sprint(map[class]string{additions: "atomic_add", maxima: "pwrite"}[kind], " ", c.array, " ", g.operand())
	}
	u := g.updateOf(kind)
	if g.chance(20) {
		u.won, u.skipped = "old", "old"
	}
	if g.chance(10) {
		u.loaded = "let v = get " + g.define("step", "ref 2") + " in "
	}
	return g.call(u, c)
}

// call defines a loop for the update, and applies it to a cell.
func (g *commuter) call(u update, c cell) string {
	return fmt.Sprint(g.define(g.fresh("update"), g.loopOf(u)), " ", c.array, " ", c.index, " ", g.operand())
}

// loopOf writes the update as a function of c, i and v.
func (g *commuter) loopOf(u update) string {
	load, cas := "c[i]", "CAS c i"
	if g.chance(15) {
		load = g.define("load", "fun c i -> c[i]") + " c i"
	}
	if g.chance(15) {
		cas = g.define("swap", "fun c i old new -> CAS c i old new") + " c i"
	}
	operand := cmp.Or(u.retried, "v")
	switch g.IntN(6) {
	case 0:
		round := g.round(u, cas, fmt.Sprintf("again (%s) (%s)", operand, load))
		return fmt.Sprintf("fun c i v -> (mu again v old -> %s) v (%s)", round, load)
	case 1:
		function := "(fun v old -> " + u.next + ")"
		u.next = "f v old"
		return fmt.Sprintf("(mu again f c i v -> let old = %s in %s) %s", load, g.round(u, cas, "again f c i ("+operand+")"), function)
	case 2:
		return fmt.Sprintf("fun c i -> mu again v -> let old = %s in %s", load, g.round(u, cas, "again ("+operand+")"))
	}
	return fmt.Sprintf("mu again c i v -> let old = %s in %s", load, g.round(u, cas, "again c i ("+operand+")"))
}

// round writes what follows the load.
func (g *commuter) round(u update, cas, retry string) string {
	attempt := strings.NewReplacer(
		"$cas", cas+" old ("+u.next+")", "$won", cmp.Or(u.won, "()"), "$retry", "("+u.failed+retry+")",
	).Replace(g.oneOf(
		"if $cas then $won else $retry",
		"if $cas then $won else $retry",
		"if not ($cas) then $retry else $won",
		"if ($cas) == false then $retry else $won",
		"let done = $cas in if done then $won else $retry",
	))
	skipped := cmp.Or(u.skipped, "()")
	switch {
	case u.needless == "":
		return u.loaded + attempt
	case g.chance(50):
		return fmt.Sprintf("%sif %s then %s else (%s)", u.loaded, u.needless, skipped, attempt)
	}
	return fmt.Sprintf("%sif %s then (%s) else %s", u.loaded, u.needed, attempt, skipped)
}
