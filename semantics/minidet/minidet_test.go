package minidet_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
)

func check(t *testing.T, source string) (*minidet.Typing, *minidet.Rejection) {
	t.Helper()
	program, err := syntax.Parse("t.mkt", source)
	if err != nil {
		t.Fatal(err)
	}
	return minidet.Check(program)
}

func TestAccepted(t *testing.T) {
	for source, want := range map[string]string{
		"fun n -> let r = ref 0 in par (atomic_add r 1802) (atomic_add r 42); assert get r == n": "int -> unit",
		"dedup (fun x -> x * 31)": "intarray 1 -> (intarray 1) * (intarray 1)",
		"let a = [| 1, 1 |] in let (_, out) = dedup (fun x -> x) a in a[0] + out[0]":                                "int",
		"let r = palloc 0 in par (pwrite r 1) (pwrite r 2); par (pread r) (pread r); r":                             "pwrite 1",
		"let k = 2 in let f = max (k + 1) in f 3":                                                                   "int",
		"let mk n = fun i -> assert i < n in parfor 0 2 (if true then mk (1 + 1) else mk 3)":                        "unit",
		"let bump r n = atomic_add r n in let r = ref 0 in parfor 0 3 (bump r); get r":                              "int",
		"let a = alloc_fill 2 0 in fill a 1; a[0]":                                                                  "int",
		"let f a b = par (atomic_add a 1) (atomic_add b 1); () in let r = ref 0 in f r r":                           "unit",
		"let p = (ref true, ref true) in let (a, _) = p in let (_, b) = p in set a 1; set b 2":                      "unit",
		"let put = set in let r = ref 0 in put r 1":                                                                 "unit",
		"let r = ref 0 in set r true; set r (get r, get r); r":                                                      "ref (bool * bool)",
		"let f r = set r true; r in get (f (ref 0))":                                                                "bool",
		"let r = ref (ref 1) in let inner = get r in set r inner; get (get r)":                                      "int",
		"let r = ref 0 in (if true then set r true else ()); set r 1; get r":                                        "int",
		"let p = (ref 0, ref true) in par (set (fst p) 1) (set (snd p) false); p":                                   "(ref int) * (ref bool)",
		"let a = alloc_fill 9 0 in seqfor 0 (length a) (fun i -> a[i] <- i); a":                                     "intarray 1",
		"let s = init (fun x -> x) 9 in let n = 2 in parfor (n - 1) (2 * n) (add s); s":                             "intset 1",
		"let a = [| 1 |] in let b = a in (par a[0] b[0], b)":                                                        "(int * int) * (intarray q)",
		"let bump r n = atomic_add r n in let r = ref 0 in par (bump r 1) (bump r 2); r":                            "ref int",
		"let f = fun x -> x + 1 in let r = ref f in par (f 1) (get r 2)":                                            "int * int",
		"let pick a = if a[1] == 0 then (a, 1) else (a, 2) in (fst (pick [|1|]))[0] <- 2":                           "unit",
		"let rec loop (r, n) = if n == 0 then r else (set r (get r + n); loop (r, n - 1)) in get (loop (ref 0, 3))": "int",
		"let rec sum a i j = if j - i == 1 then a[i] else (let (x, y) = par (sum a i (i + 1)) (sum a (i + 1) j) in x + y) in\n" +
			"let a = [| 1, 2 |] in a[0] <- sum a 0 2": "unit",
		"let r = ref 0 in parfor 0 2 (fun _ -> let own = ref 1 in set own 2; atomic_add r (get own)); get r": "int",
	} {
		if typing, rejection := check(t, source); typing == nil || typing.Type != want {
			t.Errorf("%s\ngot %v, %v; want %s", source, typing, rejection, want)
		}
	}
}

func TestDerivable(t *testing.T) {
	const bump = "let rec bump c k = let v = c[0] in if CAS c 0 v (v + k) then () else bump c k in "
	for source, want := range map[string]string{
		"let r = if true then (let a = ref 1 in get a; a) else (let b = ref true in get b; b) in set r 3; get r":  "",
		"let f r = set r 1; get r in let a = ref 1 in let b = ref true in get a; get b; f a + f b":                "",
		"def f (a, b) i = a[i] + b[i]\ndef main = f ([|1|], [|2|]) 0":                                             "projections",
		"def f (a, b) (c, d) a = a + b[1] + c[1] + d\ndef main = f (true, [|2|]) ([|3|], 4) 0":                    "projections",
		"def unused l = CAS l 0 0 1\ndef caller l = unused l\ndef main = 1":                                       "unused functions",
		bump + "let r = ref 0 in par (bump r 1) (bump r 2); get r":                                                "the counter phase",
		"let mk n = ref n in let rd c = c[0] in let p = mk 0 in par (pwrite p 1) (pwrite p 2); par (rd p) (rd p)": "",
		"let r = ref 0 in get r + get r":                                                                          "get that leaves the cell full",
		"let r = ref 0 in (if true then get r else 0); set r 1":                                                   "set over a full cell",
	} {
		typing, rejection := check(t, source)
		if typing == nil {
			t.Errorf("%s: %v", source, rejection)
			continue
		}
		if got := strings.Join(typing.Extensions.Names(), ", "); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s\nuses %q, want %q", source, got, want)
		}
	}
}

