package explore

import (
	"cmp"
	"time"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/hang"
	"github.com/musketlang/musket/explore/internal/stateful"
	"github.com/musketlang/musket/semantics/syntax"
)

// The time past the end of the budget by which a hang must be found, and shortened.
const (
	graceToFindHang    = 100 * time.Millisecond
	graceToShortenHang = 200 * time.Millisecond
)

func (c *checker) asksLockFree() bool {
	return c.options.Exhaustive || c.program.Claimed(syntax.LockFree)
}

func (c *checker) asksAboutHangs() bool {
	return c.asksLockFree() || c.program.Claimed(syntax.DeadlockFree, syntax.Live) || c.program.Claimed(syntax.SILive) && c.report.Terminates != No
}

// inferHangs reports what the safety search has shown of hangs, and whether a search
// for them is to follow.
func (c *checker) inferHangs() (searches bool) {
	c.hangs = hang.Undecided()
	c.hangs.Infer(c.conclusion, c.seen)
	// Whether a search that stops at a failure has met a hang by then is chance.
	unasked := c.report.Safe == No && !c.asksAboutHangs()
	if unasked && c.hangs.Hang != nil {
		c.hangs = hang.Undecided()
	}
	c.reportHangs()
	return !unasked && !c.hangs.Settled(c.asksLockFree())
}

// searchHangs is the order in which the ways to decide hangs are tried.
func (c *checker) searchHangs() {
	b := c.budget
	if c.report.Safe == No {
		b = b.AllBut(4) // the rest is for the bad schedule
	}
	task := hang.Task{WantsLockFree: c.asksLockFree(), MayBeInfinite: !c.report.Complete}
	search := func(b drive.Budget, work int64) {
		task.Work = work
		c.hangPhase(func(p *drive.Problem, known hang.Verdicts) hang.Verdicts { return hang.Search(b, p, known, task) })
	}

	// Where the safety search was cut short, a brief look may still find a hang.
	if !c.report.Complete {
		search(b.WithGrace(graceToFindHang), b.Tuned.BriefLook)
		if c.hangs.Stopped == drive.StoppedByWork {
			c.hangs.Stopped = c.report.Stopped
		}
		if !c.asksAboutHangs() {
			return
		}
	}

	// What made the safety search small often does the same here.
	if c.report.Method == RaceSearch && c.report.Safe == Yes {
		c.hangPhase(func(p *drive.Problem, known hang.Verdicts) hang.Verdicts {
			return hang.SearchRaces(b.Share(2), p.Races, known, task)
		})
	}

	if c.problem != nil && c.problem.WorkOnTwins > 0 {
		// Where few tasks are alike, persistent sets save more than symmetry does.
		brief := b.Tuned.BriefLook + c.problem.WorkOnTwins
		c.learnFutures(b.Share(2), brief)
		if c.problem != nil && c.problem.Futures != nil {
			search(b.Share(2), brief)
		}
		c.hangPhase(func(p *drive.Problem, known hang.Verdicts) hang.Verdicts {
			return hang.SearchTwins(b.Share(2), p, known, task)
		})
	}

	c.learnFutures(b.Share(2), hang.Unbounded)
	search(b, hang.Unbounded)
}

// learnFutures makes a whole stateful search of the plain graph, for its facts and its
// futures, unless a limit is in the way.
func (c *checker) learnFutures(b drive.Budget, work int64) {
	if c.report.Stopped != "" || c.options.Reduction != DPORHash {
		return
	}
	c.hangPhase(func(p *drive.Problem, known hang.Verdicts) hang.Verdicts {
		if p.Futures != nil {
			return known
		}
		whole := &drive.Problem{Program: p.Program, Code: p.Code, Graph: p.Graph, KeepsGraph: true, Found: drive.NewFindings(drive.Everything)}
		whole.Prepare = func(s *drive.Search) { s.Allow(work) }
		known.Infer(stateful.Search(b, whole), whole.Found.Snapshot())
		p.Futures = whole.Futures
		return known
	})
}

// hangPhase runs a phase if something is left to decide. A phase that fails loses nothing.
func (c *checker) hangPhase(phase func(*drive.Problem, hang.Verdicts) hang.Verdicts) {
	known := c.hangs
	if known.Settled(c.asksLockFree()) {
		return
	}
	more, stop := improve(c, func(p *drive.Problem) *hang.Verdicts {
		roomyGraph(c.budget, p)
		return new(phase(p, known))
	})
	if more == nil {
		c.hangs.Stopped = cmp.Or(stop, known.Stopped)
		return
	}
	c.hangs = *more
}

// shortenHang leaves the hang as it was found if it fails, or would need nodes for very many tasks.
func (c *checker) shortenHang() {
	if c.problem != nil && c.problem.Straight.IsLarge {
		return
	}
	found := c.hangs.Hang
	shorter, _ := improve(c, func(p *drive.Problem) *Hang {
		roomyGraph(c.budget, p)
		return hang.Shorten(c.budget.WithGrace(graceToShortenHang), p, found)
	})
	c.hangs.Hang = cmp.Or(shorter, found)
}

func (c *checker) reportHangs() {
	report, v := c.report, &c.hangs
	report.DeadlockFree, report.Live, report.LockFree, report.Hang = v.DeadlockFree, v.Live, v.LockFree, v.Hang
	report.SILive = report.Live.Or(report.Terminates.Not())
	if !v.Settled(c.asksLockFree()) {
		report.HangsStopped = v.Stopped
	}
	if report.SILive == No {
		report.Ending = c.seen.Good[0].Schedule()
	}
}
