package least

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/vm"
)

// Find returns a least bad schedule, or else the best that it knows and the
// limit that it met.
func Find(b drive.Budget, p *drive.Problem, known []string, by answer.Minimize) (bad []string, stopped answer.Stop) {
	s := &scout{Budget: b, problem: p, ahead: newForesight(p, false), bounds: bounds{by: by}, due: b.Tuned.FirstBound}
	s.best, s.cost = shorten(b, p.Graph, known, by)
	for {
		d := newDeepener(newMover(b, p.Graph, s.ahead), &s.bounds)
		s.accompany(d.mover)
		isLeast := d.run()
		bad = d.Names(s.best)
		switch {
		case s.cost.preemptions != uncounted && (isLeast || s.isLeast()):
			return bad, ""
		case d.Stopped == stoppedByFutures:
			continue
		case d.Stopped != "":
			return bad, d.Stopped
		}
		return s.settleDoubt(bad)
	}
}

// settleDoubt takes over from a deepener that has met a limit or a long silence.
func (s *scout) settleDoubt(known []string) (bad []string, stopped answer.Stop) {
	s.raiseFloor(s.Budget, workOnFloor)
	if s.cost.preemptions != uncounted && s.isLeast() {
		return known, ""
	}
	bad, stopped = cheapestBad(newMover(s.Budget, s.problem.Graph, s.ahead), s.by)
	if bad == nil {
		return known, stopped
	}
	return bad, stopped
}

// bounds is what is known of the least cost.
type bounds struct {
	by   answer.Minimize
	best []vm.Task
	cost cost // of best
	// Unless best is least, a least schedule has at least lower's preemptions, and its steps.
	lower cost
}

// mayImprove reports whether a least schedule that costs so much or more may be better than the best.
func (b *bounds) mayImprove(c cost) bool {
	return cost{max(c.preemptions, b.lower.preemptions), max(c.steps, b.lower.steps)}.less(b.cost, b.by)
}

func (b *bounds) isLeast() bool { return !b.mayImprove(cost{}) }
