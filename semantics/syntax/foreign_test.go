package syntax_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/musketlang/musket/semantics/syntax"
)

// mistakeIn parses source without its ‸, and expects an error just there.
func mistakeIn(t *testing.T, source string) *syntax.Error {
	t.Helper()
	_, err := syntax.Parse("t.mkt", strings.Replace(source, "‸", "", 1))
	mistake, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		t.Errorf("%q: got %v, want an error", source, err)
		return &syntax.Error{}
	}
	if mistake.Span.Start != strings.Index(source, "‸") {
		t.Errorf("%q: the error is at %v", source, mistake)
	}
	return mistake
}

const someNames = "let r = ref 0 in let a = alloc 2 in let x = 1 in\n"

func TestForeignConstructsGetTheirSpelling(t *testing.T) {
	for hint, sources := range map[string][]string{
		"seqfor 0 n":        {"‸for i = 0 to 3 do () done", "set r 1; ‸for (int i = 0; i < 3; i++) { }", "‸for i in 0..3 do ()"},
		"let rec loop":      {"‸while get r == 0 do () done", "‸while x < 2 do a[x] <- 1 done", "‸while (x) { }", "‸do { x } while (x)"},
		"begin and end":     {"if true then ‸begin set r 1; set r 2 end", "‸begin\nlet y = 1 in y\nend", "if true then ‸begin a[0] <- 1 end else ()"},
		"no cases":          {"‸match x with | 0 -> 1 | _ -> 2", "‸match x with\n0 -> 1", "‸switch (x) { }"},
		"`fun x -> ...`":    {"let f = ‸function 0 -> 1 in f", "‸function\n| 0 -> 1", "fun y ‸=> y", "‸lambda y: y", "‸fn y => y"},
		"in let y":          {"let u = 1 ‸and y = 2 in u", "let rec f n = g n\n‸and g n = f n in f 1"},
		"`&&`":              {"x == 1 ‸and x == 2", "true ‸and false", "if x > 1 ‸and x = 2 then 1", "true ‸& false"},
		"`||`":              {"if true ‸or false then 1"},
		"type annotations":  {"fun (y ‸: int) -> y", "let y ‸: int = 1 in y", "let f y ‸: int = 1 in f", "(x ‸: int)"},
		"write comments":    {"‸/* note */ 1", "1 /‸* note */", "‸# note\n1", "-- ‸note\n1", "1;\n‸/* note */ 2"},
		"alloc_fill n v":    {"‸Array.make 3 0", "let b = ‸Array.make 3 0 in b", "‸malloc(3)"},
		"`length a`":        {"‸Array.length a", "a‸.length", "‸len(a)"},
		"`a[i]`":            {"a‸.(0)", "a‸.(0) <- 1", "(a‸.[0])"},
		"`a[i] <- v`":       {"a[0] ‸= 1", "a[0] ‸:= 1"},
		"`set r v`":         {"r ‸:= 1", "x ‸= 2; x", "‸*r = 1", "‸Atomic.set r 1"},
		"`get r`":           {"‸!r + 1", "set r (‸!r)"},
		"no floats":         {"1‸.5", "let y = 2‸. in y", "x +‸. x", "‸1e6", "(0‸.5, 1)"},
		"no strings":        {`‸"hello"`, `set r ‸"a"`, `let s = ‸"a" in s`, "‸'c'", `(1, ‸"a")`},
		"`!=`":              {"x <‸> 1", "x !=‸= 1"},
		"atomic_add r 1":    {"x+‸+; x", "x +‸= 1", "x -‸= 1", "x--‸; x", "‸++x", "‸incr r", "a[0]+‸+"},
		"last expression":   {"let f y = ‸return y in f 1", "‸return x;"},
		"( and )":           {"‸{ x }", "let f y = ‸{ y; y } in f"},
		"if c then":         {"if (x == 1) ‸{ x }", "x == 1 ‸? 1 : 2", "if x == 1‸:\n  2"},
		"`else if`":         {"if true then 1 ‸elif false then 2"},
		"move this `param`": {"1\n‸param n = 3"},
		"move this `claim`": {"1\n‸claim safe"},
		"move this `import": {"1\n‸import \"a.mkt\""},
		"`let x = 0 in`":    {"‸int y = 0; y", "‸var y = 0", "‸int b[3];"},
		"`def f x y":        {"‸int main() { }", "‸void f(int y) { }"},
		"no lists":          {"1 ‸:: x", "‸List.map f a", "let l = ‸[] in l"},
		"`[| 1, 2 |]`":      {"‸[1; 2]", "let b = ‸{1, 2} in b"},
		"no fields":         {"a‸.next", "a‸->next"},
		"`fst p`":           {"x‸.1"},
		"bit operations":    {"1 <‸< x", "x ‸land 1"},
		"`par (f x)":        {"‸Domain.spawn (fun () -> 1)", "‸spawn (set r 1)"},
		"`lock m`":          {"‸Mutex.lock r", "‸atomic { set r 1 }"},
		"CAS r 0":           {"‸Atomic.compare_and_set r 0 1"},
		"`choose n`":        {"‸Random.int 2"},
		"no output":         {`‸printf("a")`, "‸print_int x"},
		"`assert false`":    {`‸failwith "a"`},
		"`true`":            {"‸True"},
		"`==` to compare":   {"assert x ‸= 1", "if get r ‸= 0 then 1"},
	} {
		for _, source := range sources {
			if got := mistakeIn(t, someNames+source).Hint; !strings.Contains(got, hint) {
				t.Errorf("%q: the hint is %q, want %q", source, got, hint)
			}
		}
	}
}

