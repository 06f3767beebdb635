package explore_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

// FuzzSchedule checks that any text is an Error with a position, or a schedule
// that a run follows and the reference semantics can too.
func FuzzSchedule(f *testing.F) {
	for _, seed := range []string{"", "main L*2 R", "main,RL RR*2", "L", "main*0", "main L*99999999999999999999", "main LRLRLR", "x"} {
		f.Add(seed)
	}
	program := parse("let r = ref 0 in parfor 0 3 (fun _ -> set r (get r + 1)); assert get r == 3")
	f.Fuzz(func(t *testing.T, text string) {
		turns, err := explore.ParseSchedule(syntax.NewSource("--schedule", []byte(text)))
		var run *explore.Execution
		if err == nil {
			run, err = explore.Run(t.Context(), program, explore.RunOptions{Schedule: turns, Record: true})
		}
		if err != nil {
			if mistake, ok := errors.AsType[*syntax.Error](err); !ok || mistake.Detail() == "" {
				t.Fatalf("no position: %v", err)
			}
			return
		}
		var asked []string
		for _, turn := range turns {
			asked = append(asked, slices.Repeat([]string{turn.Task}, int(turn.Steps))...)
		}
		if _, _, err := reference.Replay(program, run.Schedule); err != nil || !slices.Equal(run.Schedule[:len(asked)], asked) {
			t.Fatalf("%q ran as %v: %v", text, run.Schedule, err)
		}
	})
}
