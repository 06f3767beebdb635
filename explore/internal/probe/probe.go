package probe

import (
	"math/rand/v2"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/least"
	"github.com/musketlang/musket/semantics/vm"
)

// prober runs random schedules of random length beside a long search. A
// depth-first search never comes back from a task that runs forever through new
// states; the probes still find its siblings' failures. While the search is deep,
// they also try all short schedules. They only ever add witnesses, and their seed
// is fixed.
type prober struct {
	random  *rand.Rand
	nextAt  int64
	longest int
}

const probeShare = 64

// New is a sideline for one search.
func New(b drive.Budget) drive.Sideline {
	return &prober{random: rand.New(rand.NewPCG(1, 2)), nextAt: b.Tuned.FirstProbe}
}

// KeepUp probes each time that the search's work has doubled.
func (p *prober) KeepUp(s *drive.Search) {
	if work := s.Graph.Work(); work >= p.nextAt {
		p.probe(s, work/probeShare+s.Tuned.FirstProbe/4)
		if s.IsLost() {
			least.Hunt(s.Budget, s.Graph, s.Found, work/probeShare)
		}
		p.nextAt = 2 * s.Graph.Work()
	}
}

// Finish gives a search that met a cycle a last chance of its witnesses.
func (p *prober) Finish(s *drive.Search) {
	if s.Stopped != answer.StoppedByCycle {
		return
	}
	p.probe(s, s.Tuned.FirstProbe)
	if s.Found.Reached.Load() {
		s.Stopped = drive.ReachedGoal
	}
}

func (p *prober) probe(s *drive.Search, work int64) {
	o := drive.NewObserver(drive.NewDriver(s.Budget, s.Graph, vm.Collect), s.Found)
	o.Allow(work)
	p.longest = min(p.longest+2, 20)
	for o.MayGoOn() && !s.Found.Reached.Load() {
		p.walk(o.Driver, 32<<p.random.IntN(p.longest))
		o.Observe()
		if len(o.Path) == 0 && o.Machine.Settled() {
			return
		}
		o.Path = o.Path[:0]
		o.Machine.Restart()
	}
}

// walk takes steps in bursts, for so many moves after the first fork.
func (p *prober) walk(d *drive.Driver, moves int) {
	m, t := d.Machine, vm.NoTask
	burst := 1 << p.random.IntN(6)
	for forked := false; moves > 0 && m.Active() > 0 && m.Stuck() == vm.NoTask && d.MayGoOn(); {
		forked = forked || m.Active() > 1
		if forked {
			moves--
		}
		if !m.Kind(t).IsStep() || p.random.IntN(burst) == 0 {
			t = drive.RandomTask(m, t, p.random)
		}
		if m.Kind(t).IsStep() {
			d.Step(t)
		} else {
			m.Resume()
		}
	}
}
