package syntax_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/musketlang/musket/semantics/syntax"
)

const someDefs = `param n = 3
def r = ref 0
def a = alloc_fill n 0
def nil = -1
def worker id () = assert id < n
def both f g = par (f ()) (g ())
def repeat count body = seqfor 0 count body
def locked m f = lock m; let result = f () in unlock m; result
def try_lock m = CAS m 0 false true
def sum b = let total = ref 0 in seqfor 0 (length b) (fun i -> atomic_add total b[i]); get total
def is_free b i = b[i] == 0
def counter () = let c = ref 0 in ((fun () -> atomic_add c 1), (fun () -> get c))
def main = let i = get r in let j = get r in let p = get r in
`

// expectWarnings wants a warning with message at each ‸ of source, and no other.
func expectWarnings(t *testing.T, source, message string) {
	t.Helper()
	var want, got []int
	text := someDefs
	for i, part := range strings.Split(source, "‸") {
		if i > 0 {
			want = append(want, len(text))
		}
		text += part
	}
	program, err := syntax.Parse("t.mkt", text)
	if err != nil {
		t.Errorf("%s: %v", source, err)
		return
	}
	for _, warning := range program.Warnings {
		got = append(got, warning.Span.Start)
		if !strings.HasPrefix(warning.Message, "warning: ") || !strings.Contains(warning.Message, message) {
			t.Errorf("%s: got %q, want %q", source, warning.Message, message)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v", source, program.Warnings)
	}
}

func TestWarningsOfDroppedFunctions(t *testing.T) {
	for _, source := range []string{
		"par (‸worker 0) (‸worker 1)", "par (‸fun _ -> 1) 2", "par ‸counter ‸counter; ()", "par (worker 0 ()) (par (‸worker 1) ())",
		"let w = worker 0 in par ‸w ‸w", "let (x, y) = par (‸worker 0) 1 in assert x == y", "let q = par (‸set r) 1 in snd q",
		"let go () = par (‸worker 0) 1 in go ()", "par (‸if i == 0 then worker 0 else ()) 1", "par (‸set r 1; worker 0) 1",
		"let make id = let c = ref id in fun () -> get c in par (‸make 0) 1",
		"parfor 0 2 (fun i -> ‸atomic_add r)", "parfor 0 2 ‸worker", "seqfor 0 2 (fun i -> if i == 0 then ‸set r)",
		"parfor 0 2 (fun i -> parfor 0 2 (fun j -> set r 1; ‸worker j))", "let body i = set r in parfor 0 2 ‸body; ()",
		"‸parfor 0 2; ()", "repeat 2 (fun _ -> ‸set r)", "‸repeat 2; ()", "both ‸worker (worker 1)", "‸locked r (fun () -> set r); ()",
		"let spawn x y = par x y; () in spawn (‸worker 0) 1",
		"‸set r; ()", "‸set (r, 1); ()", "let _ = ‸fetch_add r in ()", "let () = ‸unlock in ()", "‸counter; ()",
		"(if i == 0 then ‸set r else set r 1); ()", "(let x = 1 in ‸worker x); ()", "let (bump, read) = counter () in ‸bump; read ()",
		"let rec loop i k = if i < k then loop (i + 1) in ‸loop 0 2; ()", "let rec loop i k = if i < k then (‸loop i; ()) in loop 0 2",
		"let f (x, y) z = x in ‸f (1, 2); ()", "let alias = set in ‸alias r; ()", "set r 1; ‸set r",
		"‸atomic_add r -1", "let rec spawn k = if k < n then par (‸worker k) (spawn (k + 1)) in spawn 0",
	} {
		expectWarnings(t, source, "function")
	}
}

func TestWarningsOfExtraArguments(t *testing.T) {
	for _, source := range []string{"‸par 1 2 3 4", "‸par worker 0 worker 1", "let q = par 1 2 in ‸q 3", "‸par 1 2\nget r"} {
		expectWarnings(t, source, "the pair from `par` is applied")
	}
	for _, source := range []string{"‸set r 1\nset r 2", "‸not get r"} {
		expectWarnings(t, source, "but is given")
	}
}

func TestWarningsOfDroppedComparisons(t *testing.T) {
	for _, source := range []string{
		"‸a[0] == 1; ()", "‸get r != 2; ()", "set r 1; ‸get r <= n; ()", "(if i == 0 then ‸a[i] > 0 else true); ()",
		"parfor 0 n (fun k -> ‸a[k] == 0)", "seqfor 0 n (fun k -> set r k; ‸a[k] >= k)",
	} {
		expectWarnings(t, source, "is dropped")
	}
	for _, source := range []string{"get r == 1", "par (get r == 1) (set r 1)", "is_free a 0; ()", "try_lock r; ()", "await (fun () -> get r == 0)"} {
		expectWarnings(t, source, "")
	}
}

func TestWarningsOfUnreadReferences(t *testing.T) {
	for _, source := range []string{
		"assert ‸r != 0", "if 1 == ‸r then assert false", "set r (‸r + 1)", "‸a < 3", "let flag = ref false in await (fun () -> ‸flag == true)",
	} {
		expectWarnings(t, source, "not the value in it")
	}
	for _, source := range []string{"r == a", "r != nil", "r == ()", "get r == 0", "let q = if i == 0 then r else 0 in q == 0"} {
		expectWarnings(t, source, "")
	}
}

func TestWarningsOfGuards(t *testing.T) {
	for _, source := range []string{
		"i < n && ‸a[i] == 0", "i < 2 && ‸p[i] == 0", "length p > i && ‸p[i] == 0", "i >= n || ‸a[i] == 0", "i == n || ‸a[i] == 0",
		"i >= 0 && j == 1 && ‸a[i] == 0", "i == 0 || ‸a[i - 1] <= a[i]", "i + 1 < n && ‸a[i] < a[i + 1]", "i < n - 1 && ‸a[i + 1] == 0",
		"not (i >= n) && ‸a[i] == 0", "let ok = i < n in ok && ‸a[i] == 0", "get r > 0 && ‸a[get r - 1] == 0", "i < n && ‸is_free a i",
		"i != nil && ‸a[i] == 0", "p != () && ‸p[0] == 1", "p == () || ‸fst p == 1", "p != () && ‸get p == 1", "length p > 0 && ‸p[0] == 1",
		"let f b k size = k < size && ‸b[k] == 0 in f a 0 n", "let f b k len = k == len || ‸b[k] == 0 in f a 0 n",
		"let k = 3 in assert k < n && ‸a[k] == 0", "assert i >= n || ‸a[i] == 0", "i < n && ‸get a[i] == 0",
		"i >= 0 && i < n && j >= 0 && j < n && ‸a[i * n + j] == 0",
		"i > 0 && ‸CAS r 0 i (i - 1)", "i == 0 || (‸set r 1; true)", "i == 0 && ‸not (CAS r 0 0 1)", "try_lock r && ‸try_lock p",
		"i > 0 && ‸fetch_add r 1 == 0", "let take () = CAS r 0 1 0 in i > 0 && ‸take ()",
		"let rec all k = k >= n || ‸all (k + 1) in all 0", "let rec wait () = get r == 1 || ‸wait () in wait ()",
	} {
		expectWarnings(t, source, "evaluates both sides, the right one first")
	}
}

func TestNoWarningsOfOrdinaryCode(t *testing.T) {
	for _, source := range []string{
		"par (worker 0 ()) (worker 1 ())", "both (worker 0) (worker 1)", "parfor 0 2 (set r)", "repeat 2 (fun k -> worker k ())",
		"let (f, g) = par (worker 0) (worker 1) in f (); g ()", "let q = par (worker 0) (worker 1) in both (fst q) (snd q)",
		"let go () = par (worker 0) 1 in (fst (go ())) ()", "set r (par (worker 0) 1)", "let (bump, _) = counter () in bump ()",
		"let (f, g) = both (fun () -> worker 0) (fun () -> worker 1) in both f g",
		"let keep f = set r f; f in keep (worker 0); ()", "let install () = let f = worker 0 in set r f; f in install (); ()",
		"let unused f = let _ = f in 1 in unused worker", "let set x = x in set r; ()", "let f set = set r; () in f get",
		"let apply f x = f x in let g = apply get in g r; apply set r 1", "locked r (fun () -> worker 0) ()", "(worker, 1)",
		"let take () = if i == 0 then worker 0 else get r in take (); ()", "await (fun () -> get r == 0); choose 2; ()",
		"a[i] == 0 && a[j] == 0", "i == j || a[i] != a[j]", "i < j && a[i] > a[j]", "i == 0 && a[i] == 1", "i > 0 && a[i] == 0",
		"i < 2 && a[i] == 0", "i < n - 1 && a[i] == 0", "i == 1 || a[i] == 0", "i < n && a[j] == 0", "i < j && a[i * n + j] == 0", "i < n && a[i mod n] == 0",
		"let f me k = k != me && a[k] > 0 in f 0 1", "p != a && p[0] == 0", "i < n && (if i < n then a[i] else 0) == 0",
		"assert i >= 0 && i < n && a[i] == 0", "assert try_lock r && try_lock p", "CAS r 0 0 1 && i == 0",
		"let has x = locked r (fun () -> a[0] == x) in let has x = lock r; let b = has x in unlock r; b in assert i == 0 || has 1; has 1 && has 2",
		"let q = if i == 0 then par (worker 0) 1 else get r in fst q ()",
		"i > 0 && sum a == 0",
		"let rec all k = if k == n then true else a[k] == 0 && all (k + 1) in all 0",
		"let at k = if k < n then a[k] else 0 in i < n && at i == 0", "i > 0 && [| 1 |][0] == 1",
	} {
		expectWarnings(t, source, "")
	}
}

func TestWarningsOnLongPrograms(t *testing.T) {
	const long = 20_000
	for source, want := range map[string]int{
		strings.Repeat("set r; ", long) + "()":                                                    21,
		strings.Repeat("i < n && a[j] == 0 && ", long) + "true":                                   0,
		strings.Repeat("let p = par p p in ", long) + "set r p; p; ()":                            0,
		strings.Repeat("let worker x y = worker x y; worker x y in ", long) + "worker 0; ()":      1,
		strings.Repeat("if i == 0 then par i i else ", long) + "()":                               0,
		"let f = " + strings.Repeat("fun x -> x; ", long) + "1 in f" + strings.Repeat(" 1", long): 0,
	} {
		if program, err := syntax.Parse("t.mkt", someDefs+source); err != nil || len(program.Warnings) != want {
			t.Errorf("%.40s: want %d warnings, got %v", source, want, err)
		}
	}
}

// The linter meets ill-typed programs too, and a panic would lose their verdict.
func TestLinterSurvivesRandomTerms(t *testing.T) {
	shapes := []string{
		"@ @", "@ @ @", "par @ @", "@; @", "let p = @ in @", "let (i, j) = @ in @", "fun p -> @", "fun i j -> @", "mu p i -> @",
		"if @ then @ else @", "if @ then @", "@ && @", "@ || @", "@ < @", "@ != @", "@ + @", "@ - @", "@ * @", "@[@]", "@[@] <- @",
		"CAS @ @ @ @", "(@, @)", "proj1 @", "length @", "alloc @", "assert @", "[| @ |]", "@ < @ && @[@]",
	}
	leaves := strings.Fields("i j p p a n r 0 1 true () worker both repeat locked is_free counter parfor not fst snd alloc_fill ref")
	random := rand.New(rand.NewPCG(1, 2))
	var term func(depth int) string
	term = func(depth int) string {
		if depth == 0 || random.IntN(6) == 0 {
			return leaves[random.IntN(len(leaves))]
		}
		text := shapes[random.IntN(len(shapes))]
		for strings.Contains(text, "@") {
			text = strings.Replace(text, "@", term(depth-1), 1)
		}
		return "(" + text + ")"
	}
	for range 1000 {
		if _, err := syntax.Parse("t.mkt", someDefs+term(5)); err != nil {
			t.Fatal(err)
		}
	}
}
