package generate

import (
	"fmt"
	"strings"
)

// lookalikes holds values $1 and $2 that are equal but are not the same word, and
// a different one. use turns the value $1 into an integer.
var lookalikes = []struct{ first, second, other, use string }{
	{"fun v -> v", "fun v -> v", "fun v -> v + 1", "$1 1"},
	{"fun v -> v + 1", "(fun k -> fun v -> v + k) 1", "(fun k -> fun v -> v + k) 2", "$1 1"},
	{"(fun k v -> k) 1", "(fun j v -> j) 1", "fun v -> 2", "$1 0"},
	{"(1, fun v -> v)", "(1, fun v -> v)", "(2, fun v -> v)", "snd $1 (fst $1)"},
	{"((fun v -> 1, 0), 2)", "(((fun k v -> k) 1, 0), 2)", "((fun v -> 0, 0), 2)", "fst (fst $1) 0"},
	{"18446744073709551616", "4294967296 * 4294967296", "18446744073709551617", "$1 mod 3"},
	{"(18446744073709551616, 1)", "(4294967296 * 4294967296, 1)", "(0, 2)", "snd $1"},
}

// The steps on the cell c. $1 and $2 are values.
var (
	retries = []string{
		"(mu again _ -> let old = get c in if CAS c 0 old $1 then old else again ()) ()",
		"(mu again _ -> let old = get c in if CAS c 0 old other then old else again ()) ()",
		"(mu again _ -> let old = get c in if CAS c 0 old old then old else again ()) ()",
	}
	plainSteps = []string{
		"get c", "(set c $1; $2)", "if CAS c 0 $1 $2 then first else other", "if get c == $1 then second else other",
	}
)

// equalValues writes tasks that pass lookalikes through one cell, and then race on
// another, so that a wrong step on the first shows in a result or a least schedule.
func equalValues(d dice) string {
	family := lookalikes[d.IntN(len(lookalikes))]
	value := func() string { return d.oneOf("first", "second", "first", "second", "other") }
	step := func(choices []string) string {
		return strings.NewReplacer(placeholders([]string{value(), value()})...).Replace(d.oneOf(choices...))
	}
	kept := d.oneOf("kept", "kept", "kept == first", strings.ReplaceAll(family.use, "$1", "kept"))
	taker := fmt.Sprintf("(let kept = %s in let p = get y in let q = get y in (%s, (p, q)))", step(retries), kept)
	writes := d.oneOf("set y 1; set y 2", "set y 1; set y 2; set y 3", "set y 1; set y 2; set y 3")
	rival := fmt.Sprintf("(if CAS c 0 %s then (%s) else ())", d.oneOf("first second", "first second", "second first", "second second"), writes)
	if d.chance(25) {
		rival = fmt.Sprintf("(let seen = %s in %s; seen)", step(append(plainSteps, retries...)), writes)
	}
	if d.chance(25) {
		rival = fmt.Sprintf("(par %s (%s))", rival, step(plainSteps))
	}

	b := &block{}
	b.add("let first = $1 in\nlet second = $2 in\nlet other = $3 in", family.first, family.second, family.other)
	b.add("let c = ref first in\nlet y = ref 0 in")
	if d.chance(70) {
		b.add("let (taken, rest) = par\n  $1\n  $2 in", taker, rival)
	} else {
		b.add("let (rest, taken) = par\n  $1\n  $2 in", rival, taker)
	}
	if d.chance(60) {
		b.add("assert snd taken != $1;", d.oneOf("(1, 2)", "(1, 2)", "(0, 1)", "(1, 3)", "(2, 3)"))
	}
	b.add(d.oneOf("taken", "(taken, rest, get c)"))
	return strings.Join(b.lines, "\n")
}

// reusedCells writes a task that drops the last reference to an array, beside one
// that allocates: a step may then sleep while the name of a cell passes to another.
func reusedCells(d dice) string {
	dropper := "box[0] <- 0; " + d.oneOf("c[0]", "c[0]", "c[0] <- 3", "CAS c 0 1 3")
	allocator := fmt.Sprintf("c[0] <- 1; let q = alloc %s in %s; %s",
		d.oneOf("1", "1", "2"), d.oneOf("c[0] <- 2", "c[0] <- 2", "q[0] <- c[0]"), d.oneOf("assert box[0] == 0; q", "(box[0] == 0, q)"))
	if d.chance(30) {
		dropper, allocator = allocator, dropper
	}
	filling := d.oneOf("par () (box[0] <- alloc 1)", "par (box[0] <- alloc 1) ()", "box[0] <- alloc 1")
	return fmt.Sprintf("let box = alloc 1 in\nlet c = alloc 1 in\n%s;\npar\n  (%s)\n  (%s)", filling, dropper, allocator)
}
