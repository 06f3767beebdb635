package explore

import (
	"github.com/musketlang/musket/explore/internal/contrast"
	"github.com/musketlang/musket/explore/internal/drive"
)

// longestContrasted bounds the schedules whose race is worked out, which takes a node for each step.
const longestContrasted = 1 << 16

// differenceAsFound is the first two results, with the schedules that found them.
func (c *checker) differenceAsFound() *Difference {
	var d Difference
	for i, w := range c.seen.Good[:len(d.Runs)] {
		d.Runs[i] = GoodRun{Tasks: w.Schedule().Tasks, Value: w.Value}
	}
	return &d
}

// narrowDifference keeps the first schedule, and looks for a second that parts from it
// at the race that changes the result. They stay as they were found if that fails.
func (c *checker) narrowDifference() {
	found := *c.report.Difference
	if len(found.Runs[0].Tasks) > longestContrasted || len(found.Runs[1].Tasks) > longestContrasted {
		return
	}
	closer, _ := improve(c, func(p *drive.Problem) *Difference {
		// On a graph of its own, the work does not depend on how far workers have come.
		d, graph := found, c.budget.NewGraph(p.Code)
		first, second := &d.Runs[0], &d.Runs[1]
		if w := contrast.ClosestOther(c.budget.WithGrace(graceToContrast), graph, first.Tasks, c.seen.Good[0]); w != nil {
			*second = GoodRun{Tasks: w.Schedule().Tasks, Value: w.Value}
		}
		second.Tasks, d.Race = contrast.PartingRace(c.budget.WithGrace(graceToReplay), graph, first.Tasks, second.Tasks)
		return &d
	})
	if closer != nil {
		c.report.Difference = closer
	}
}
