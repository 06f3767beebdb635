package syntax_test

import (
	"strings"
	"testing"

	"github.com/musketlang/musket/semantics/syntax"
)

func TestPastedFormulas(t *testing.T) {
	for source, want := range map[string]string{
		"(𝜆𝑛. 𝑛 + 1) 2": "3",
		"(𝜇𝑓 𝑛. if𝑛 ⩽ 0 then 0 else𝑛 + 𝑓 (𝑛 – 1)) 3":                                   "6",
		"((ˆ𝜇𝑓 . 𝜆𝑥. 𝑥) 1, (𝜇ˆ𝑓 𝑥. 𝑥) 2, (𝜇̂ 𝑓 𝑥. 𝑥) 3)":                               "(1, (2, 3))",
		"unsafe ≜ let 𝑟 = ref true in get 𝑟":                                           "true",
		"let total = 3 in to\u00adtal":                                                 "3",
		"proj₁ (1, 2) + proj₂ (10, 20)":                                                "21",
		"𝐥𝐞𝐭 𝐱 = 𝟏𝟐 𝐢𝐧 𝐱 ∗ 2":                                                          "24",
		"𝗉𝖺𝗋 (1) (𝗍𝗋𝗎𝖾)":                                                               "(1, true)",
		"ﬁlter_compact (alloc_ﬁll 2 7) 0":                                              "[| 7, 7 |]",
		"let𝑟 = ref 0 in atomic_add𝑟 1802; get𝑟":                                       "1802",
		"def 𝑟 = ref 5 def main = get𝑟":                                                "5",
		"let 𝑒₁ = 1 in let 𝑣′ = 2 in (𝑒1 + 𝑒₁, v')":                                    "(2, 2)",
		"let\u2009𝑚𝑖𝑑\u202f=\u00a01\u2060 in\u200b mid":                                "1",
		"（1 ＋ ２） ＝＝ 3 ∧ ¬ false ∧ 1 =\u0338 2":                                         "true",
		"twice 𝑓 𝑥 ≜ 𝑓 (𝑓 𝑥)\nnext ≜ 𝜆𝑛.\n𝑛 + 1\nmain ≜ twice next 0":                  "2",
		"def f 𝑥 ≜ 𝑥 def main ≜ let 𝑦 ≜ 4 in f 𝑦":                                      "4",
		"param n = 3\nmain ≜ 𝑛":                                                        "3",
		"ref ≜ 𝜆𝑥. let 𝑟 = alloc 1 in 𝑟 [0] ←𝑥; 𝑟 get ≜ 𝜆𝑟 . 𝑟 [0] main ≜ get (ref 9)": "9",
		`add ≜ 𝜆(𝑎, 𝑑, ℎ) 𝑥 .
		 let 𝑝𝑢𝑡 = 𝜇𝑓 𝑥 𝑖.
		 let𝑦 = 𝑎[𝑖] in
		 if 𝑥 == 𝑦 then () else
		 if 𝑦 == 𝑑 then (if CAS𝑎 𝑖 𝑑 𝑥 then () else 𝑓 𝑥 𝑖) else
		 let 𝑗 = (𝑖 + 1) mod (length𝑎) in
		 if 𝑥 < 𝑦 then 𝑓 𝑥 𝑗 else (if CAS𝑎 𝑖 𝑦 𝑥 then 𝑓 𝑦 𝑗 else 𝑓 𝑥 𝑖) in
		 𝑝𝑢𝑡 𝑥 ((ℎ 𝑥) mod (length𝑎))
		 def main = let s = init (fun x -> x) 2 in add s 5; elems s`: "[| 5 |]",
	} {
		program, err := syntax.Parse("t.mkt", source)
		if got := evaluate(t, program, err); got != want {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestStyledNamesStayApart(t *testing.T) {
	for source, want := range map[string]string{
		"let 𝑥 = 1 in let x = 2 in (𝑥, x)":          "(1, 2)",
		"let 𝑥 = 1 in let x = 2 in (𝜆𝑦. (𝑥, x)) 0":  "(1, 2)",
		"let 𝜆 = 1 in let 𝜇𝑓 = 2 in 𝜆 + 𝜇𝑓":         "3",
		"let get𝑟 = 1 in let 𝐥𝐞𝐭 = 2 in get𝑟 + 𝐥𝐞𝐭": "3",
		"let ﬁll = 1 in (ﬁll, fill (alloc 1) 2)":    "(1, [| 2 |])",
		"let a = [| 0 |] in a[0] <−1":               "false",
	} {
		program, err := syntax.Parse("t.mkt", source)
		if got := evaluate(t, program, err); got != want {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestMistakesInPastedFormulas(t *testing.T) {
	for source, hint := range map[string]string{
		"𝜆𝑛. 𝑛 + ‸𝑚":                   "",
		"𝜆𝑥. 𝑥‸²":                      "",
		"𝜆ℎ𝑛. ‸ℎ 𝑛":                    "space missing in `ℎ𝑛`",
		"let 𝑥 = 1 in let x = 2 in ‸𝐱": "different names",
	} {
		if got := mistakeIn(t, source).Hint; !strings.Contains(got, hint) {
			t.Errorf("%q: the hint is %q, want %q", source, got, hint)
		}
	}
	if _, err := syntax.Parse("t.mkt", "𝜆𝑛. ﬁll𝑛 + 𝑚"); err == nil || err.Error() != "t.mkt:1:12: unbound name 𝑚" {
		t.Errorf("columns count the characters as pasted: %v", err)
	}
}
