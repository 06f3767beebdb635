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

const (
	firstProbeAt = 1 << 17 // of the search's work; the next at twice that, and so on
	probeShare   = 64
	deepPath     = 1 << 10
)

func newProber() *prober {
	return &prober{random: rand.New(rand.NewPCG(1, 2)), nextAt: firstProbeAt}
}

func (p *prober) keepUp(s *search) {
	if work := s.graph.Work(); work >= p.nextAt {
		p.probe(s, work/probeShare+1<<15)
		if s.isLost() {
			hunt(s.budget, s.graph, s.found, work/probeShare)
		}
		p.nextAt = 2 * s.graph.Work()
	}
}

// isLost reports whether the search may be following a task that never ends.
func (s *search) isLost() bool {
	return !s.forgetful && len(s.path) > s.sharedSteps+deepPath && !s.found.hasBad.Load()
}

// hunt looks breadth first for a bad schedule.
func hunt(b budget, graph *vm.Graph, found *findings, work int64) {
	if z := newMinimizer(b, graph, FewestSteps); z.run(work) {
		found.addBad(z.driver)
	}
}

func (p *prober) probe(s *search, work int64) {
	o := newObserver(newDriver(s.budget, s.graph, vm.Collect), s.found)
	o.allow(work)
	p.longest = min(p.longest+2, 20)
	for o.mayGoOn() && !s.found.reached.Load() {
		p.walk(o.driver, 32<<p.random.IntN(p.longest))
		if o.observe(); len(o.path) == 0 && o.machine.Settled() {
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
		if forked = forked || m.Active() > 1; forked {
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

// randomTask picks an active task: uniformly if there are few, and otherwise
// from those a short way to the right of near.
func randomTask(m *vm.Machine, near vm.Task, random *rand.Rand) vm.Task {
	const reach = 64
	t := near
	if !m.Kind(t).IsStep() {
		t = vm.NoTask
	}
	for hops := random.IntN(min(m.Active(), reach)); hops >= 0; hops-- {
		if t = m.Next(t); t == vm.NoTask {
			t = m.Next(t)
		}
	}
	return t
}
