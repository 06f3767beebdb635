// Package sparse searches only the real races of a program that is mostly independent
// or commuting work.
//
// It runs the stateful search on a machine whose only steps are those on a set of racing
// cells. The machine takes all others silently, and checks that they commute. If some do
// not, it adds their cell to the set, and the search starts again. Only a round that has
// added no cell is complete. docs/methods/one-run.md has the argument.
package sparse

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/stateful"
	"github.com/musketlang/musket/semantics/vm"
)

// Beyond these the races are not few, and the plain search does as well.
const (
	mostRacingSteps = 1 << 14
	mostRacingCells = 1 << 12
	mostRacingTasks = 1 << 9
)

// mostSilentWaits ends a round in which a task may wait for a step that never comes.
const mostSilentWaits = 16

const (
	stoppedByNewRace answer.Stop = "new race"
	stoppedByDensity answer.Stop = "too many races"
)

// Search concludes nothing unless the straight run has shown that it could pay.
func Search(b drive.Budget, p *drive.Problem) (c drive.Conclusion) {
	run, tuned := p.Straight, b.Tuned
	isMostlyQuiet := run.Steps >= tuned.LongRun && run.Steps >= tuned.QuietShare*run.Racing
	if !run.CoversAll || run.Racing > mostRacingSteps || !isMostlyQuiet && run.Commuting < tuned.CommutingUpdates {
		return c
	}
	var racing vm.RacingCells
	graph := b.NewGraph(p.Code)
	for again := true; again; graph = graph.Emptied() {
		w := &widening{racing: &racing, known: racing.Len()}
		round := drive.Problem{Code: p.Code, Graph: graph, KeepsGraph: true, Found: p.Found, OnProgress: p.OnProgress, Sidelines: []drive.Sideline{w}}
		round.Prepare = func(s *drive.Search) {
			s.DoubtsPrefix = true
			s.Machine.MakeSparse(&racing, s.MayGoOn)
		}
		c = stateful.Search(b, &round).After(c)
		again = c.Stopped == stoppedByNewRace
		if c.Complete {
			p.Races = &drive.Races{Cells: &racing, Graph: graph.Emptied(), Work: graph.Work()}
		}
	}
	c.Method = answer.RaceSearch
	return c
}

// widening ends a round once the set of racing cells has grown.
type widening struct {
	racing *vm.RacingCells
	known  int
	steps  int64 // of the search, at the last poll
}

// KeepUp lets the first execution of a round end, so that it finds as many cells as it can.
func (w *widening) KeepUp(s *drive.Search) {
	// Racing steps are no shortcut, so they count as the plain search's do.
	s.Yield(drive.ShortcutShare * (s.Explored.Steps - w.steps))
	w.steps = s.Explored.Steps
	switch {
	case w.racing.Len() > mostRacingCells || s.Machine.Active() > mostRacingTasks:
		s.Stopped = stoppedByDensity
	case w.racing.Len() > w.known && (s.Explored.Executions > 0 || s.Explored.Steps > mostRacingSteps || s.Machine.SilentWaits() > mostSilentWaits):
		s.Stopped = stoppedByNewRace
	}
}

// Finish keeps a round that has met a new race from counting as complete.
func (w *widening) Finish(s *drive.Search) {
	if s.Stopped == "" && w.racing.Len() > w.known {
		s.Stopped = stoppedByNewRace
	}
}
