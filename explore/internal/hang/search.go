package hang

import (
	"cmp"
	"math"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
)

// Unbounded is the work of a search that only its budget ends.
const Unbounded = math.MaxInt64 / 2

// growth is the factor by which the work grows between two judgements of the graph.
const growth = 4

// Task is what a search is asked for.
type Task struct {
	WantsLockFree bool
	// MayBeInfinite spends half of the work near the start, where a depth-first
	// search might never come back to.
	MayBeInfinite bool
	Work          int64
}

// search adds to its verdicts as its graph grows.
type search struct {
	*graph
	known       Verdicts
	refinements int
}

// Search decides what known leaves open.
func Search(b drive.Budget, p *drive.Problem, known Verdicts, task Task) Verdicts {
	s := search{graph: newGraph(b, p.Graph, task.Work), known: known}
	s.reducer = newReducer(s.Driver, p.Futures)
	return s.run(task)
}

func (s *search) run(task Task) Verdicts {
	s.known.Stopped = ""
	for work := s.Tuned.FirstJudgement; ; {
		if task.MayBeInfinite {
			s.grow((*graph).breadthFirst, work)
		}
		s.grow((*graph).depthFirst, work)
		if s.reducer != nil && s.reducer.isOutdated() {
			s.dropReduction()
		}
		if !s.isClosed() {
			work *= growth
		}
		stop := s.conclude()
		if s.known.Settled(task.WantsLockFree) {
			return s.known
		}
		s.known.Stopped = cmp.Or(stop, s.Stopped)
		isCoarse := s.races != nil || s.twins != nil // what it leaves open is for a plain graph
		if s.known.Stopped != "" || isCoarse && s.isClosed() {
			return s.known
		}
	}
}

// conclude judges the graph, and expands it where that leaves a doubt.
func (s *search) conclude() answer.Stop {
	closed := s.isClosed()
	var doubtful []stateID
	if s.known.Live == answer.Unknown || s.known.LockFree == answer.Unknown {
		j := s.judge(answer.Livelock)
		if j.endless {
			s.known.LockFree = answer.No
		}
		if h := j.hang(); h != nil {
			s.known.refute(h)
		}
		if j.stopped != "" {
			return j.stopped
		}
		if closed && j.isClear() {
			s.known.DeadlockFree, s.known.Live = answer.Yes, answer.Yes
		}
		// A persistent set can make a task stuck that an unfair run would pass over.
		if closed && s.reducer == nil && !j.endless {
			s.known.LockFree = answer.Yes
		}
		doubtful = j.doubtful
	}
	if s.known.Live == answer.No && s.known.DeadlockFree == answer.Unknown {
		j := s.judge(answer.Deadlock)
		if h := j.hang(); h != nil {
			s.known.refute(h)
		}
		if j.stopped != "" {
			return j.stopped
		}
		if closed && j.isClear() {
			s.known.DeadlockFree = answer.Yes
		}
		doubtful = j.doubtful
	}
	if closed && s.reducer != nil {
		s.refine(doubtful)
	}
	return ""
}

// refine expands the doubtful states fully. Each time costs a judgement of the whole
// graph, so after a few the reduction is given up.
func (s *search) refine(doubtful []stateID) {
	s.refinements++
	if len(doubtful) == 0 || s.refinements > s.Tuned.Refinements {
		s.dropReduction()
		return
	}
	for _, id := range doubtful {
		if s.MayGoOn() {
			s.expand(id, nil)
		}
	}
}

// Shorten looks breadth first, with no reduction and a fixed amount of work, for a
// hang of the same kind with a shorter way in, or else a shorter loop.
func Shorten(b drive.Budget, p *drive.Problem, h *answer.Hang) *answer.Hang {
	h = tighten(b, p.Graph, h)
	g := newGraph(b, p.Graph, b.Tuned.ShortHang)
	for work := b.Tuned.FirstJudgement; ; work *= growth {
		g.grow((*graph).breadthFirst, work)
		if near := g.judge(h.Kind).hang(); near != nil && near.Kind == h.Kind {
			near = tighten(b, p.Graph, near)
			if cmp.Or(len(near.Tasks)-len(h.Tasks), len(near.Loop)-len(h.Loop)) <= 0 {
				return near
			}
		}
		if g.isClosed() || g.Stopped != "" {
			return h
		}
	}
}
