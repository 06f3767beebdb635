package generate

import (
	"fmt"
	"slices"
	"strings"
)

// The pieces of a rival, by what they are meant to mislead in the minimizer. $1 and $2
// are cells, $3 is a constant, and i is the rival's number.
var (
	// These fail only after several switches.
	racingPieces = []string{
		"set $1 (get $1 + 1)", "set $1 (get $2 + 1)", "set $1 $3", "set $1 1; set $1 0", "CAS $1 0 $3 2", "atomic_add $1 1",
		"if get $1 == $3 then set $2 2", "if get $1 == 0 then (get $2; get $2; set $2 1) else set $2 1",
	}
	// A task that waits is left only by a preemption.
	waitingPieces = []string{
		"(mu again _ -> if get $1 == 0 then again ()) ()",
		"(mu again _ -> if CAS $1 0 0 1 then () else again ()) (); set $2 (get $2 + 1); set $1 0",
	}
	// A fork frees the next switch even if its sides take no step, and so does a silent loop.
	freeingPieces = []string{
		"par () ()", "par (get $1) ()", "if get $1 == $3 then (par () (); ())", "par (set $1 1) (set $1 1)",
		"if get $1 == 2 then (mu again _ -> again ()) ()",
	}
	// These race with nothing, or make a rival unlike the others.
	asidePieces = []string{
		"own[i] <- 1", "own[i] <- own[i] + 1", "get (ref 0)", "seqfor 0 9 (fun _ -> ())", "if i == 1 then set $1 $3", "if i == 0 then get $1",
	}
	// These start with steps that race with nothing, and some then come to matter. $1 is a piece.
	quietTasks = []string{
		"(own[3] <- 1; own[3] <- 2)", "(par (own[3] <- 1) (own[4] <- 1))", "(par (own[3] <- 1) (own[4] <- 1); $1)",
		"(par (own[3] <- 1) $1)", "(par (own[3] <- 1) $1; own[4] <- 1)", "(par (own[3] <- 1) (own[4] <- 1); own[3]; own[4]; assert own[3] == 0)",
		"(par (seqfor 0 5 (fun _ -> own[3]); assert false) (own[4] <- 1))", "(par ((mu again _ -> own[3]; again ()) ()) $1)",
	}
	checkingPieces = []string{
		"assert get $1 != 2", "assert get $1 == get $1", "assert get $1 <= get $2", "assert get $1 + get $2 != $3 + 1",
		"if get $1 == 1 then if get $1 == 0 then assert get $1 == 0",
	}
)

// rivals writes a few tasks that are alike, or nearly, beside one that is not. Most such
// programs have bad schedules of many costs, and the two measures often disagree.
func rivals(d dice) string {
	piece := func(pieces []string) string {
		args := []string{d.oneOf("x", "x", "y"), d.oneOf("x", "y"), d.oneOf("0", "1", "1", "2")}
		return "(" + strings.NewReplacer(placeholders(args)...).Replace(d.oneOf(pieces...)) + ")"
	}
	onlyMainChecks := d.chance(40)
	body := func(length int) string {
		kinds := [][]string{racingPieces, racingPieces, racingPieces, racingPieces, waitingPieces, freeingPieces, asidePieces}
		var pieces []string
		for range length {
			pieces = append(pieces, piece(kinds[d.IntN(len(kinds))]))
		}
		if !onlyMainChecks && d.chance(70) {
			pieces = append(pieces, piece(checkingPieces))
		}
		return strings.Join(pieces, "; ")
	}
	count := 2 + d.IntN(2)
	group := fmt.Sprintf("(parfor 0 %d (fun i -> %s))", count, body(1+d.IntN(4-count)))
	other := fmt.Sprintf("(let i = 3 in %s)", body(1+d.IntN(2)))
	if d.chance(45) {
		other = strings.ReplaceAll(d.oneOf(quietTasks...), "$1", piece(slices.Concat(racingPieces, checkingPieces)))
	}
	if d.chance(50) {
		group, other = other, group
	}
	last := "get x"
	if onlyMainChecks || d.chance(40) {
		last = d.oneOf("assert get x != 1", "assert get x != 2", "assert get x >= 2", "assert get x != get y",
			"par (assert get x != 1) (own[0] <- 2)", "if get y == 0 then (get y; get y; get y; ()); assert get x == 0")
	}
	return fmt.Sprintf("let x = ref 0 in\nlet y = ref 0 in\nlet own = [| 0, 0, 0, 0, 0 |] in\npar\n  %s\n  %s;\n%s", group, other, last)
}
