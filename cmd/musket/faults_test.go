package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

func quietApp(ctx context.Context) (a *app, out, messages *bytes.Buffer) {
	a, out, messages = newApp(ctx), &bytes.Buffer{}, &bytes.Buffer{}
	a.stdout.out, a.errors.Out = out, messages
	return a, out, messages
}

func TestAPanicIsMusketsFault(t *testing.T) {
	a, _, messages := quietApp(t.Context())
	cmd := &cobra.Command{Run: func(*cobra.Command, []string) { panic(syntax.NewSource("p", nil).At(0).Errorf("oops")) }}
	cmd.SetArgs([]string{})
	a.execute(t.Context(), cmd)
	if a.status != corpus.Undecided || !strings.HasPrefix(messages.String(), "musket: a fault in musket itself") {
		t.Errorf("status %d: %s", a.status, messages)
	}
}

func TestAFaultInASearchIsNotBadInput(t *testing.T) {
	a, _, messages := quietApp(t.Context())
	a.fail(&explore.Fault{Cause: "oops"})
	if a.status != corpus.Undecided || !strings.HasPrefix(messages.String(), "musket: a fault in musket itself") {
		t.Errorf("status %d: %s", a.status, messages)
	}
}

func TestAScheduleThatCannotBeToldIsShownBare(t *testing.T) {
	program, err := syntax.Parse("p.mkt", "let r = ref false in assert (get r)")
	if err != nil {
		t.Fatal(err)
	}
	report, err := explore.Check(t.Context(), program, explore.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, damage := range map[string]func(*corpus.Answer){
		"replay fails":     func(a *corpus.Answer) { a.Bad.Tasks = []string{"L"} },
		"rendering panics": func(a *corpus.Answer) { a.Good, a.Race = &a.Bad.Schedule, &explore.Race{BadStep: 99} },
	} {
		a, out, messages := quietApp(t.Context())
		result := corpus.Result{Job: corpus.Job{Program: program}, Record: corpus.NewRecord(t.Context(), program, report)}
		damage(result.Record.Answer)
		err := (&reporter{app: a}).tell(t.Context(), result, explore.AsFound)
		if err != nil || strings.Count(out.String(), "Bad schedule") != 1 || !strings.Contains(out.String(), "musket run p.mkt --schedule") ||
			!strings.Contains(messages.String(), "a fault in musket itself") {
			t.Errorf("%s: %v\n%s%s", name, err, out, messages)
		}
	}
}

func TestNoRowIsLeftForAfterAnInterrupt(t *testing.T) {
	rendered, format := 0, render.CSV
	format.Row = func(out io.Writer, record corpus.Record) error {
		rendered++
		return render.CSV.Row(out, record)
	}
	s, err := newSpool(format)
	if err != nil {
		t.Fatal(err)
	}
	defer s.close()
	for range 1000 {
		s.add(corpus.Record{})
	}
	rendered = 0
	var out strings.Builder
	if err := s.report(&out, render.Batch{}); err != nil || rendered != 0 || strings.Count(out.String(), "\n") != 1001 {
		t.Errorf("%d rows were rendered late, in %d bytes: %v", rendered, out.Len(), err)
	}
}

func TestAvailableMemoryHonoursACgroup(t *testing.T) {
	for _, c := range []struct {
		limit, want uint64
		err         error
	}{{100, 100, nil}, {5000, 1000, nil}, {0, 1000, errors.New("no limit")}} {
		if got := availableMemory(1000, func() (uint64, error) { return c.limit, c.err }); got != c.want {
			t.Errorf("a limit of %d gives %d", c.limit, got)
		}
	}
}
