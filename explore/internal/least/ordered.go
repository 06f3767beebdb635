package least

import (
	"math"
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// Hunt looks breadth first for a bad schedule.
func Hunt(b drive.Budget, graph *vm.Graph, found *drive.Findings, work int64) {
	z := newMinimizer(mover{Driver: drive.NewDriver(b, graph, vm.Collect)}, answer.FewestSteps)
	if z.run(work) {
		found.AddBad(z.Witness())
	}
}

// minimizer is Dijkstra's algorithm on pairs of a state and its running task,
// which is all that the cost of what follows depends on. It is slower than the
// deepener, but never runs a task beyond the cost of a least schedule.
//
// A step costs either no preemption or one. Visits are made in order of cost, so
// one cursor into them for each kind of step does the work of a priority queue.
type minimizer struct {
	mover
	by      answer.Minimize
	visits  []visit
	seen    hashing.Set
	lineage []waypoint // the visits on the machine's path
	detour  []uint32
}

type visit struct {
	cost
	parent   uint32
	task     vm.Task
	forced   vm.Task // the running task, or a task that may as well go first
	mayLeave bool    // other tasks can step here, at the cost of a preemption
}

type waypoint struct {
	drive.Place
	visit uint32
}

func newMinimizer(v mover, by answer.Minimize) *minimizer {
	z := &minimizer{mover: v, by: by}
	z.TableBytes = func() int64 { return z.seen.Bytes() + storage.Bytes(z.visits) }
	return z
}

// cheapestBad returns nil if the budget runs out.
func cheapestBad(v mover, by answer.Minimize) (bad []string, stopped answer.Stop) {
	z := newMinimizer(v, by)
	if !z.run(math.MaxInt64 / 2) {
		if z.Limit() == "" {
			panic("the minimizer ran out of states before it met the bad schedule that the search had found")
		}
		return nil, z.Limit()
	}
	// A task that met a limit might have gone on to fail sooner.
	return z.Names(z.Path), answer.Stop(z.Machine.Limit().String())
}

// run reports whether it has brought the machine to a stuck state.
func (z *minimizer) run(work int64) bool {
	z.Allow(work)
	z.SkipPrefix()
	if z.Machine.Stuck() != vm.NoTask || !z.MayGoOn() {
		return z.Machine.Stuck() != vm.NoTask
	}
	z.record(visit{})
	z.lineage = append(z.lineage, waypoint{z.Here(), 0})
	staying, preempting := 0, 0
	for z.MayGoOn() {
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
	next.steps++
	if preempt {
		next.preemptions++
	}
	return next
}

// expand takes from a visit the steps that preempt, or else those that do not.
func (z *minimizer) expand(from int, preempt bool) (stuck bool) {
	if !z.goTo(uint32(from)) {
		return false
	}
	m, here := z.Machine, z.lineage[len(z.lineage)-1].Place
	forced := z.visits[from].forced
	t := forced
	if preempt || forced == vm.NoTask {
		t = z.nextUnlike(vm.NoTask)
	}
	for ; t != vm.NoTask && z.MayGoOn(); t = z.nextUnlike(t) {
		z.Step(t)
		if !z.SettleUntilStuck() || m.Stuck() != vm.NoTask {
			return m.Stuck() != vm.NoTask
		}
		z.record(visit{cost: z.after(from, preempt), parent: uint32(from), task: t})
		z.BackTo(&here)
		if t == forced {
			break
		}
	}
	return false
}

// record adds the present state, unless it has been reached at no greater cost.
func (z *minimizer) record(v visit) {
	m := z.Machine
	if m.Active() == 0 || !z.seen.Add(z.Fingerprint().With(uint32(m.At(m.Running())))) {
		return
	}
	v.forced, v.mayLeave = z.forced()
	z.visits = append(storage.Grow(z.visits, 1), v)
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
	z.BackTo(&z.lineage[depth].Place)
	for _, next := range slices.Backward(z.detour) {
		z.Step(z.visits[next].task)
		if !z.Settle() || !z.MayGoOn() {
			return false
		}
		z.lineage = append(z.lineage, waypoint{z.Here(), next})
	}
	return true
}
