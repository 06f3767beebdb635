package generate

import (
	"fmt"
	"strings"
)

// usedResults has identical tasks whose results reach main, by ways that look like dropping them.
func usedResults(d dice) string {
	task := d.filled(d.oneOf("CAS x 0 0 1", "let a = get x in set x (a + 1); a", "set $1 $4; let a = get x in set x (a + 1); a",
		"let n = alloc 1 in CAS own 0 () n; n", "let a = CAS x 0 0 1 in get $2; fun _ -> a"))
	use := d.oneOf(
		"par (task ()) (task ())", "fst (par (task ()) (task ()))", "par (task ()) (par (task ()) (task ()))",
		"(let (a, b) = par (task ()) (task ()) in assert a == b; a)",
		"par (par (task ()) (task ()); 0) (task ())",
		"(let both _ = par (task ()) (task ()) in both (); set x 0; both ())",
		"(let both _ = par (task ()) (task ()) in par (own[1] <- both ()) (task ()); ())",
		"(let both _ = par (task ()) (task ()) in let pass _ = (let r = both () in r) in snd (pass ()))",
		"(let r = par (task ()) (task ()) in if get x == 1 then r else ())",
		"(par (own[1] <- task ()) (own[2] <- task ()); ())",
	)
	return "(let task _ = " + task + " in\n  " + use + ")"
}

// unreadStores has tasks that end in a store, or nearly, beside each kind of reader.
func unreadStores(d dice) string {
	count := 2 + d.IntN(3)
	store := d.oneOf("set x (i + 1)", "set x (i + 1)", "set x (i + 1)", "set x i", "set x (i / 2 + 1)", "set (if i == 1 then y else x) (i + 1)",
		"set x (i + 1); if i == 0 then set y 1", "if i == 1 then get y; set x (i + 1)", "if i == 0 then mark (get x) else set x i",
		"set x (i + 1); assert i != 1", "if i == 0 then set x 1 else own[0] <- alloc i", "set x (i + 1); if i == 1 then (mu again _ -> again ()) ()")
	if count < 4 && d.chance(60) { // several stores, some to a cell that a reader may yet come to
		store = d.oneOf("set x (i + 1); set x (i + 3)", "set x (i + 1); own[i] <- 1", "set x (i + 1); own[i] <- 1", "set x 1; own[i] <- 1; set x (i + 2)",
			"set x (i + 1); if i == 0 then (set z 1; set x 5)", "set x (i + 1); set y (i + 1)", "set x (i + 1); own[i / 2] <- i")
	}
	writers := d.group(count, store)
	if count < 4 && d.chance(40) {
		writers = "(" + writers + "; " + d.oneOf("set y 1", "set y (get x)", "get x", "set x 0") + ")"
	}
	reader := d.filled(d.oneOf("get x", "(get x, get x)", "(get y, get x)", "(get x, get y)", "CAS x 0 $4 7", "set x 7; get x", "set x 7", "get y",
		"if get x == $4 then own[$3] else 0", "if get x == $4 then (own[$3], get x) else 0", "if get x == 1 then own[0] <- 2", "if get x == 1 then get z else 2",
		"atomic_add x 4", "assert get x != 2", "let a = get x in assert get x >= a",
		"(mu again _ -> let a = get x in if a < $4 then again () else a) ()", "(mu again _ -> if get x == $4 then again ()) ()",
		"(mu again _ -> if CAS x 0 $4 7 then () else again ()) ()", "(mu again _ -> set x 7; if get y == 0 then again ()) ()"))
	switch {
	case d.chance(10):
		return writers
	case count < 4 && d.chance(25): // a second pool, whose end can be seen
		return d.inEitherOrder(writers, "("+d.group(2, "set x (i + 5)")+"; get x)")
	case count < 4 && d.chance(30):
		reader = d.inEitherOrder(reader, d.onlooker())
	case d.chance(25):
		return "(" + d.inEitherOrder(writers, "(own[0] <- "+reader+")") + "; ())"
	}
	return d.inEitherOrder(writers, reader)
}

// byValue has tasks that differ, and whose steps conflict on some values only.
func byValue(d dice) string {
	tasks := d.onlooker()
	count := 2 + d.IntN(2)
	for range count {
		var texts []string
		for left := 5 - count; left > 0; {
			next := guarded[d.IntN(len(guarded))]
			texts, left = append(texts, d.filled(next.text)), left-next.steps
		}
		tasks = d.inEitherOrder(tasks, "("+strings.Join(texts, "; ")+")")
	}
	return tasks
}

