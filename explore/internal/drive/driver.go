package drive

import (
	"math"
	"math/rand/v2"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// Driver steps one machine within a budget, and keeps the schedule so far.
type Driver struct {
	Budget
	Graph   *vm.Graph
	Machine *vm.Machine
	garbage vm.Garbage
	Path    []vm.Task
	Stopped answer.Stop
	VMLimit vm.Limit // met by an earlier machine of this driver

	// Forgetful is set while the driver will never go back.
	Forgetful bool
	nextPoll  int64
	PolledAt  int64 // the graph's work at the last poll, less what was charged since
	workLimit int64
	PeakBytes int64
	// TableBytes is the memory that the search holds besides the driver's.
	TableBytes func() int64
	// OnPoll runs every so often, between two moves of the machine.
	OnPoll func(bytes int64)
}

// NewDriver starts the program of a graph.
func NewDriver(b Budget, graph *vm.Graph, garbage vm.Garbage) *Driver {
	return &Driver{
		Budget: b, Graph: graph, Machine: vm.NewMachine(graph, garbage), garbage: garbage,
		PolledAt: graph.Work(), nextPoll: graph.Work() + b.Tuned.WorkPerPoll, workLimit: math.MaxInt64,
	}
}

// StoppedByWork is the stop of a driver that has used up its allowance.
const StoppedByWork answer.Stop = "work"

// Allow stops the driver after some more work, and lifts an earlier such stop.
func (d *Driver) Allow(work int64) {
	d.workLimit = d.Graph.Work() + work
	if d.Stopped == StoppedByWork {
		d.Stopped = ""
	}
}

// MayGoOn reports whether the budget lasts. It is cheap enough for every step.
func (d *Driver) MayGoOn() bool {
	if d.Graph.Work() >= d.nextPoll {
		d.poll()
	}
	return d.Stopped == ""
}

// Charge counts work that the graph does not see, so that the next poll comes in time.
func (d *Driver) Charge(work int64) {
	d.nextPoll -= work
	d.PolledAt -= work
}

// Afford charges work, and reports whether the budget lasts.
func (d *Driver) Afford(work int64) bool {
	d.Charge(work)
	return d.MayGoOn()
}

// Renew empties the graph, and starts again on a new machine.
func (d *Driver) Renew() {
	d.VMLimit = max(d.VMLimit, d.Machine.Limit())
	d.Graph = d.Graph.Emptied()
	d.Machine, d.Path = vm.NewMachine(d.Graph, d.garbage), d.Path[:0]
	d.PolledAt, d.nextPoll = 0, 0
}

// Bytes is the memory that the driver and its search hold.
func (d *Driver) Bytes() int64 {
	bytes := d.Graph.Bytes() + d.Machine.Bytes() + storage.Bytes(d.Path)
	if d.TableBytes != nil {
		bytes += d.TableBytes()
	}
	d.PeakBytes = max(d.PeakBytes, bytes)
	return bytes
}

func (d *Driver) poll() {
	bytes := d.Bytes()
	if d.Stopped == "" {
		d.Stopped = d.Spend(d.Graph.Work()-d.PolledAt, bytes)
	}
	if d.Stopped == "" && d.OnPoll != nil {
		d.OnPoll(bytes)
	}
	d.PolledAt, d.nextPoll = d.Graph.Work(), d.Graph.Work()+d.Tuned.WorkPerPoll
	if d.Stopped == "" && d.Graph.Work() > d.workLimit {
		d.Stopped = StoppedByWork
	}
}

// Limit is why the driver has not seen all that it was asked to, or "".
func (d *Driver) Limit() answer.Stop {
	if d.Stopped != "" {
		return d.Stopped
	}
	return answer.Stop(max(d.VMLimit, d.Machine.Limit()).String())
}

// Fingerprint stands for the present state.
func (d *Driver) Fingerprint() hashing.Fingerprint { return d.Machine.Fingerprint() }

// Step takes a step of a ready task.
func (d *Driver) Step(t vm.Task) {
	d.Machine.Step(t)
	d.Path = append(d.Path, t)
}

func (d *Driver) resume() {
	if d.Forgetful {
		d.Machine.Forget()
	}
	d.Machine.Resume()
}

// Settle makes the silent moves, and reports whether it came to their end.
func (d *Driver) Settle() bool {
	for !d.Machine.Settled() && d.MayGoOn() {
		d.resume()
	}
	return d.Machine.Settled()
}

// SettleUntilStuck is settle, but has no need to go on once a task is stuck.
func (d *Driver) SettleUntilStuck() bool {
	for !d.Machine.Settled() && d.Machine.Stuck() == vm.NoTask && d.MayGoOn() {
		d.resume()
	}
	return d.Machine.Settled() || d.Machine.Stuck() != vm.NoTask
}

// patience is the silent work after which a task is no longer waited for.
const patience = 1 << 20

// SettlePatiently is settle for those who must outlast a task that never settles.
func (d *Driver) SettlePatiently() {
	for end := d.Graph.Work() + patience; !d.Machine.Settled() && d.Graph.Work() < end && d.MayGoOn(); {
		d.resume()
	}
}

// AwaitRunning makes silent moves, for at most so much work, until it is known
// whether a step by another task would preempt the one that took the last.
func (d *Driver) AwaitRunning(work int64) {
	m, end := d.Machine, d.Graph.Work()+work
	for !m.Settled() && m.Running() != vm.NoTask && !m.Kind(m.Running()).IsStep() && d.Graph.Work() < end && d.MayGoOn() {
		d.resume()
	}
}

// Await makes silent moves until a task is ready, and reports whether it is.
func (d *Driver) Await(t vm.Task) bool {
	for !d.Machine.Kind(t).IsStep() && !d.Machine.Settled() && d.MayGoOn() {
		d.resume()
	}
	return d.Machine.Kind(t).IsStep()
}

// Place is a point on the driver's path.
type Place struct {
	Mark  vm.Mark
	steps int
}

// Here is the present state, which must be settled.
func (d *Driver) Here() Place { return Place{d.Machine.Mark(), len(d.Path)} }

// BackTo undoes the steps since a place.
func (d *Driver) BackTo(p *Place) {
	d.Machine.Undo(p.Mark)
	d.Path = d.Path[:p.steps]
}

// SkipPrefix takes the first steps, for as long as one task alone is ready and
// none is stuck. Every schedule starts with them, so they are never undone.
func (d *Driver) SkipPrefix() {
	var seen CycleFinder
	m := d.Machine
	d.Forgetful = true
	defer func() { d.Forgetful = false }()
	for d.SettleUntilStuck() && m.Active() == 1 && m.Stuck() == vm.NoTask && !seen.Repeats(d.Fingerprint()) && d.MayGoOn() {
		// A machine that keeps its garbage would not see this loop come round.
		if d.garbage == vm.Keep && m.Allocations() > 1<<8 {
			return
		}
		m.Forget()
		d.Step(m.Next(vm.NoTask))
	}
}

// Names spells tasks.
func (d *Driver) Names(tasks []vm.Task) []string { return spell(d.Graph.Names(), turnsOf(tasks)) }

// CycleFinder sees, by Brent's method, that a sequence of states has begun to
// repeat. It holds one state, and is late by less than a factor of three.
type CycleFinder struct {
	checkpoint hashing.Fingerprint
	count      uint64
}

// Repeats is given each state in turn.
func (c *CycleFinder) Repeats(f hashing.Fingerprint) bool {
	if c.count > 0 && f == c.checkpoint {
		return true
	}
	c.count++
	if c.count&(c.count-1) == 0 {
		c.checkpoint = f
	}
	return false
}

// ToFirstChoice takes the steps that all schedules share and settles, stuck or
// not. It reports whether the budget lasted.
func (d *Driver) ToFirstChoice() bool {
	d.SkipPrefix()
	return d.Settle() && d.MayGoOn()
}

// RandomTask picks an active task: uniformly if there are few, and otherwise
// from those a short way to the right of near.
func RandomTask(m *vm.Machine, near vm.Task, random *rand.Rand) vm.Task {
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
