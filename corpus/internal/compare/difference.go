package compare

import (
	"errors"
	"fmt"
	"slices"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

// difference requires two schedules that replay to their values, which differ, and that
// agree just up to their race.
func (c comparison) difference(report *explore.Report) error {
	d := report.Difference
	if err := differ("having different results and their race", d != nil && d.Race != nil, report.Deterministic == explore.No); err != nil || d == nil {
		return err
	}
	var keys [2]syntax.ResultKey
	for i, run := range d.Runs {
		end, _, err := reference.Replay(c.program, run.Tasks)
		if err != nil {
			return err
		}
		result, finished := end.Result()
		if !finished || result.String() != run.Value {
			return fmt.Errorf("the schedule %s does not give %s", explore.FormatSchedule(run.Tasks), run.Value)
		}
		keys[i] = result.Key()
	}
	first, second, at := d.Runs[0].Tasks, d.Runs[1].Tasks, d.Race.BadStep
	return errors.Join(
		differ("the two results being the same", keys[0] == keys[1], false),
		differ("their schedules parting at the race", slices.Equal(first[:at], second[:at]) && first[at] != second[at], true),
		differ("that race being of two tasks", d.Race.GoodStep >= at && second[d.Race.GoodStep] != first[at], true),
	)
}
