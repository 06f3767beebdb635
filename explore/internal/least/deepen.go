package least

import (
	"math"
	"slices"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// deepener searches depth first for a schedule that costs less than the best one
// known, in rounds that allow more and more preemptions.
type deepener struct {
	mover
	*bounds
	table    arrivals
	branches []branch
	start    drive.Place

	round   uint32
	allowed cost
	// The present round has left out a step for want of preemptions, or of steps.
	wantsPreemptions, wantsSteps bool
	// inDoubt is set once a task has met a limit or been silent for long. Only a search
	// in order of cost can tell whether that comes too late to matter.
	inDoubt bool
}

// branch is a state on the path from which other tasks are still to be tried.
type branch struct {
	drive.Place
	next  vm.Task
	after cost // that of a step by next
}

func newDeepener(v mover, known *bounds) *deepener {
	d := &deepener{mover: v, bounds: known, table: arrivals{by: known.by}}
	d.TableBytes = func() int64 { return storage.Bytes(d.table.slots) + storage.Bytes(d.branches) }
	return d
}

// run reports whether it has shown the best schedule to be least.
func (d *deepener) run() bool {
	d.SkipPrefix()
	if d.Machine.Stuck() != vm.NoTask {
		d.best, d.cost = d.Path, cost{0, uint32(len(d.Path))}
		d.lower = d.cost
		return true
	}
	if !d.isSure() {
		return false
	}
	d.start = d.Here()
	// A cap on the steps keeps one endless schedule from hiding the others.
	const growth = 8
	for steps := uint64(len(d.best)) + uint64(d.Tuned.ExtraSteps); d.isSure() && !d.isLeast(); steps *= growth {
		d.deepen(uint32(min(steps, math.MaxInt32)))
	}
	return !d.inDoubt && d.Machine.Limit() == vm.NoLimit && d.isLeast()
}

func (d *deepener) isSure() bool {
	return !d.inDoubt && d.Machine.Limit() == vm.NoLimit && d.MayGoOn()
}

// deepen finds a least schedule if there is one of at most so many steps.
func (d *deepener) deepen(steps uint32) {
	wasCapped := false
	var lastWork int64
	for fewest, extra := d.lower.preemptions, uint32(0); d.mayImprove(cost{fewest, 0}); {
		start := d.Graph.Work()
		d.search(cost{fewest + extra, steps})
		fewest += extra + 1
		// Rounds that hardly grow mostly repeat each other, so some are passed over.
		work := d.Graph.Work() - start
		if 2*work < 3*lastWork {
			extra = min(2*extra+1, steps)
		}
		lastWork = work
		if !d.isSure() {
			return
		}
		wasCapped = wasCapped || d.wantsSteps
		if !wasCapped {
			d.lower.preemptions = fewest
		}
		if !d.wantsPreemptions {
			break
		}
	}
	d.lower.steps = max(d.lower.steps, steps+1)
	if !wasCapped {
		d.lower = d.cost
	}
}

// search is one round.
func (d *deepener) search(allowed cost) {
	d.round++
	d.allowed, d.wantsPreemptions, d.wantsSteps = allowed, false, false
	d.BackTo(&d.start)
	d.follow(cost{0, uint32(len(d.Path))})
	for len(d.branches) > 0 && d.isSure() {
		b := &d.branches[len(d.branches)-1]
		if b.next == vm.NoTask || !d.mayImprove(b.after) {
			d.branches = d.branches[:len(d.branches)-1]
			continue
		}
		d.BackTo(&b.Place)
		t := b.next
		b.next = d.nextUnlike(t)
		d.follow(d.move(t, b.after))
	}
}

// move takes a step that brings the cost to after, and with it the CAS of an update that
// the step begins. It gives the cost then.
func (d *deepener) move(t vm.Task, after cost) cost {
	if d.beginsUpdate(t) {
		d.Step(t)
		after.steps++
	}
	d.step(t)
	return after
}

func (d *deepener) step(t vm.Task) {
	d.Step(t)
	if !d.Machine.Settled() && d.Machine.Stuck() == vm.NoTask {
		d.SettlePatiently()
		d.inDoubt = !d.Machine.Settled() && d.Machine.Stuck() == vm.NoTask
	}
}

// follow goes on from the present state, which has some cost, for as long as a task is
// forced. It leaves a branch wherever there is a choice.
func (d *deepener) follow(now cost) {
	m := d.Machine
	for m.Stuck() == vm.NoTask {
		next := cost{now.preemptions, now.steps + 1}
		if m.Active() == 0 || !d.mayImprove(next) || !d.isSure() {
			return
		}
		if next.steps > d.allowed.steps {
			d.wantsSteps = true
			return
		}
		if !d.table.add(arrival{d.Fingerprint(), now, m.At(m.Running()), d.round}) {
			return
		}
		forced, mayLeave := d.forced()
		if forced == vm.NoTask {
			d.branch(next)
			return
		}
		if mayLeave {
			d.branch(cost{next.preemptions + 1, next.steps})
		}
		now = d.move(forced, next)
	}
	if now.less(d.cost, d.by) {
		d.best, d.cost = slices.Clone(d.Path), now
	}
}

func (d *deepener) branch(after cost) {
	switch {
	case !d.mayImprove(after):
	case after.preemptions > d.allowed.preemptions:
		d.wantsPreemptions = true
	default:
		d.branches = append(storage.Grow(d.branches, 1), branch{d.Here(), d.nextUnlike(vm.NoTask), after})
	}
}
