package hang

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/vm"
)

// SearchRaces is Search for a safe program, on a machine whose only steps are the racing
// ones. It has no persistent sets, so it gives up where it costs much more than the
// safety search did.
func SearchRaces(b drive.Budget, races *drive.Races, known Verdicts, task Task) Verdicts {
	const timesTheSafetySearch = 16
	g := &graph{Driver: races.NewDriver(b), races: races}
	g.Allow(b.Tuned.ShortHang + timesTheSafetySearch*races.Work)
	g.addRoot()
	s, racing := search{graph: g, known: known}, races.Cells.Len()
	more := s.run(task)
	if races.Cells.Len() > racing {
		return known
	}
	return more
}

// withSilentSteps spells a hang of racing steps out as real ones. It is nil if the time
// runs out.
func (j *judge) withSilentSteps(kind answer.HangKind, way, loop []vm.Task) *answer.Hang {
	d := j.races.NewDriver(j.Budget)
	d.Forgetful = true
	stepsAfter := func(tasks []vm.Task) (steps int) {
		for _, t := range tasks {
			if !d.Settle() || !d.MayGoOn() {
				break
			}
			d.Step(t)
		}
		d.Settle()
		for _, turn := range d.Machine.Turns() {
			steps += int(turn.Steps)
		}
		return steps
	}
	entry := stepsAfter(way)
	stepsAfter(loop)
	j.stopped = d.Limit()
	if j.stopped != "" {
		return nil
	}
	steps := d.Witness().Schedule().Tasks
	return &answer.Hang{Kind: kind, Tasks: steps[:entry:entry], Loop: steps[entry:]}
}
