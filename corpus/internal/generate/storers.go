package generate

import (
	"fmt"
	"strings"
)

// storers writes a pool of tasks that end in stores, beside one that reads them. Some
// cells look like the storers' own until the reader has seen a certain value.
func storers(d dice) string {
	count := 2 + d.IntN(2)
	stores := []string{d.oneOf("x[0] <- i + 1", "x[0] <- i + 1", "x[i mod 2] <- i + 1", "x[0] <- i mod 2")}
	for range d.IntN(5 - count) {
		stores = append(stores, d.oneOf("own[i] <- 1", "own[i] <- 1", "x[0] <- i + 4", "x[0] <- 0", "x[1] <- i + 1", "if i == 0 then own[0] <- 2"))
	}
	if d.chance(15) {
		count, stores = 4, []string{"x[i mod 2] <- i + 1"}
	}
	value := func() string { return d.oneOf("0", "1", "1", "2", "2", "4", "5") }
	var reads []string
	for range 1 + d.IntN(2) {
		reads = append(reads, d.oneOf(
			"x[0]", "x[0]", "x[1]", "(x[0], x[0])", "(x[1], x[0])", "(x[0] <- 7; x[0])",
			fmt.Sprintf("CAS x 0 %s 7", value()),
			fmt.Sprintf("(if x[0] == %s then (x[0], own[%d]) else 0)", value(), d.IntN(2)),
			fmt.Sprintf("(if x[0] == %s then (own[%d], x[0]) else 0)", value(), d.IntN(2)),
			fmt.Sprintf("(if x[0] == %s then own[%d] <- 3)", value(), d.IntN(2)),
			fmt.Sprintf("(assert x[0] != %s || x[0] != %s)", value(), value()),
			fmt.Sprintf("(mu wait _ -> if x[0] == %s then wait ()) ()", value()),
			fmt.Sprintf("(mu wait _ -> if x[0] != %s then wait ()) ()", value()),
		))
	}
	pool, reader := fmt.Sprintf("(parfor 0 %d (fun i -> %s))", count, strings.Join(stores, "; ")), "("+strings.Join(reads, ", ")+")"
	both := d.oneOf("par "+pool+" "+reader, "par "+reader+" "+pool, "par ("+pool+"; x[0]) "+reader)
	return fmt.Sprintf("let x = [| 0, 0 |] in\nlet own = [| 0, 0, 0 |] in\nlet seen = %s in\n(seen, %s)", both, d.oneOf("0", "x", "(x, own)"))
}