// lateTwins has a task that catches up with another, so that either can be the one that
// goes on to fork or to allocate, while the step by which it catches up sleeps.
func lateTwins(d dice) string {
	late := d.oneOf("set y 1", "set y 1", "mark (get y)", "CAS y 0 0 1", "set y (alloc 1)", "set y (alloc 1)")
	then := d.oneOf("get z; ", "set z 1; ", "if get z < 2 then ") + d.oneOf("set y 2", "assert get y != 0", "own[1] <- get y == 0")
	winner := strings.ReplaceAll(d.oneOf("par ($1) (); set z 2", "par () ($1); get z", "own[0] <- par ($1) ()", "par ($1) ()",
		"let n = alloc 9 in get n; ($1); get n", "let n = alloc 1 in own[0] <- n; ($1); get n", "let n = alloc 1 in own[0] <- n; ($1); get n"), "$1", then)
	work := fmt.Sprintf(d.oneOf("if CAS x 0 0 1 then (%s)", "if CAS x 0 0 1 then (%s)", "if CAS x 0 0 1 then (%s) else set z 2"), winner)
	return fmt.Sprintf("(let work _ = %s in\n  %s; ())", work, d.inEitherOrder("("+late+"; work ())", "(work ())"))
}

// reusedNames has a step that drops the last reference to an array, beside a task whose
// next array then gets the same name, and that compares or reads it.
func reusedNames(d dice) string {
	// own[0] holds the first array, which was made under the name of the task that makes the second.
	dropper := d.oneOf("", "set own[0] 2; ", "set own[0] 2; ") + "set z 1; own[0] <- 0" + d.oneOf("", "; set z 2", "; set z 0")
	maker := "let n = alloc 1 in " + d.oneOf(
		"(mu again _ -> let a = own[0] in if a == n then again () else a == 0) ()",
		"let a = own[0] in if a == n || a == 0 then get n else 1",
		"if get n == () then own[0] == 0 else true", "if CAS n 0 2 2 then true else own[0] == 0")
	if d.chance(30) {
		wrap := d.oneOf("%s", "(%s, 1)")
		dropper = "let n = own[0] in set z 1; own[0] <- 0; let a = get y in if a == " + fmt.Sprintf(wrap, "n") + " || a == 0 then 0 else 1"
		maker = "set y " + fmt.Sprintf(wrap, "(alloc 1)")
	}
	maker = fmt.Sprintf(d.oneOf("get x; %s", "if get z == 1 then (%s)", "if get z == 0 then () else (%s)"), maker)
	first := d.oneOf("own[0] <- alloc 1", "own[0] <- ref 1")
	if d.chance(70) {
		return fmt.Sprintf("(par () (%s);\n  par (%s) (%s))", first, dropper, maker)
	}
	return fmt.Sprintf("(par (%s) ();\n  par (%s) (%s))", first, maker, dropper)
}

// ring passes messages round, in slots that are written once unless it has a flaw.
func ring(d dice) string {
	count := 2 + d.IntN(2)
	slot := d.oneOf("k", "k", "k", "0")
	receive := d.oneOf("if m == 0 then receive k else m", "if m == 0 then receive k else m", "if m < 2 then receive k else m", "m")
	body := d.oneOf("send 0 (i + 1); let m = receive 0 in if m > i then send 1 m else own[i] <- m",
		"send 0 (i + 1); send 1 (receive 0 + 1); own[i] <- receive 1",
		"if i == 0 then (send 0 2; set x (receive 0)) else send 0 (receive 0 + 1)",
		"send 0 2; if receive 0 == 2 then set x (get x + 1)",
		"if get x == i then send 0 2; send 1 (receive 0); set x 1",
		"send 0 (i + 1); if receive 0 > i then (send 1 3; set x i) else assert receive 1 == 3")
	return fmt.Sprintf(`(let link = alloc_fill %d 0 in
  parfor 0 %d (fun i ->
    let send k m = link[(i + 1) mod %[2]d * 2 + %[3]s] <- m in
    let rec receive k = let m = link[i * 2 + %[3]s] in %s in
    %s);
  link)`, 2*count, count, slot, receive, body)
}
