package generate

var racing = []piece{
	{1, "set $1 $4"}, {1, "set $1 $3"}, {1, "get $1"}, {1, "CAS $1 0 $3 $4"}, {2, "set $1 (get $1 + 1)"}, {2, "set $1 (get $2 + 1)"},
	{2, "mark (get $1)"}, {2, "if CAS $1 0 0 1 then set $2 $4"}, {2, "if get $1 == $3 then set $2 2"}, {2, "atomic_add $1 1"},
	{2, "set $1 1; set $1 0"}, {1, "assert get $1 != 2"}, {2, "assert get $1 <= get $2"}, {3, "let a = get $1 in mark (a + 2 * get $2)"},
	{2, "assert CAS $1 0 (get $1) $4"},
}

// differing pieces tell tasks apart, some only for a while and some only late.
var differing = []piece{
	{1, "set $1 i"}, {1, "set $1 (i mod 2)"}, {1, "CAS $1 0 i (i + 1)"}, {1, "if i == 1 then set $1 $4"}, {1, "if i == 0 then get $1"},
	{2, "own[i] <- get $1"}, {2, "if get $1 == $3 then own[i] <- 1"}, {2, "if CAS $1 0 0 1 then mark i"}, {1, "assert get $1 != i + 1"},
	{2, "let f = if i == 0 then (fun v -> v + 1) else (fun v -> v + 2) in set $1 (f (get $1))"},
	{2, "let p = (i / 2, 1) in set $1 (get $2 + fst p + snd p)"},
	{3, "let n = ref (i mod 2) in set $1 (get n + 1)"},
	{2, "let n = alloc (i mod 2) in if get $1 == $3 then set $2 (length n + 1)"},
}

// owning pieces make arrays that stay private, or leave by each way that there is.
var owning = []piece{
	{3, "let n = ref $4 in set $1 (get n)"},
	{3, "let n = ref (get $1) in if CAS n 0 0 1 then () else set $2 2"},
	{4, "let n = ref 0 in CAS n 0 (get $1) 2; mark (get n)"},
	{4, "let n = ref (alloc 1) in if CAS (get n) 0 1 2 then () else set $1 $4"},
	{2, "set box (ref $4)"},
	{3, "set box (ref (get $1))"},
	{3, "let n = ref 1 in set box n; set n 2"},
	{4, "let n = ref 1 in set box n; mark (get (get box))"},
	{3, "let n = ref 1 in set box n; assert get box == n"},
	{4, "let n = ref 1 in let old = get box in if CAS box 0 old n then set old 2 else set n 3"},
	{3, "let n = ref 1 in (mu again _ -> let old = get box in if CAS box 0 old n then () else again ()) ()"},
	{3, "let n = alloc 2 in (mu again _ -> let old = get box in n[1] <- old; if CAS box 0 old n then () else again ()) ()"},
	{3, "let n = alloc 2 in n[0] <- 1; n[1] <- n; set box n"},
	{3, "let n = alloc 2 in let m = alloc 1 in n[0] <- 1; n[1] <- (m, m); set box n"},
	{4, "let n = ref 1 in let m = ref 2 in set box n; set box m"},
	{3, "let n = ref (get $1) in own[0] <- (n, 1)"},
	{3, "let n = ref 1 in own[0] <- (fun _ -> n); set n 2"},
	{3, "let n = alloc 1 in if CAS own 0 () n then set n 1 else set own[0] 2"},
	{2, "let n = alloc 1 in if CAS box 0 n n then () else mark (if n == alloc 1 then 1 else 2)"},
	{4, "let n = ref 0 in par (set n 1) (mark (get n))"},
	{3, "let n = alloc 9 in n[0] <- 1; n[8] <- alloc 1; set box n"},
	{3, "let n = (alloc 1, alloc 1, alloc 0, alloc 1, alloc 1) in set (fst n) (get $1); own[1] <- n"},
	{4, "let n = alloc 1 in set n (get box); set box (alloc_fill 1 1); set (get n) 2"},
}

