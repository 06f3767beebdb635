package straight

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// Decide settles a program by one straight run, if that has no race and so
// stands for the only trace.
func Decide(b drive.Budget, p *drive.Problem) drive.Conclusion {
	result, c := Run(b, p.Program, true)
	if c.Complete {
		p.Found.AddResult(result, func() *drive.Witness { return &drive.Witness{} })
	}
	return c
}

// Run runs the left side of each par before the right. It is complete if it
// reaches a value.
func Run(b drive.Budget, program *syntax.Program, raceFree bool) (result syntax.Result, c drive.Conclusion) {
	var steps, spent int64
	result, steps, c.Complete = vm.Straight{MaxBytes: b.MaxBytes, RaceFree: raceFree, MayGoOn: func(bytes, work int64) bool {
		c.PeakBytes = max(c.PeakBytes, bytes)
		if work-spent >= b.Tuned.WorkPerPoll || bytes > b.MaxBytes {
			c.Stopped, spent = b.Spend(work-spent, bytes), work
		}
		return c.Stopped == ""
	}}.Run(program)
	c.Explored = answer.Explored{Executions: 1, States: steps + 1, Steps: steps}
	return result, c
}
