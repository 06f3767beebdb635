package least

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/stateful"
	"github.com/musketlang/musket/semantics/vm"
)

// scout looks for what would shorten a search: a floor under the steps of a bad schedule,
// a least one close to the start, and the futures of all tasks. Each may be out of reach,
// so it tries them now and then, with work in proportion to the search's.
type scout struct {
	drive.Budget
	bounds
	problem *drive.Problem
	ahead   *foresight // or nil
	due     int64      // the search's work at the next attempt
	// Each is set once that floor has been worked out.
	hasFloor, hasEdgeFloor bool
}

// stoppedByFutures is the stop of a search that had better start again with them.
const stoppedByFutures answer.Stop = "futures"

// workOnFloor is the most that a floor gets where no search sets the pace.
const workOnFloor = 1 << 19

// accompany makes the attempts from the polls of a search.
func (s *scout) accompany(v mover) {
	const (
		growth = 4
		// A unit of the scout's work is mostly a new node, which takes longer than a step.
		share     = 8
		leastWork = 1 << 12
	)
	start := v.Graph.Work()
	v.OnPoll = func(bytes int64) {
		work := v.Graph.Work() - start
		if work < s.due {
			return
		}
		s.due = growth * work
		room, allowed := s.Budget, leastWork+work/share
		room.MaxBytes -= bytes
		s.raiseFloor(room, allowed)
		if !s.isLeast() {
			s.searchInOrder(room, work/share)
		}
		if s.problem.Futures != nil || s.isLeast() {
			return
		}
		s.learnFutures(room, allowed)
		s.raiseFloor(room, 0)
		s.ahead = newForesight(s.problem, v.Graph.HasTwins())
		if s.ahead != nil {
			v.Stopped = stoppedByFutures
		}
	}
}

// raiseFloor spends at most so much work on the values that cells may hold. Following the
// edges of a complete search needs no such limit, since it adds no node.
func (s *scout) raiseFloor(b drive.Budget, work int64) {
	if !s.hasEdgeFloor && s.problem.Futures != nil && !s.problem.Graph.NamesVary() {
		d := drive.NewDriver(s.Budget, s.problem.Graph, vm.Collect)
		s.hasEdgeFloor = s.floorBy(d, d.Machine.StepsToStuckOnEdges)
	}
	if !s.hasFloor && work > 0 {
		d := drive.NewDriver(b, s.problem.Graph.Emptied(), vm.Collect)
		d.Allow(work)
		s.hasFloor = s.floorBy(d, d.Machine.StepsToStuck)
	}
}

func (s *scout) floorBy(d *drive.Driver, stepsToStuck func(within int, affords func(bytes int64) bool) (int, bool)) (ended bool) {
	if !d.ToFirstChoice() || d.Machine.Stuck() != vm.NoTask {
		return false
	}
	var held int64
	d.TableBytes = func() int64 { return held }
	steps, ended := stepsToStuck(len(s.best)-len(d.Path)-1, func(bytes int64) bool {
		held = bytes
		return d.MayGoOn()
	})
	s.lower.steps = max(s.lower.steps, uint32(len(d.Path)+steps))
	return ended
}

// searchInOrder finds a short schedule that a depth-first search may come to only late.
func (s *scout) searchInOrder(b drive.Budget, work int64) {
	z := newMinimizer(newMover(b, s.problem.Graph, nil), s.by)
	if z.run(work) && z.Machine.Limit() == vm.NoLimit {
		preemptions, _ := z.Machine.Preemptions()
		s.best, s.cost = z.Path, cost{uint32(preemptions), uint32(len(z.Path))}
		s.lower = s.cost
	}
}

// learnFutures takes the default search to its end, if so much work is enough.
func (s *scout) learnFutures(b drive.Budget, work int64) {
	whole := &drive.Problem{
		Program: s.problem.Program, Code: s.problem.Code, Graph: s.problem.Graph.Emptied(), KeepsGraph: true,
		Found: drive.NewFindings(drive.Everything), Prepare: func(search *drive.Search) { search.Allow(work) },
	}
	stateful.Search(b, whole)
	if whole.Futures != nil {
		s.problem = whole
	}
}
