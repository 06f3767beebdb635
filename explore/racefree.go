package explore

import (
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// decideRaceFree settles a program by one straight run, if that has no race and so
// stands for the only trace.
func decideRaceFree(b budget, p *problem) conclusion {
	result, c := runStraight(b, p.program, true)
	if c.complete {
		p.found.addResult(result, func() *witness { return &witness{} })
	}
	return c
}

// runStraight runs the left side of each par before the right. It is complete if it
// reaches a value.
func runStraight(b budget, program *syntax.Program, raceFree bool) (result syntax.Result, c conclusion) {
	var steps, spent int64
	result, steps, c.complete = vm.Straight{MaxBytes: b.maxBytes, RaceFree: raceFree, MayGoOn: func(bytes, work int64) bool {
		c.peakBytes = max(c.peakBytes, bytes)
		if work-spent >= b.tuned.WorkPerPoll || bytes > b.maxBytes {
			c.stopped, spent = b.spend(work-spent, bytes), work
		}
		return c.stopped == ""
	}}.Run(program)
	c.explored = Explored{Executions: 1, States: steps + 1, Steps: steps}
	return result, c
}
