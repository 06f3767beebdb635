package corpus_test

import (
	"slices"
	"testing"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

// The schedules of a large program are shown as they were found, with no replay to correct them.
func TestSchedulesLeftAsFoundAreTrue(t *testing.T) {
	allLarge := thresholds.Lowered()
	allLarge.LargeRun = 0
	ctx, unsafe := thresholds.With(t.Context(), allLarge), 0
	for index := range 600 {
		for _, source := range []string{corpus.GenerateCommuting(2, index), corpus.Generate(2, index)} {
			program, err := syntax.Parse("generated.mkt", source)
			if err != nil {
				t.Fatal(err)
			}
			report, err := explore.Check(ctx, program, explore.Options{Limits: explore.Limits{MaxMemory: 8 << 20}})
			if err != nil {
				t.Fatal(err)
			}
			if report.Bad == nil {
				continue
			}
			unsafe++
			for _, schedule := range []*explore.Schedule{report.Bad, report.Good} {
				if schedule == nil {
					continue
				}
				end, preemptions, err := reference.Replay(program, schedule.Tasks)
				if err != nil || preemptions != schedule.Preemptions || schedule.Stuck != nil && !slices.Contains(end.StuckTasks(), schedule.Stuck.Task) {
					t.Fatalf("%+v has %d preemptions (%v) in\n%s", schedule, preemptions, err, source)
				}
			}
			if !report.Bad.Minimal {
				continue
			}
			least, err := explore.Check(t.Context(), program, explore.Options{Minimize: explore.FewestSteps, Limits: explore.Limits{MaxMemory: 8 << 20}})
			if err != nil || len(least.Bad.Tasks) < len(report.Bad.Tasks) || report.Bad.Preemptions > 0 {
				t.Fatalf("%+v is not minimal (%v) in\n%s", report.Bad, err, source)
			}
		}
	}
	if unsafe < 30 {
		t.Errorf("only %d programs are unsafe", unsafe)
	}
}
