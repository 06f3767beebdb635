package explore

import (
	"slices"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// minimize returns a least bad schedule, or else the best that it knows and the
// limit that it met.
func minimize(b budget, p *problem, known []string, by Minimize) (bad []string, stopped Stop) {
	known = shorten(b, p.graph, known, by)
	if s, exact := summarize(b, p.graph, known); exact && s.Preemptions == 0 && noneShorter(b, p.graph, known) {
		return known, ""
	}
	if by == FewestSteps {
		// The search by preemptions reaches much further, and often finds as few steps.
		other, stopped := cheapestBad(b.allBut(2), p, FewestPreemptions, workOnFallback)
		if other != nil && len(other) <= len(known) {
			known = other
			if stopped == "" && noneShorter(b, p.graph, known) {
				return known, ""
			}
		}
	}
	bad, stopped = cheapestBad(b, p, by, 1<<62)
	if bad == nil {
		return known, stopped
	}
	return bad, stopped
}

// hunt looks breadth first for a bad schedule.
func hunt(b budget, graph *vm.Graph, found *findings, work int64) {
	z := newMinimizer(b, graph, FewestSteps)
	if z.run(work) {
		found.addBad(z.witness())
	}
}

const (
	workOnFallback = 1 << 25
	workOnBound    = 1 << 19
)

// noneShorter reports whether a cheap bound shows that no bad schedule has fewer steps.
func noneShorter(b budget, graph *vm.Graph, bad []string) bool {
	d := newDriver(b, graph.Emptied(), vm.Collect)
	d.allow(workOnBound)
	return d.toFirstChoice() && d.machine.Stuck() == vm.NoTask && d.machine.NoStuckWithin(len(bad)-len(d.path)-1, workOnBound)
}

// minimizer is Dijkstra's algorithm on pairs of a state and its running task,
// which is all that the cost of what follows depends on. It takes no step from
// the reduced search, so that it ranges over all schedules.
//
// A step costs either no preemption or one. Visits are made in order of cost, so
// one cursor into them for each kind of step does the work of a priority queue.
type minimizer struct {
	*driver
	by      Minimize
	visits  []visit
	seen    hashing.Set
	lineage []waypoint // the visits on the machine's path
	detour  []uint32
	// futures is set if only main can get stuck, and all futures are known.
	futures *por.Futures
}

type visit struct {
	cost
	parent   uint32
	task     vm.Task
	forced   vm.Task // the running task, or a task that may as well go first
	mayLeave bool    // other tasks can step here, at the cost of a preemption
}

type waypoint struct {
	place
	visit uint32
}

func newMinimizer(b budget, graph *vm.Graph, by Minimize) *minimizer {
	z := &minimizer{driver: newDriver(b, graph, vm.Collect), by: by}
	z.tableBytes = func() int64 { return z.seen.Bytes() + storage.Bytes(z.visits) }
	return z
}

// cheapestBad returns nil if the budget or the work runs out.
func cheapestBad(b budget, p *problem, by Minimize, work int64) (bad []string, stopped Stop) {
	z := newMinimizer(b, p.graph, by)
	if p.futures != nil && p.graph.OnlyMainGetsStuck() {
		z.futures = p.futures
	}
	if !z.run(work) {
		if z.limit() == "" {
			panic("the minimizer ran out of states before it met the bad schedule that the search had found")
		}
		return nil, z.limit()
	}
	// A task that met a limit might have gone on to fail sooner.
	return z.names(z.path), Stop(z.machine.Limit().String())
}

// run reports whether it has brought the machine to a stuck state.
func (z *minimizer) run(work int64) bool {
	z.allow(work)
	z.skipPrefix()
	if z.machine.Stuck() != vm.NoTask || !z.mayGoOn() {
		return z.machine.Stuck() != vm.NoTask
	}
	z.record(visit{})
	z.lineage = append(z.lineage, waypoint{z.here(), 0})
	staying, preempting := 0, 0
	for z.mayGoOn() {
		for preempting < len(z.visits) && !z.visits[preempting].mayLeave {
			preempting++
		}
		var found bool
		switch {
		case staying < len(z.visits) && (preempting == len(z.visits) || !z.after(preempting, true).less(z.after(staying, false), z.by)):
			found = z.expand(staying, false)
			staying++
		case preempting < len(z.visits):
			found = z.expand(preempting, true)
			preempting++
		default:
			return false
		}
		if found {
			return true
		}
	}
	return false
}

func (z *minimizer) after(from int, preempt bool) cost {
	next := z.visits[from].cost
	if next.steps++; preempt {
		next.preemptions++
	}
	return next
}

// expand takes from a visit the steps that preempt, or else those that do not.
func (z *minimizer) expand(from int, preempt bool) (stuck bool) {
	if !z.goTo(uint32(from)) {
		return false
	}
	m, here := z.machine, z.lineage[len(z.lineage)-1].place
	forced := z.visits[from].forced
	for t := m.Next(vm.NoTask); t != vm.NoTask && z.mayGoOn(); t = m.Next(t) {
		if forced != vm.NoTask && !preempt {
			t = forced
		} else if t == forced {
			continue
		}
		z.step(t)
		if !z.settleUntilStuck() || m.Stuck() != vm.NoTask {
			return m.Stuck() != vm.NoTask
		}
		z.record(visit{cost: z.after(from, preempt), parent: uint32(from), task: t})
		z.backTo(&here)
		if t == forced {
			break
		}
	}
	return false
}

// record adds the present state, unless it has been reached at no greater cost.
func (z *minimizer) record(v visit) {
	m := z.machine
	if m.Active() == 0 || !z.seen.Add(z.fingerprint().With(uint32(m.Running()))) {
		return
	}
	v.forced = m.Running()
	if v.forced == vm.NoTask {
		if leftmost := m.Next(vm.NoTask); z.isIndifferent(leftmost) {
			v.forced = leftmost
		}
	} else {
		v.mayLeave = m.Active() > 1 && !z.isIndifferent(v.forced)
	}
	z.visits = append(storage.Grow(z.visits, 1), v)
}

// isIndifferent reports whether a task's steps race with nothing, while every
// bad schedule has to take them all. Taking them first then costs no more.
func (z *minimizer) isIndifferent(t vm.Task) bool {
	return z.futures != nil && !z.graph.NamesVary() && (t == vm.Main || z.futures.Quiet(por.Node(z.machine.At(t))))
}

// goTo brings the machine to a visit, by way of the last one that they share. It
// reports whether the budget lasted.
func (z *minimizer) goTo(target uint32) bool {
	z.detour = z.detour[:0]
	depth := int(z.visits[target].steps)
	for ; depth >= len(z.lineage) || z.lineage[depth].visit != target; depth-- {
		z.detour, target = append(z.detour, target), z.visits[target].parent
	}
	z.lineage = z.lineage[:depth+1]
	z.backTo(&z.lineage[depth].place)
	for _, next := range slices.Backward(z.detour) {
		z.step(z.visits[next].task)
		if !z.settle() || !z.mayGoOn() {
			return false
		}
		z.lineage = append(z.lineage, waypoint{z.here(), next})
	}
	return true
}