// countdown is a context that ends at its nth poll.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left <= 0 {
		return context.Canceled
	}
	return nil
}

func TestStopsAtTheFirstPollAfterCancellation(t *testing.T) {
	source := "let x0 = [| 1 |] in "
	for i := range 40 {
		source += fmt.Sprintf("let x%d = (x%d, x%d) in ", i+1, i, i)
	}
	program, err := syntax.Parse("t.mkt", source+"x40")
	if err != nil {
		t.Fatal(err)
	}
	for polls := 1; polls <= 100_000; polls *= 10 {
		ctx := &countdown{t.Context(), polls}
		typing, rejection, err := minidet.CheckContext(ctx, program)
		if typing != nil || rejection != nil || !errors.Is(err, context.Canceled) || ctx.left != 0 {
			t.Errorf("after %d polls: %v, %v, %v, with %d left", polls, typing, rejection, err, ctx.left)
		}
	}
}

func TestRejected(t *testing.T) {
	for source, want := range map[string]string{
		"let r = ref true in\npar (set r true)\n(set r false)":                              "r needs the whole share (line 2), but it is used in parallel (line 3)",
		"let r = ref 0 in par (atomic_add r 1)\n(get r)":                                    "r needs the whole share (line 2), but it is used in parallel (line 1)",
		"let r = palloc 0 in par (pwrite r 1)\n(pread r)":                                   "r needs a share in its read phase (line 2), but it gets a priority write",
		"let r = palloc 0 in let q = r in par (pwrite r 1) (pread q)":                       "read phase",
		"let r = palloc 0 in parfor 0 2 (fun i -> pwrite r (pread r + 1))":                  "write phase",
		"let s = init (fun x -> x) 2 in par (add s 1) (elems s)":                            "s needs the whole share",
		"let s = init (fun x -> x) 2 in elems s; add s 1":                                   "is used up",
		"let a = [| 0 |] in parfor 0 2 (fun i -> a[0] <- i)":                                "every round of this parfor",
		"let a = [| 0 |] in let b = a in par (a[0] <- 1) b[0]":                              "gives away a share",
		"let a = [| 0 |] in let (b, _) = par a a[0] in par (a[0] <- 1) b[0]":                "gives away a share",
		"let f a b = par (a[1] <- 1) b[1] in let a = [| 0, 0 |] in f a a":                   "passed a second time",
		"let f (a, b) = par (pwrite a 1) (pread b) in let r = palloc 0 in f (r, r)":         "read phase",
		"let r = ref 0 in let f _ = get r in par (f ()) (set r 1)":                          "captures r",
		"let f r x = set r x in let g = f (ref 0) in par (g 1) (g 2)":                       "leaves a function that captures r",
		"let r = ref 0 in init (fun x -> x + get r) 4":                                      "captures r",
		"let r = ref (ref 0) in let a = get r in let b = get r in par (set a 1) (set b 2)":  "is emptied",
		"let r = ref true in let box = ref r in par (set r false) (get (get box))":          "is given away",
		"let r = ref true in seqfor 0 2 (fun _ -> let mine = r in set mine false)":          "is given away",
		"let r = ref 0 in seqfor 0 2 (fun _ -> set r true)":                                 "changes the type of r",
		"let r = ref 0 in (if true then set r true); get r + 1":                             "type empty",
		"let pwrite r x = set r x in let r = ref 0 in par (pwrite r 1) (pwrite r 2); get r": "r needs the whole share",
		"let atomic_add = set in let r = ref 0 in par (atomic_add r 1) (atomic_add r 2)":    "needs the whole share",
		"let run f a = par (f a) (f a) in run (fun a -> a[1] <- a[1] + 1) [| 0, 0 |]":       "a needs the whole share",
		"let p = (ref 0, 1) in par (set (fst p) 1) (let (r, _) = p in set r 2)":             "needs the whole share",
		"let r = ref 5 in seqfor (set r (fun i -> ()); 0) 1 (get r)":                        "type int, where",
		"let racy x y = (par y[0] (x[0] <- 1); fun i -> ()) in let r = ref racy in let a = [| 0 |] in\n" +
			"seqfor (set r (fun x y i -> ()); 0) 1 (get r a a)": "x needs the whole share",
		"let r = ref 0 in let f x (c, _) = atomic_add c 1 in f (set r true; 0) (r, 1); get r": "where",
		"let a = [| 0 |] in let b = fill a 1 in par (a[0] <- 1) b[0]":                         "but a is used again",
		"let r = ref 0 in let incr x = set x (get x + 1) in incr r;\nget r":                   "x needs the whole share (line 1), but r is used again (line 2)",
		"if true then 1 else false": "type bool, where int is needed",
		"let rec f c k = let v = c[0] in if CAS c 0 v (v * k + 1) then () else f c k in f (ref 0) 1": "no rule for CAS",
		"let mk n = ref n in let p = mk 0 in par (pwrite p 1) (atomic_add p 1)":                      "where",
		"fun x -> x x":                  "where",
		"CAS (ref 0) 0 0 1":             "no rule for CAS",
		"let used x = x + true in used": "type bool, where int is needed",
	} {
		if typing, rejection := check(t, source); rejection == nil || !strings.Contains(rejection.Reason, want) {
			t.Errorf("%s\ngot %v, %v; want %s", source, typing, rejection, want)
		}
	}
}
