package explore

import (
	"math"
	"math/rand/v2"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// driver steps one machine within a budget, and keeps the schedule so far.
type driver struct {
	budget
	graph   *vm.Graph
	machine *vm.Machine
	garbage vm.Garbage
	path    []vm.Task
	stopped Stop
	vmLimit vm.Limit // met by an earlier machine of this driver

	// forgetful is set while the driver will never go back.
	forgetful bool
	nextPoll  int64
	polledAt  int64 // the graph's work at the last poll, less what was charged since
	workLimit int64
	peakBytes int64
	// tableBytes is the memory that the search holds besides the driver's.
	tableBytes func() int64
	// onPoll runs every so often, between two moves of the machine.
	onPoll func(bytes int64)
}

func newDriver(b budget, graph *vm.Graph, garbage vm.Garbage) *driver {
	return &driver{
		budget: b, graph: graph, machine: vm.NewMachine(graph, garbage), garbage: garbage,
		polledAt: graph.Work(), nextPoll: graph.Work() + b.tuned.WorkPerPoll, workLimit: math.MaxInt64,
	}
}

// stoppedByWork is the stop of a driver that has used up its allowance.
const stoppedByWork Stop = "work"

// allow stops the driver after some more work, and lifts an earlier such stop.
func (d *driver) allow(work int64) {
	d.workLimit = d.graph.Work() + work
	if d.stopped == stoppedByWork {
		d.stopped = ""
	}
}

// mayGoOn reports whether the budget lasts. It is cheap enough for every step.
func (d *driver) mayGoOn() bool {
	if d.graph.Work() >= d.nextPoll {
		d.poll()
	}
	return d.stopped == ""
}

// charge counts work that the graph does not see, so that the next poll comes in time.
func (d *driver) charge(work int64) {
	d.nextPoll -= work
	d.polledAt -= work
}

// afford charges work, and reports whether the budget lasts.
func (d *driver) afford(work int64) bool {
	d.charge(work)
	return d.mayGoOn()
}

// renew empties the graph, and starts again on a new machine.
func (d *driver) renew() {
	d.vmLimit = max(d.vmLimit, d.machine.Limit())
	d.graph = d.graph.Emptied()
	d.machine, d.path = vm.NewMachine(d.graph, d.garbage), d.path[:0]
	d.polledAt, d.nextPoll = 0, 0
}

func (d *driver) bytes() int64 {
	bytes := d.graph.Bytes() + d.machine.Bytes() + storage.Bytes(d.path)
	if d.tableBytes != nil {
		bytes += d.tableBytes()
	}
	d.peakBytes = max(d.peakBytes, bytes)
	return bytes
}

func (d *driver) poll() {
	bytes := d.bytes()
	if d.stopped == "" {
		d.stopped = d.spend(d.graph.Work()-d.polledAt, bytes)
	}
	if d.stopped == "" && d.onPoll != nil {
		d.onPoll(bytes)
	}
	d.polledAt, d.nextPoll = d.graph.Work(), d.graph.Work()+d.tuned.WorkPerPoll
	if d.stopped == "" && d.graph.Work() > d.workLimit {
		d.stopped = stoppedByWork
	}
}

// limit is why the driver has not seen all that it was asked to, or "".
func (d *driver) limit() Stop {
	if d.stopped != "" {
		return d.stopped
	}
	return Stop(max(d.vmLimit, d.machine.Limit()).String())
}

func (d *driver) fingerprint() hashing.Fingerprint { return d.machine.Fingerprint() }

func (d *driver) step(t vm.Task) {
	d.machine.Step(t)
	d.path = append(d.path, t)
}

func (d *driver) resume() {
	if d.forgetful {
		d.machine.Forget()
	}
	d.machine.Resume()
}

// settle makes the silent moves, and reports whether it came to their end.
func (d *driver) settle() bool {
	for !d.machine.Settled() && d.mayGoOn() {
		d.resume()
	}
	return d.machine.Settled()
}

// settleUntilStuck is settle, but has no need to go on once a task is stuck.
func (d *driver) settleUntilStuck() bool {
	for !d.machine.Settled() && d.machine.Stuck() == vm.NoTask && d.mayGoOn() {
		d.resume()
	}
	return d.machine.Settled() || d.machine.Stuck() != vm.NoTask
}

// patience is the silent work after which a task is no longer waited for.
const patience = 1 << 20

// settlePatiently is settle for those who must outlast a task that never settles.
func (d *driver) settlePatiently() {
	for end := d.graph.Work() + patience; !d.machine.Settled() && d.graph.Work() < end && d.mayGoOn(); {
		d.resume()
	}
}

// awaitRunning makes silent moves, for at most so much work, until it is known
// whether a step by another task would preempt the one that took the last.
func (d *driver) awaitRunning(work int64) {
	m, end := d.machine, d.graph.Work()+work
	for !m.Settled() && m.Running() != vm.NoTask && !m.Kind(m.Running()).IsStep() && d.graph.Work() < end && d.mayGoOn() {
		d.resume()
	}
}

// await makes silent moves until a task is ready, and reports whether it is.
func (d *driver) await(t vm.Task) bool {
	for !d.machine.Kind(t).IsStep() && !d.machine.Settled() && d.mayGoOn() {
		d.resume()
	}
	return d.machine.Kind(t).IsStep()
}

// place is a point on the driver's path.
type place struct {
	mark  vm.Mark
	steps int
}

func (d *driver) here() place { return place{d.machine.Mark(), len(d.path)} }

func (d *driver) backTo(p *place) {
	d.machine.Undo(p.mark)
	d.path = d.path[:p.steps]
}

// skipPrefix takes the first steps, for as long as one task alone is ready and
// none is stuck. Every schedule starts with them, so they are never undone.
func (d *driver) skipPrefix() {
	var seen cycleFinder
	m := d.machine
	d.forgetful = true
	defer func() { d.forgetful = false }()
	for d.settleUntilStuck() && m.Active() == 1 && m.Stuck() == vm.NoTask && !seen.repeats(d.fingerprint()) && d.mayGoOn() {
		// A machine that keeps its garbage would not see this loop come round.
		if d.garbage == vm.Keep && m.Allocations() > 1<<8 {
			return
		}
		m.Forget()
		d.step(m.Next(vm.NoTask))
	}
}

// names spells tasks.
func (d *driver) names(tasks []vm.Task) []string { return spell(d.graph.Names(), tasks) }

// numbers is the converse of names.
func (d *driver) numbers(names []string) []vm.Task {
	tasks := make([]vm.Task, len(names))
	for i, name := range names {
		if i > 0 && name == names[i-1] {
			tasks[i] = tasks[i-1]
		} else {
			tasks[i] = d.graph.Names().Task(name)
		}
	}
	return tasks
}

// cycleFinder sees, by Brent's method, that a sequence of states has begun to
// repeat. It holds one state, and is late by less than a factor of three.
type cycleFinder struct {
	checkpoint hashing.Fingerprint
	count      uint64
}

func (c *cycleFinder) repeats(f hashing.Fingerprint) bool {
	if c.count > 0 && f == c.checkpoint {
		return true
	}
	c.count++
	if c.count&(c.count-1) == 0 {
		c.checkpoint = f
	}
	return false
}

// toFirstChoice takes the steps that all schedules share and settles, stuck or
// not. It reports whether the budget lasted.
func (d *driver) toFirstChoice() bool {
	d.skipPrefix()
	return d.settle() && d.mayGoOn()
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
		t = m.Next(t)
		if t == vm.NoTask {
			t = m.Next(t)
		}
	}
	return t
}
