package corpus

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/explore/guard"
)

// endless is a file with no end and no newline, which interrupts its reader.
type endless struct {
	reads     int
	interrupt func()
}

func (e *endless) ReadAt(data []byte, _ int64) (int, error) {
	e.reads++
	if e.reads == 3 {
		e.interrupt()
	}
	copy(data, lineStart)
	return len(data), nil
}

func TestAJournalIsPolledAtEachRead(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	file := &endless{interrupt: cancel}
	if _, err := scanJournal(ctx, "j", file, nil); !errors.Is(err, context.Canceled) || file.reads != 3 {
		t.Errorf("%d reads, then %v", file.reads, err)
	}
}

func TestJobsArePolledOneByOne(t *testing.T) {
	sweep, err := ParseSweep([]string{"n=1..1000"})
	if err != nil {
		t.Fatal(err)
	}
	inputs, err := NewInputs([]string{"-"}, sweep, strings.NewReader("param n = 1 def main = n"))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	seen := 0
	for range inputs.JobsUntil(ctx) {
		seen++
		cancel()
	}
	if _, err := ReadInputs(ctx, []string{"programs"}, nil, nil, 0); seen != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("%d jobs, and a folder gives %v", seen, err)
	}
}

func TestAVerdictOutlivesAPanicAndIsJournalled(t *testing.T) {
	inputs, err := NewInputs([]string{"-"}, nil, strings.NewReader("assert false"))
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "journal")
	journal, err := OpenJournal(path)
	if err != nil {
		t.Fatal(err)
	}
	batch := Batch{Inputs: inputs, Journal: journal, Options: explore.Options{OnVerdict: func(*explore.Report) { panic("oops") }}}
	var statuses []Status
	note := func(r Record) error {
		statuses = append(statuses, r.Status())
		if !r.isWhole() {
			return errDamaged
		}
		return nil
	}
	err = errors.Join(batch.Run(t.Context(), func(r Result) error { return note(r.Record) }), journal.Close(), Merge([]string{path}, note))
	if err != nil || len(statuses) != 2 || statuses[0] != Refuted || statuses[1] != Refuted {
		t.Errorf("statuses %v, and %v", statuses, err)
	}
	if err := (Batch{Inputs: inputs}).Run(t.Context(), func(Result) error { panic("oops") }); !errors.Is(err, guard.ErrFault) {
		t.Errorf("a panic in emit gives %v", err)
	}
}

func TestALineLongerThanTheBufferIsRead(t *testing.T) {
	path, message := filepath.Join(t.TempDir(), "journal"), strings.Repeat("x", 200_000)
	text := `{"journal":1,"shard":{"k":1,"n":1},"jobs":1}` + "\n" + `{"journal":1,"record":{"error":"` + message + "\"}}\n"
	var got string
	err := errors.Join(os.WriteFile(path, []byte(text), 0o666), Merge([]string{path}, func(r Record) error {
		got = r.Error
		return nil
	}))
	if err != nil || got != message {
		t.Errorf("%d bytes, and %v", len(got), err)
	}
}
