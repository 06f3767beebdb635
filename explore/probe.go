package explore

import (
	"math/rand/v2"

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

// newProber is a sideline for one search.
func newProber(b budget) sideline {
	return &prober{random: rand.New(rand.NewPCG(1, 2)), nextAt: b.tuned.FirstProbe}
}

// keepUp probes each time that the search's work has doubled.
func (p *prober) keepUp(s *search) {
	if work := s.graph.Work(); work >= p.nextAt {
		p.probe(s, work/probeShare+s.tuned.FirstProbe/4)
		if s.isLost() {
			hunt(s.budget, s.graph, s.found, work/probeShare)
		}
		p.nextAt = 2 * s.graph.Work()
	}
}

// finish gives a search that met a cycle a last chance of its witnesses.
func (p *prober) finish(s *search) {
	if s.stopped != StoppedByCycle {
		return
	}
	p.probe(s, s.tuned.FirstProbe)
	if s.found.reached.Load() {
		s.stopped = reachedGoal
	}
}

func (p *prober) probe(s *search, work int64) {
	o := newObserver(newDriver(s.budget, s.graph, vm.Collect), s.found)
	o.allow(work)
	p.longest = min(p.longest+2, 20)
	for o.mayGoOn() && !s.found.reached.Load() {
		p.walk(o.driver, 32<<p.random.IntN(p.longest))
		o.observe()
		if len(o.path) == 0 && o.machine.Settled() {
			return
		}
		o.path = o.path[:0]
		o.machine.Restart()
	}
}

// walk takes steps in bursts, for so many moves after the first fork.
func (p *prober) walk(d *driver, moves int) {
	m, t := d.machine, vm.NoTask
	burst := 1 << p.random.IntN(6)
	for forked := false; moves > 0 && m.Active() > 0 && m.Stuck() == vm.NoTask && d.mayGoOn(); {
		forked = forked || m.Active() > 1
		if forked {
			moves--
		}
		if !m.Kind(t).IsStep() || p.random.IntN(burst) == 0 {
			t = randomTask(m, t, p.random)
		}
		if m.Kind(t).IsStep() {
			d.step(t)
		} else {
			m.Resume()
		}
	}
}
