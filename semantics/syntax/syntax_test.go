package syntax_test

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

func evaluate(t *testing.T, program *syntax.Program, err error) string {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	facts, err := reference.Enumerate(program, 1000)
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range facts.Results {
		return result.String()
	}
	return "no result"
}

func TestMeaning(t *testing.T) {
	for source, want := range map[string]string{
		"(λx y. x × y − 1 ÷ 1) 2 3":                     "5",
		"(μf n → if n ≤ 0 then 0 else n + f (n−1)) 3":   "6",
		`(mu f -> \x. x % 4) 1_0`:                       "2",
		"(1 ≠ 2 ∧ 2 ≥ 2 ∨ false, - - 3, -(2), 1 -1)":    "(true, (3, (-2, 0)))",
		"let (a, (b, _), c) = (1, (2, 3), 4) in a+b+c":  "7",
		"(* a (* nested *) comment *) if false then 1":  "()",
		"let claim = 1 in let param = 2 in claim+param": "3",
		"param n = -2 def two = 2 def main = n * two":   "-4",
		"let a = [| [||], 1 |] in cas a 1 1 2; a":       "[| [| |], 2 |]",
		"let y = 1 in fun x -> [| x + y |]":             "fun x -> [| x + 1 |]",
		"let r = ref 0 in set r r; (r, r)":              "let a'1 = alloc 1 in a'1[0] <- a'1; (a'1, a'1)",
	} {
		program, err := syntax.Parse("t.mkt", source)
		if got := evaluate(t, program, err); got != want {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range []struct{ source, message, hint string }{
		{"", "1:1: the file holds no program", ""},
		{"let count = 1 in\n  cuont", "2:3: unbound name cuont", "`count`"},
		{"atomic_ad", "1:1: unbound name atomic_ad", "`atomic_add`"},
		{"let f n = f n in f", "1:11: unbound name f", "`rec`"},
		{"if 1 = 1 then 2", "1:6: expected `then`, found `=`", "`==`"},
		{"let r = ref 0 in r := 1", "1:20: unexpected `:=`", "`set r v`"},
		{"let r = ref 0 in !r", "1:18: unexpected `!`", "`get r`"},
		{"let r = ref 0 in r <- 1", "1:18: the left side of `<-`", "`set r v`"},
		{"let x = 1\nlet y = 2 in y", "2:1: expected `in`, found `let`", "the `let` on line 1 has no `in`"},
		{"(1,\n2", "2:2: expected `)`, found the end of the file", "line 1"},
		{"1 < 2 < 3", "1:7: expected the end of the file", "do not chain"},
		{"for i = 0 to 3 do () done", "1:1: unbound name for", "seqfor"},
		{"let a = [1, 2] in a", "1:9: expected an expression", "[| 1, 2 |]"},
		{"let a = alloc 1 in a.(0)", "1:21: expected the end", "`a[i]`"},
		{"(); ", "1:4: expected an expression", "not after the last"},
		{"par (1)", "1:8: expected an operand", "par (left) (right)"},
		{"let length = 1 in 2", "1:5: expected a pattern", "keyword"},
		{"é + (* open", "1:5: this comment is not closed", ""},
		{"0x10", `1:1: "0x10" is not a decimal integer`, ""},
		{"claim quick ()", "1:7: expected safe, terminates", ""},
		{"def f = 1", "1:5: no def is named main", "def main"},
		{"1 + \xe9", "1:5: unexpected `\ufffd`", "UTF-8"},
		{strings.Repeat("(", syntax.MaxNesting+1), "brackets nest deeper than the limit", ""},
		{strings.Repeat("1+", syntax.MaxHeight+1) + "1", "longer than the limit", ""},
	} {
		_, err := syntax.Parse("t.mkt", c.source)
		mistake, ok := errors.AsType[*syntax.Error](err)
		if !ok || !strings.Contains(mistake.Error(), c.message) || !strings.Contains(mistake.Hint, c.hint) {
			t.Errorf("%.40q: got %v, want %q with the hint %q", c.source, mistake, c.message, c.hint)
		}
	}
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string]int{
		"par (fun _ -> 1) 2":                       1,
		"[| 1; 2 |]":                               1,
		"let f _ = 1 in par f f":                   2,
		"let f _ = 1 in par (f ()) (f ())":         0,
		"let r = ref 0 in set r 1 || set r 2":      1,
		"let r = ref true in get r || not (get r)": 0,
	} {
		if program, err := syntax.Parse("t.mkt", source); err != nil || len(program.Warnings) != want {
			t.Errorf("%s: want %d warnings, got %v, %v", source, want, program, err)
		}
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	const text = "// café\nlet é = 1 in\n  é + oops"
	inUTF16 := func(order binary.AppendByteOrder, text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	for name, saved := range map[string]string{
		"plain": text, "byte-order mark": "\ufeff" + text,
		"UTF-16LE": inUTF16(binary.LittleEndian, "\ufeff"+text), "UTF-16BE": inUTF16(binary.BigEndian, "\ufeff"+text),
		"UTF-16LE with no mark": inUTF16(binary.LittleEndian, text),
		"CRLF":                  strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"),
		"tabs": strings.ReplaceAll(text, " ", "\t"), "no-break spaces": strings.ReplaceAll(text, " ", "\u00a0"),
		"Latin-1 in a comment": strings.Replace(text, "café", "caf\xe9", 1),
	} {
		if _, err := syntax.Parse("t.mkt", saved); err == nil || err.Error() != "t.mkt:3:7: unbound name oops" {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestImports(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "où est")
	if err := os.MkdirAll(filepath.Join(folder, "lib"), 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"lib/base.mkt":   "def counter = ref 0 def main = assert false",
		"lib/shadow.mkt": `import "base.mkt" def bump _ = atomic_add counter 1 def get _ = 100`,
		"lib/reader.mkt": `import "base.mkt" def read _ = get counter`,
		"main.mkt":       `import "lib/shadow.mkt" import "lib/reader.mkt" bump (); (read (), get ())`,
		"a.mkt":          `import "b.mkt" def main = 1`,
		"b.mkt":          `import "a.mkt" def b = 1`,
		"lost.mkt":       `import "nowhere.mkt" 1`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	// base is shared, its main does not run, and reader's get is still the prelude's.
	program, err := syntax.ParseFile(filepath.Join(folder, "main.mkt"))
	if got := evaluate(t, program, err); got != "(1, 100)" {
		t.Errorf("got %s", got)
	}
	for name, want := range map[string]string{"a.mkt": "b.mkt:1:8: import cycle: a.mkt imports b.mkt imports a.mkt", "lost.mkt": "lost.mkt:1:8: cannot import"} {
		if _, err := syntax.ParseFile(filepath.Join(folder, name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

// FuzzParse checks that any text is a program or an Error with a position, and
// that printing a program is stable under parsing.
func FuzzParse(f *testing.F) {
	seeds, _ := filepath.Glob("../../explore/testdata/cases/*.mkt")
	for _, path := range seeds {
		if text, err := os.ReadFile(path); err == nil {
			f.Add(string(text))
		}
	}
	f.Add("f ≜ 𝜆𝑛. let𝑟 = proj₁ 𝑛 in 𝑟 main ≜ f (𝟏, 2)")
	f.Add(someDefs + "par (worker 0) (both worker get) 1; i < n && a[i * j] == 0 || not (length p > 0 && try_lock p[0])")
	printed := func(program *syntax.Program) string { return syntax.Format(program.OwnTerm(), 0) }
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(strings.ReplaceAll(text, "\x00", ""), "import") {
			t.Skip("it would open a file")
		}
		program, err := syntax.Parse("t.mkt", text)
		if err != nil {
			if mistake, ok := errors.AsType[*syntax.Error](err); !ok || !strings.HasPrefix(mistake.Detail(), "t.mkt:") {
				t.Fatalf("no position: %v", err)
			}
			return
		}
		again, err := syntax.Parse("t.mkt", printed(program))
		if err != nil || printed(again) != printed(program) {
			t.Fatalf("%q prints as\n%s\nwhich does not parse back: %v", text, printed(program), err)
		}
	})
}
