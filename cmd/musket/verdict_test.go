package main

import (
	"strings"
	"testing"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

const (
	racy     = "let r = ref 0 in par (set r 1) (set r 2); assert get r == 2"
	varying  = "let r = ref 0 in par (set r 1) (set r 2); get r"
	aRaceOnR = " on r:\n"
)

func checked(t *testing.T, source string) corpus.Result {
	t.Helper()
	program, err := syntax.Parse("p.mkt", source)
	if err != nil {
		t.Fatal(err)
	}
	report, err := explore.Check(t.Context(), program, explore.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return corpus.Result{Job: corpus.Job{Program: program}, Record: corpus.NewRecord(t.Context(), program, report)}
}

func TestPageAndTextShowTheSameProperties(t *testing.T) {
	for source, wantsHangs := range map[string]bool{
		racy: false, "assert false": false, "input x = 0 .. 1\nassert x == 0": false,
		varying: true, "claim live\nassert false": true, "claim lock_free\n" + racy: true,
	} {
		result := checked(t, source)
		a, text, _ := quietApp(t.Context())
		a.out.Verdict(result.Record, 0)
		story, err := render.NewStory(t.Context(), result.Program, result.Record, explore.AsFound)
		if err != nil {
			t.Fatal(err)
		}
		var page strings.Builder
		if err := story.HTML(&page); err != nil {
			t.Fatal(err)
		}
		for _, property := range syntax.Properties() {
			inText, onPage := strings.Contains(text.String(), "\n  "+string(property)+" "), strings.Contains(page.String(), "<span>"+string(property)+" <b")
			if inText != onPage || property == syntax.Live && inText != wantsHangs {
				t.Errorf("%q: %s is in the text: %v, and on the page: %v", source, property, inText, onPage)
			}
		}
	}
}

func TestARaceIsBlamedOnlyForWhatIsUndecided(t *testing.T) {
	const unknown, no = explore.Unknown, explore.No
	for want, verdicts := range map[string][3]explore.Verdict{
		"whether it is safe":                    {unknown, unknown, unknown},
		"whether any schedule terminates":       {no, unknown, unknown},
		"whether all schedules give one result": {no, explore.Yes, unknown},
		"":                                      {no, explore.Yes, no},
	} {
		r := checked(t, racy).Record
		r.Safe, r.Terminates, r.Deterministic = verdicts[0], verdicts[1], verdicts[2]
		r.Stopped, r.Conflict = new(explore.StoppedByTimeout), &corpus.Conflict{Cell: "r"}
		a, text, _ := quietApp(t.Context())
		a.out.Verdict(r, 0)
		_, rest, _ := strings.Cut(text.String(), "One run cannot decide ")
		if got, _, _ := strings.Cut(rest, ", since these race"+aRaceOnR); got != want {
			t.Errorf("%v: got %q, want %q", verdicts, got, want)
		}
	}
}

func TestSchedulesTooLongToPartShowTheFirstRace(t *testing.T) {
	for _, source := range []string{racy, varying} {
		result := checked(t, source)
		result.Record.Race, result.Record.ResultsRace, result.Record.Conflict = nil, nil, &corpus.Conflict{Cell: "r"}
		a, text, _ := quietApp(t.Context())
		if err := (&reporter{app: a}).tell(t.Context(), result, explore.AsFound); err != nil || !strings.Contains(text.String(), "the first race is"+aRaceOnR) {
			t.Errorf("%q: %v\n%s", source, err, text)
		}
	}
}

func TestABadScheduleIsToldThoughTheGoodOneIsNot(t *testing.T) {
	result := checked(t, racy)
	result.Record.Good.Tasks = []string{"RR"}
	a, text, _ := quietApp(t.Context())
	if err := (&reporter{app: a}).tell(t.Context(), result, explore.AsFound); err != nil || !strings.Contains(text.String(), "r ← 2") {
		t.Errorf("%v\n%s", err, text)
	}
}

func TestAParforIsAFrameOfItsCaller(t *testing.T) {
	stuck := checked(t, "parfor 0 8 (fun i -> assert i < 7); ()")
	a, text, _ := quietApp(t.Context())
	if err := (&reporter{app: a}).tell(t.Context(), stuck, explore.AsFound); err != nil ||
		!strings.Contains(strings.Join(strings.Fields(text.String()), " "), "i < 7 main in main p.mkt:1:1 ") {
		t.Errorf("%v\n%s", err, text)
	}
}
