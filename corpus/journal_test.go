package corpus_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

func write(t testing.TB, path string, data []byte) string {
	t.Helper()
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// run checks a batch, and returns its JSON lines and how many were resumed.
func run(t testing.TB, batch corpus.Batch, journal string) (lines string, resumed int) {
	t.Helper()
	var out bytes.Buffer
	var err error
	if batch.Options.Workers = 2; journal != "" {
		if batch.Journal, err = corpus.OpenJournal(journal); err != nil {
			t.Fatal(err)
		}
	}
	err = batch.Run(t.Context(), func(r corpus.Result) error {
		if r.Resumed {
			resumed++
		}
		return json.NewEncoder(&out).Encode(r.Record)
	})
	if journal != "" {
		err = errors.Join(err, batch.Journal.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), resumed
}

func merge(paths ...string) (string, error) {
	var out bytes.Buffer
	err := corpus.Merge(paths, func(r corpus.Record) error { return json.NewEncoder(&out).Encode(r) })
	return out.String(), err
}

func generated(t *testing.T, count int) corpus.Batch {
	folder := t.TempDir()
	for i := range count {
		write(t, filepath.Join(folder, fmt.Sprintf("%03d.mkt", i)), []byte(corpus.Generate(9, i)))
	}
	write(t, filepath.Join(folder, "broken.mkt"), []byte("let x ="))
	return corpus.Batch{Inputs: inputs(t, folder)}
}

func TestResumeFromAnyCut(t *testing.T) {
	batch, journal := generated(t, 30), filepath.Join(t.TempDir(), "journal")
	plain, _ := run(t, batch, "")
	run(t, batch, journal)
	whole := read(t, journal)
	for _, cut := range []int{0, 5, 40, len(whole) / 3, len(whole) / 2, len(whole) - 1, len(whole)} {
		kept := bytes.Count(whole[:bytes.LastIndexByte(whole[:cut], '\n')+1], []byte(`"safe":`))
		got, resumed := run(t, batch, write(t, journal, whole[:cut]))
		if merged, err := merge(journal); got != plain || merged != plain || resumed != kept {
			t.Errorf("cut at %d: resumed %d of %d, or the report differs (%v)", cut, resumed, kept, err)
		}
	}
}

func TestNoStaleOrUndecidedResultIsReused(t *testing.T) {
	folder := t.TempDir()
	library, journal := write(t, filepath.Join(folder, "lib.mkt"), []byte("def fine = true")), filepath.Join(folder, "journal")
	program := write(t, filepath.Join(folder, "p.mkt"), []byte(`import "lib.mkt" let a = alloc 1000000 in assert fine`))
	expect := func(what string, options explore.Options, verdict string, wantResumed int) {
		t.Helper()
		got, resumed := run(t, corpus.Batch{Inputs: inputs(t, program), Options: options}, journal)
		if !strings.Contains(got, `"safe":"`+verdict+`"`) || resumed != wantResumed {
			t.Errorf("%s: resumed %d, and gave %s", what, resumed, got)
		}
	}
	expect("too little memory", explore.Options{Limits: explore.Limits{MaxMemory: 1 << 20}}, "unknown", 0)
	expect("more memory", explore.Options{}, "yes", 0)
	expect("again", explore.Options{}, "yes", 1)
	expect("another option", explore.Options{Reduction: explore.Hash}, "yes", 0)
	write(t, library, []byte("def fine = false"))
	expect("a changed import", explore.Options{}, "no", 0)
}

func TestShardsMerge(t *testing.T) {
	batch, folder := generated(t, 30), t.TempDir()
	plain, _ := run(t, batch, "")
	shard := func(name string, batch corpus.Batch, k, n int) string {
		batch.Shard = corpus.Shard{K: k, N: n}
		run(t, batch, filepath.Join(folder, name))
		return filepath.Join(folder, name)
	}
	one, two, three := shard("1", batch, 1, 3), shard("2", batch, 2, 3), shard("3", batch, 3, 3)
	if merged, err := merge(three, one, two); merged != plain {
		t.Errorf("the merged report differs (%v)", err)
	}
	whole := read(t, three)
	for want, third := range map[string][]string{
		"shard 3/3 is missing":      nil,
		"is unfinished":             {write(t, filepath.Join(folder, "torn"), whole[:len(whole)-9])},
		"shard 2/3 is also in":      {three, two},
		"options differ":            {shard("other", generated(t, 29), 3, 3)},
		"shard 3/4 does not match":  {shard("quarter", batch, 3, 4)},
		"not a musket journal":      {write(t, filepath.Join(folder, "text"), []byte("notes"))},
		"this musket reads up to 1": {write(t, filepath.Join(folder, "newer"), []byte(`{"journal":2}`+"\n"))},
	} {
		if merged, err := merge(append([]string{one, two}, third...)...); merged != "" || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "notes"), []byte("no newline at the end"))
	if _, err := corpus.OpenJournal(path); err == nil || string(read(t, path)) != "no newline at the end" {
		t.Errorf("the file was taken for a torn journal (%v)", err)
	}
}

// The fixture is as the first release wrote it, and must never be written again.
func TestVersion1JournalOpens(t *testing.T) {
	journal := write(t, filepath.Join(t.TempDir(), "journal"), read(t, "testdata/v1/batch.journal"))
	merged, err := merge(journal)
	got, resumed := run(t, corpus.Batch{Inputs: inputs(t, "testdata/v1")}, journal)
	if err != nil || resumed != 2 || got != merged || !strings.Contains(got, `"tasks":["main","L","R","main"]`) {
		t.Errorf("resumed %d, %v:\n%s", resumed, err, got)
	}
}

// FuzzJournal checks that any file is refused and left as it is, or is read as
// records that the reports can show.
func FuzzJournal(f *testing.F) {
	f.Add(read(f, "testdata/v1/batch.journal"))
	f.Add([]byte(`{"journal":1,"batch":"b","shard":{"k":1,"n":1},"jobs":1}` + "\n" + `{"journal":1,"batch":"b","record":{"error":"e"}}` + "\n"))
	path := filepath.Join(f.TempDir(), "journal")
	f.Fuzz(func(t *testing.T, data []byte) {
		var summary corpus.Summary
		_ = corpus.Merge([]string{write(t, path, data)}, func(r corpus.Record) error {
			if summary.Add(r); r.Answer != nil && r.Safe == explore.No && r.Bad.Stuck == nil {
				t.Errorf("%s is unsafe, with no stuck task", r.Title())
			}
			return nil
		})
		journal, err := corpus.OpenJournal(path)
		if err == nil {
			err = journal.Close()
		}
		if left := read(t, path); !bytes.HasPrefix(data, left) || bytes.Contains(data[len(left):], []byte("\n")) || err != nil && len(left) < len(data) {
			t.Errorf("more than a torn line was lost (%v)", err)
		}
	})
}
