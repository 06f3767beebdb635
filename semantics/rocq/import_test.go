package rocq_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/rocq"
	"github.com/musketlang/musket/semantics/syntax"
)

func samples(t testing.TB) []*syntax.Source {
	t.Helper()
	var sources []*syntax.Source
	for _, path := range []string{"testdata/bank.v", "testdata/cells.v"} {
		source, err := syntax.OpenSource(path)
		if err != nil {
			t.Fatal(err)
		}
		sources = append(sources, source)
	}
	return sources
}

func TestImportedProgramRuns(t *testing.T) {
	text := rocq.Import(samples(t)).Text
	for _, heading := range []string{"def cell in_ =", "def rec nudge c by =", "def charge fee account =", "def settle fee limit account _ =", "def demo length_ ="} {
		if !strings.Contains(text, "\n"+heading+"\n") {
			t.Errorf("no %q in\n%s", heading, text)
		}
	}
	program, err := syntax.Parse("t.mkt", text+"def main = demo 7")
	if err != nil {
		t.Fatal(err)
	}
	facts, err := reference.Enumerate(program, 10_000)
	if err != nil || !facts.Safe || len(facts.Results) != 1 {
		t.Fatalf("%v, %v", facts, err)
	}
	for _, result := range facts.Results {
		// The fees leave 5, and the operators all bind alike: max ((5 + 1) * 2) 7.
		if result.String() != "(12, -1)" {
			t.Errorf("the result is %s", result)
		}
	}
}

func TestProblemsAreNamed(t *testing.T) {
	var got []string
	for _, problem := range rocq.Import(samples(t)).Problems {
		got = append(got, problem.Error())
	}
	want := []string{
		"testdata/bank.v:22:36: cannot translate priced: rate is a Gallina variable that is not a val",
		"testdata/bank.v:32:41: cannot translate by_cases: it is computed in Gallina, with `match`",
		"testdata/bank.v:33:37: cannot translate needs_it: it uses by_cases, which is not translated",
		`testdata/bank.v:34:39: cannot translate open_term: the variable "y" is not bound`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestOrderOfFilesDoesNotMatter(t *testing.T) {
	sources := samples(t)
	if rocq.Import(sources).Text != rocq.Import([]*syntax.Source{sources[1], sources[0]}).Text {
		t.Error("the output differs")
	}
}

// FuzzImport checks that whatever comes out is a file of defs.
func FuzzImport(f *testing.F) {
	sources := samples(f)
	f.Add(sources[1].Text)
	f.Add(sources[1].Text + sources[0].Text)
	f.Fuzz(func(t *testing.T, text string) {
		imported := rocq.Import([]*syntax.Source{syntax.NewSource("t.v", []byte(text))})
		for _, problem := range imported.Problems {
			if !strings.HasPrefix(problem.Detail(), "t.v:") {
				t.Errorf("no position: %v", problem)
			}
		}
		if _, err := syntax.Parse("t.mkt", imported.Text+"\ndef main = ()"); err != nil {
			t.Errorf("%v in\n%s", err, imported.Text)
		}
	})
}