// forking pieces have children, whose results are dropped or used.
var forking = []piece{
	{2, "par (set $1 $4) (get $2)"}, {2, "par (set $1 1) (set $1 2)"}, {1, "par (set $1 $4) ()"}, {0, "par () ()"},
	{3, "par (set $1 (get $1 + 1)) (); set $2 $4"},
	{3, "let (a, b) = par (get $1) (get $2) in mark (a + 2 * b)"},
	{4, "let a = get $1 in par (set z 1) (set z 2); mark a"},
	{3, "mark (fst (par (get $1) (set $1 $4)))"},
	{3, "if CAS $1 0 0 1 then (par (set $2 1) (get $2); mark (get $2))"},
	{3, "if CAS $1 0 0 1 then par (get $1; set $2 2) () else set $2 1"},
	{3, "parfor 0 2 (fun _ -> CAS $1 0 0 1); set $1 0"},
	{2, "par (par (set $1 $4) ()) (assert get $1 != 2)"},
}

var waiting = []piece{
	{1, "(mu again _ -> if get $1 == 0 then again ()) ()"},
	{1, "(mu again _ -> if get $1 == 1 then again ()) ()"},
	{1, "(mu again _ -> if CAS $1 0 $3 $4 then () else again ()) ()"},
	{2, "(mu again _ -> if CAS x 0 0 1 then () else again ()) (); set x 0"},
	{4, "(mu again _ -> if CAS x 0 0 1 then () else again ()) (); set y (get y + 1); set x 0"},
	{3, "atomic_add x 1; (mu again _ -> if get x < 2 then again ()) ()"},
	{3, "set x (get x + 1); (mu again _ -> if get x < 2 then again ()) ()"},
	{3, "(mu again _ -> if CAS x 0 0 1 then (if get y == 0 then () else (set x 0; again ())) else again ()) ()"},
	{3, "(mu again _ -> set x 1; if get x == 1 then set x 0 else again ()) ()"},
	{2, "(mu again _ -> if CAS x 0 0 1 then again () else if CAS x 0 1 0 then again ()) ()"},
	{2, "(mu again _ -> if get $1 == 0 then (if get $2 == 0 then again ())) ()"},
	{2, "(mu again _ -> let n = ref 0 in if get $1 == 0 then again ()) ()"},
	{1, "(mu again kept -> if get $1 == 0 then again (alloc 1) else length kept) (alloc 1)"},
	{2, "let n = ref (get $1) in (mu again _ -> if get n == 1 then again ()) ()"},
	{2, "let n = alloc 1 in if get $1 == 1 then (mu again v -> set n v; again (1 - v)) 0"},
	{2, "(mu again _ -> if fst (par (get $1) ()) == 0 then again ()) ()"},
	{1, "if get $1 == $4 then (mu again _ -> again ()) ()"},
	{1, "if CAS $1 0 0 1 then () else (mu again _ -> par () (); again ()) ()"},
}

var onlookers = []string{
	"get $1", "(get $1, get $2)", "(get $1, get $1)", "set $1 $4; get $2", "let a = get $2 in set $1 $4; a", "CAS $1 0 $3 2", "CAS $1 0 $3 $3",
	"set $1 1; set $1 0", "assert get $1 != $4", "if get $1 == 0 then 0 else get $2",
	"(mu again _ -> let a = get $1 in if a == 0 then again () else a) ()",
}

// guarded pieces do the same on several values, or nothing on some.
var guarded = []piece{
	{1, "set $1 $4"}, {1, "set $1 $3"}, {1, "set z $4"}, {1, "CAS $1 0 $3 $4"}, {1, "CAS $1 0 $4 $4"}, {2, "atomic_add $1 1"},
	{2, "if get $1 < 2 then set $2 $4"}, {2, "if get $1 == 2 then set z 2"}, {2, "if get $1 != 1 then set z 1"},
	{2, "if get z == 0 then () else set $1 $4"}, {2, "if CAS $1 0 $4 0 then set z $4"}, {2, "get $1; set $2 $4"},
	{2, "(mu again _ -> if get $1 == 0 then again ()) (); set $2 2"}, {1, "(mu again _ -> if get $1 == $4 then again ()) ()"},
	{2, "(mu again _ -> if get $1 < 2 then again ()) (); set z 1"}, {1, "(mu again _ -> if CAS $1 0 $3 $4 then () else again ()) ()"},
	{2, "par (if get $1 == 1 then ()) (); set $2 $4"}, {2, "mark (get z)"}, {1, "assert get z != 2"},
}
