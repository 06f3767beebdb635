package hang

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/vm"
)

// twins is the part of a graph on which tasks at one node are interchangeable. A task
// stays at its node until it steps, so a run that is fair to the tasks is fair to the nodes.
type twins struct {
	plain  *vm.Graph
	listed map[vm.NodeID]bool
}

// SearchTwins is Search up to the exchange of tasks that are alike. It has no persistent
// sets, so it gives up where it costs much more than the safety search did.
func SearchTwins(b drive.Budget, p *drive.Problem, known Verdicts, task Task) Verdicts {
	const timesTheSafetySearch = 64
	nodes, work := p.Graph.Pooled(), b.Tuned.ShortHang+timesTheSafetySearch*p.WorkOnTwins
	for {
		g := newGraph(b, nodes, work-nodes.Work())
		g.twins = &twins{plain: p.Graph, listed: map[vm.NodeID]bool{}}
		s := search{graph: g, known: known}
		known = s.run(task)
		if known.Stopped != stoppedByRenaming {
			return known
		}
		known.Stopped = drive.StoppedByWork
		if nodes.Work() >= work {
			return known
		}
	}
}

// stoppedByRenaming ends a graph in which the way to a state now gives its arrays other
// names, as it does once their pool is known to have twins. A task that stands still
// would seem to leave its node there, and a fair loop could pass for an unfair one.
const stoppedByRenaming answer.Stop = "renamed"

func (tw *twins) oneAtEachNode(d *drive.Driver, tasks []vm.Task) []vm.Task {
	d.Charge(int64(len(tasks) / 8))
	clear(tw.listed)
	return slices.DeleteFunc(tasks, func(t vm.Task) bool {
		isListed := tw.listed[d.Machine.At(t)]
		tw.listed[d.Machine.At(t)] = true
		return isListed
	})
}

// realHang goes round a fair component with real tasks, until the very same configuration
// recurs. It is nil if that takes too long.
func (w *wayFinder) realHang(way []edge, entry stateID) *answer.Hang {
	const mostRounds = 256
	r := newRealRun(w)
	if !r.follow(way, vm.NoTask) {
		return nil
	}
	var rounds hashing.Stack
	var stepsBefore []int
	for rounds.Position(r.plain.Fingerprint()) < 0 {
		rounds.Push(r.plain.Fingerprint())
		stepsBefore = append(stepsBefore, len(r.plain.Path))
		if rounds.Len() > mostRounds || !r.goRound(entry) {
			return nil
		}
	}
	start, steps := stepsBefore[rounds.Position(r.plain.Fingerprint())], r.plain.Names(r.plain.Path)
	h := &answer.Hang{Kind: answer.Deadlock, Tasks: steps[:start:start], Loop: steps[start:]}
	if r.lastChange > start {
		h.Kind = answer.Livelock
	}
	return h
}

// realRun takes each step on a pooled machine, whose states are the graph's, and on a
// plain one, which tells tasks apart and shows the changes to private arrays.
type realRun struct {
	*wayFinder
	pooled, plain *drive.Driver
	// lastStep and lastChange count the steps up to a task's last, and the last that changed a cell.
	lastStep   map[vm.Task]int
	lastChange int
}

func newRealRun(w *wayFinder) *realRun {
	r := &realRun{
		wayFinder: w, lastStep: map[vm.Task]int{},
		pooled: drive.NewDriver(w.Budget, w.Graph, vm.Collect), plain: drive.NewDriver(w.Budget, w.twins.plain, vm.Collect),
	}
	r.plain.Allow(w.Tuned.ShortHang + w.Graph.Work())
	for _, t := range w.prefix {
		if r.settle() {
			r.step(t)
		}
	}
	return r
}

func (r *realRun) settle() bool {
	return r.pooled.Settle() && r.plain.Settle() && r.plain.MayGoOn() && r.plain.Limit() == "" && r.pooled.Limit() == ""
}

func (r *realRun) step(t vm.Task) {
	r.lastStep[t] = len(r.plain.Path) + 1
	if r.plain.Machine.Changes(t) {
		r.lastChange = r.lastStep[t]
	}
	r.pooled.Step(t)
	r.plain.Step(t)
}

// goRound gives a step to each task that is ready at the entry, and comes back after
// each, so that the tasks seldom change places.
func (r *realRun) goRound(entry stateID) bool {
	m, start := r.pooled.Machine, len(r.plain.Path)
	var owed []vm.Task
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		owed = append(owed, t)
	}
	for _, t := range owed {
		if r.lastStep[t] > start {
			continue
		}
		out := r.findInside(entry, func(e edge) bool { return e.actor() == actor(m.At(t)) })
		if out == nil || !r.follow(out, t) {
			return false
		}
		if at := out[len(out)-1].to; at != entry {
			back := r.findInside(at, func(e edge) bool { return e.to == entry })
			if back == nil || !r.follow(back, vm.NoTask) {
				return false
			}
		}
	}
	return true
}

// follow reports whether each edge led where it does in the graph. It may not, if
// another task gives an array another name.
func (r *realRun) follow(edges []edge, preferred vm.Task) bool {
	if !r.settle() {
		return false
	}
	for _, e := range edges {
		t := r.taskAt(vm.NodeID(e.actor()), preferred)
		if t == vm.NoTask {
			return false
		}
		r.step(t)
		if !r.settle() || r.numbers.Position(r.pooled.Fingerprint()) != int(e.to) {
			return false
		}
	}
	return true
}

// taskAt is the preferred task if it is at the node, and else the one there that stepped last.
func (r *realRun) taskAt(node vm.NodeID, preferred vm.Task) (found vm.Task) {
	m := r.pooled.Machine
	if preferred != vm.NoTask && m.At(preferred) == node {
		return preferred
	}
	r.plain.Charge(int64(m.Active() / 8))
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		if m.At(t) == node && (found == vm.NoTask || r.lastStep[t] > r.lastStep[found]) {
			found = t
		}
	}
	return found
}