func TestHintsAboutTheWholeFile(t *testing.T) {
	for source, hint := range map[string]string{
		"def f = 1\n‸param n = 3\ndef main = n": "move this `param`",
		"def main = ‸f 1\ndef f x = x":          "move `def f` up",
		"let f x = x\n‸let main = f 1":          "starts with `def`",
		"‸#define N 3\nN":                       "`param n = 4`",
		"‸#include <stdio.h>":                   "import",
		"f x ‸= x + 1":                          "`def f x y",
		"def f(x)‸:\n  x":                       "`def f x y",
		"‸type t = A | B":                       "no types to declare",
		"def f x = x\n‸f 1":                     "`def main = ...`",
		"let x‸, y = (1, 2) in x":               "in parentheses",
		"let mutable x = 1 in ‸x":               "`let x = ref 0 in`",
		"‸\x1b[1m1":                             "colour code",
		"def f x = x\n‸assert f 1 == 1":         "`def main = ...`",
		"def main = 1\n‸assert true":            "is a `;`",
		"input x ‸: 0..3\nx":                    "`input x = 0 .. 3`",
		"input x ‸in 0..3\nx":                   "`input x = 0 .. 3`",
		"param n = 2‸;\nn":                      "no `;` or `in`",
		"param n = 2 ‸in n":                     "no `;` or `in`",
		"def main = 1;‸;":                       "no `;;`",
	} {
		if got := mistakeIn(t, source).Hint; !strings.Contains(got, hint) {
			t.Errorf("%q: the hint is %q, want %q", source, got, hint)
		}
	}
}

func TestNoHintWhereNoneSurelyFits(t *testing.T) {
	for _, source := range []string{
		"‸foo", "let y = ‸y + 1 in y", "x + ‸end", "‸begin + 1", "x ‸$ 1", "(x ‸-> 1)", "1 + ‸== 2", "x; ‸* 2", "‸int + 1",
		"let for = 1 in for + ‸)", "let while y = y in while 1 ‸]", "‸it", "x ‸when x",
	} {
		if got := mistakeIn(t, someNames+source).Hint; got != "" {
			t.Errorf("%q has the hint %q", source, got)
		}
	}
}

func TestForeignWordsAreNames(t *testing.T) {
	const source = "def while for = for def and = 2 def main = let (begin, end) = (1, 3) in let match return = return in while and + match begin + end"
	program, err := syntax.Parse("t.mkt", source)
	if got := evaluate(t, program, err); got != "6" {
		t.Errorf("got %s", got)
	}
}
