package generate

import "strings"

// loopShapes are loops over the references $1 and $2 and the constants $3 and
// $4. Each gives an integer. Several look like a wait or a retry and are not.
var loopShapes = []struct {
	steps        int
	params, body string
	args         string
}{
	// Waiting.
	{1, "_", "if get $1 == $3 then 0 else again ()", "()"},
	{1, "_", "let seen = get $1 in if seen == 0 then again () else seen", "()"},
	{2, "_", "if get $1 == $3 then 1 else if get $2 == $4 then 2 else again ()", "()"},
	{2, "_", "let first = get $1 in if get $2 == first then again () else first", "()"},
	{1, "first", "if get $1 == 0 then again 0 else first", "1"},
	{1, "last", "let seen = get $1 in if seen == $3 then last else again seen", "3"},
	{1, "_", "if CAS $1 0 $3 $4 then 0 else again ()", "()"},
	{1, "_", "if CAS $1 0 $3 $3 then again () else 0", "()"},
	// Retrying.
	{2, "_", "let old = get $1 in if CAS $1 0 old (old + 1) then old else again ()", "()"},
	{2, "_", "let old = get $1 in if old >= $3 + 1 then old else if CAS $1 0 old ($3 + 1) then 0 else again ()", "()"},
	{2, "failed", "let old = get $1 in if CAS $1 0 old (old + 1) then failed else again 1", "0"},
	{2, "_", "let old = get $1 in if CAS $2 0 old $4 then old else again ()", "()"},
	{2, "_", "let old = get $1 in if CAS $1 0 $3 (old + 1) then old else again ()", "()"},
	{3, "_", "let old = get $1 in if CAS $1 0 old (old + 1) then 0 else (set $2 2; again ())", "()"},
	{3, "_", "let old = get $1 in if CAS $1 0 old (get $2 + 1) then old else again ()", "()"},
	{3, "_", "if CAS lock 0 0 1 then (let old = get $1 in set $1 (old + 1); set lock 0; old) else again ()", "()"},
	{3, "_", "if get lock == 1 then again () else if CAS lock 0 0 1 then (set $1 $3; set lock 0; 0) else again ()", "()"},
	// Writing.
	{2, "_", "set $2 $4; if get $1 == $3 then 0 else again ()", "()"},
	{2, "turn", "set $2 turn; if get $1 == $3 then turn else again (1 - turn)", "0"},
	{1, "turn", "set $1 turn; again (1 - turn)", "0"},
	{1, "_", "set $1 $3; again ()", "()"},
	{2, "turn", "if get $1 == turn then (set $1 (1 - turn); again turn) else if get $2 == 2 then 0 else again turn", "($3 mod 2)"},
	// Allocating and forking.
	{2, "_", "let scratch = ref $4 in if get $1 == $3 then get scratch else again ()", "()"},
	{2, "kept", "if get $1 == $3 then length kept else again (alloc 2)", "(alloc 1)"},
	{3, "_", "set box (ref $4); if get $1 == $3 then 0 else again ()", "()"},
	{2, "_", "let (u, v) = par (get $1) (get $2) in if u + v == 0 then again () else u", "()"},
	// Never taking a step again.
	{1, "_", "if get $1 == $3 then (mu spin v -> spin (1 - v)) 0 else 0", "()"},
	{1, "_", "if get $1 == $3 then (mu spin v -> par () (); spin v) 0 else 0", "()"},
}

// loop adds a loop, and returns about how many steps one round takes.
func (g *generator) loop(b *block) int {
	shape := loopShapes[g.IntN(len(loopShapes))]
	for _, name := range []string{"lock", "box"} {
		if strings.Contains(shape.body, name) {
			g.use(name)
		}
	}
	g.bind(b, "(mu again "+shape.params+" -> "+shape.body+") "+shape.args, g.ref(), g.ref(), g.constant(), g.constant())
	return shape.steps
}
