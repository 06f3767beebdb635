package syntax_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/musketlang/musket/semantics/syntax"
)

// choicesOf spells every choice of a file, or its error.
func choicesOf(source string, fixed ...string) string {
	program, err := syntax.Parse("t.mkt", source)
	if err != nil {
		return err.Error()
	}
	choice, err := syntax.ParseChoice("--input", fixed)
	if err == nil {
		program, err = program.WithInputs(choice)
	}
	if err != nil {
		return err.Error()
	}
	choices, err := program.Choices()
	if err != nil {
		return err.Error()
	}
	var all []string
	for choice := range choices.All() {
		all = append(all, strings.ReplaceAll(fmt.Sprint(choice), " ", ""))
	}
	if len(all) != choices.Len() {
		return fmt.Sprint(len(all), " listed, but ", choices.Len(), " counted")
	}
	return strings.Join(all, " ")
}

func TestChoices(t *testing.T) {
	for _, c := range []struct {
		source, want string
		fixed        []string
	}{
		{source: "input x = -1..1\ninput b = bool\nx", want: "[x=-1b=false] [x=-1b=true] [x=0b=false] [x=0b=true] [x=1b=false] [x=1b=true]"},
		{source: "input n = 0 .. 2\ninput a = array n of bool\na", want: "[n=0a=[||]] [n=1a=[|false|]] [n=1a=[|true|]] " +
			"[n=2a=[|false,false|]] [n=2a=[|false,true|]] [n=2a=[|true,false|]] [n=2a=[|true,true|]]"},
		{source: "input a = array 2 of array 1 of 0..1\na", want: "[a=[|[|0|],[|0|]|]] [a=[|[|0|],[|1|]|]] [a=[|[|1|],[|0|]|]] [a=[|[|1|],[|1|]|]]"},
		{source: "input n = 0 .. 2\ninput i = 0 .. n - 1\ni", want: "[n=1i=0] [n=2i=0] [n=2i=1]"},
		{source: "input a = array 0 of 1 .. 0\na", want: "[a=[||]]"},
		{source: "input x = -7 / 2 .. -7 mod 3 * (n - 5) + 9 / 0 // comment\nparam n = 3\nx", want: "[x=-4]"},
		{source: "input x = 7 mod 0 .. 7 mod -2 + 8\nx", want: "[x=7]"},
		{source: "input x = 1 .. 2\n-1", want: "[x=1] [x=2]"},
		{source: "input x = 1 .. 2\r\n(x, x)", want: "[x=1] [x=2]"},
		{source: "input of = 1 .. 1\ninput array = array of of of .. of\ninput input = bool\ninput", want: "[of=1array=[|1|]input=false] [of=1array=[|1|]input=true]"},
		{source: "input z = 0..1\ninput x = 0 .. (1 - z) * 1_000_000_000_000\ninput y = 1 .. z\ny", want: "[z=1x=0y=1]"},
		{source: "input x = 99999999999999999999 .. 100000000000000000000\nx", want: "[x=99999999999999999999] [x=100000000000000000000]"},
		{"input n = 0 .. 30\ninput a = array n of -9 .. 9\na", "[n=2a=[|-1,2|]]", []string{"a=[|-1, 2|]"}},

		{source: "input x = 1 .. 0\nx", want: "t.mkt:1:7: the domain of input x, `1 .. 0`, is empty"},
		{source: "input n = 0..3\ninput x = n .. -1\nx", want: "t.mkt:2:7: the domain of input x, `n .. -1`, is empty, for any choice of the inputs before it"},
		{source: "input x = 0 .. 10_000_000\nx", want: "t.mkt:1:7: the inputs have 10,000,001 choices, and the limit is 10,000,000"},
		{source: "input n = 0..9\ninput a = array n of 0..9\na", want: "t.mkt:2:7: the inputs have 1,111,111,111 choices, and the limit is 10,000,000"},
		{source: "input a = array 40 of 0..9\na", want: "t.mkt:1:7: the inputs have 1e+40 choices, and the limit is 10,000,000"},
		{source: "input a = array 999 of 0..9\na", want: "t.mkt:1:7: the inputs have over 1e308 choices, and the limit is 10,000,000"},
		{source: "input x = 1 .. 1_000_000_000_000\ninput y = 1 .. x\ny", want: "t.mkt:2:7: the inputs have at least 20,000,100,000 choices, and the limit is 10,000,000"},
		{source: "input x = 1 .. 1_000_000_000_000\ninput y = x .. 0\ny",
			want: "t.mkt:2:7: the inputs that bound others have at least 1,000,000,000,000 choices, and the limit is 10,000,000"},
		{source: "input a = array 1000 of array 1000 of 0..0\na", want: "t.mkt:1:31: with a length of 1000, the input has more cells than the limit of 100000"},
		{source: "input n = 0..1\ninput a = array (n - 1) of bool\na", want: "t.mkt:2:18: the length of this array can be -1"},

		{source: "input x = 0 ..\n3", want: "t.mkt:1:15: expected an integer, a name or `(`, found the end of the line"},
		{source: "input x = 0 .. 3 x", want: "t.mkt:1:18: expected the end of the line, found `x`"},
		{source: "input x = 3\nx", want: "t.mkt:1:12: expected `..`, found the end of the line"},
		{source: "input a = array 2 bool\na", want: "t.mkt:1:19: expected `of`, found `bool`"},
		{source: "input x = 0 .. y\ninput y = 0 .. 1\nx", want: "t.mkt:1:16: y is neither a param nor an earlier input"},
		{source: "input b = bool\ninput x = 0 .. b\nx", want: "t.mkt:2:16: input b is not an integer"},
		{source: "input b = bool\ninput b = bool\nb", want: "t.mkt:2:7: input b is declared twice"},
		{source: "param b = 1\ninput b = bool\nb", want: "t.mkt:2:7: b is already a param"},
		{source: "input main = bool\ndef f = 1", want: "t.mkt:2:5: no def is named main"},
		{"input x = 0 .. 3\nx", "t.mkt:1:7: 4 is not in the domain of input x, `0 .. 3`", []string{"x=4"}},
		{"input x = 0 .. 3\nx", "t.mkt:1:7: true is not in the domain of input x, `0 .. 3`", []string{"x=true"}},
		{"input x = 0 .. 3\nx", "t.mkt:1:1: the program has no input y", []string{"y=1"}},
		{"input x = 0 .. 3\nx", "--input:1:1: input x is given twice", []string{"x=1", "x=2"}},
		{"input x = 0 .. 3\nx", "--input:1:4: expected the end of the value, found `,`", []string{"x=1,2"}},
	} {
		if got := choicesOf(c.source, c.fixed...); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.source, got, c.want)
		}
	}
}

func TestInputIsNoKeywordElsewhere(t *testing.T) {
	library := filepath.Join(t.TempDir(), "library.mkt")
	if err := os.WriteFile(library, []byte("def input x = x\ndef bool = 1"), 0o666); err != nil {
		t.Fatal(err)
	}
	importing := fmt.Sprintf("import %q\n", filepath.ToSlash(library))
	for _, source := range []string{
		"param input = 1\ninput", "param input = 1\ninput + 1", "param input = 1\ninput == 1", importing + "input bool == 1", importing + "input bool", importing + "input true",
		"let input = 1 in let array = 2 in let of = 3 in let bool = 4 in input + array + of + bool", "def input array of = of\ndef main =\ninput 1 2",
	} {
		if program, err := syntax.Parse("t.mkt", source); err != nil || program.HasInputs() {
			t.Errorf("%s: %v", source, err)
		}
	}
	if err := os.WriteFile(library, []byte("input b = bool\ndef f = b"), 0o666); err != nil {
		t.Fatal(err)
	}
	if got := choicesOf(importing + "f"); !strings.HasSuffix(got, ":1:7: an imported file cannot have inputs") {
		t.Error(got)
	}
}
