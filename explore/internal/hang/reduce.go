package hang

import (
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/vm"
)

// reducer finds persistent sets: tasks whose next steps no other task can come to
// conflict with while they stand still. It reads them off the futures that a
// complete safety search has left.
type reducer struct {
	of      *drive.Driver
	planner por.Planner
	edges   int // how many the node graph had at the start
}

// newReducer is nil if there are no futures to rely on.
func newReducer(d *drive.Driver, futures *por.Futures) *reducer {
	if futures == nil || d.Graph.NamesVary() {
		return nil
	}
	afterLoad := func(id por.Node) (por.Node, por.Node) {
		present, cleared := d.Machine.AfterLoad(vm.NodeID(id))
		return por.Node(present), por.Node(cleared)
	}
	return &reducer{of: d, planner: por.Planner{Futures: futures, AfterLoad: afterLoad}, edges: len(d.Graph.Edges())}
}

// isOutdated reports whether a task has been to a node that the futures do not
// know, as happens when an array gets another name.
func (r *reducer) isOutdated() bool { return len(r.of.Graph.Edges()) != r.edges }

// persistentSet appends the smallest set that it finds, or nothing if it finds none.
func (r *reducer) persistentSet(tasks []vm.Task) []vm.Task {
	if r == nil || r.of.Machine.Active() < 2 {
		return tasks
	}
	m, p := r.of.Machine, &r.planner
	p.Candidates = p.Candidates[:0]
	least := 0
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		cell, effect := m.Effect(t)
		if r.isOutdated() || !r.of.Afford(1) {
			return tasks
		}
		if effect != vm.Waits {
			if !p.Futures.Contended(por.Cell(cell)) {
				return append(tasks, t)
			}
			least++
		}
		// The step of a task that Updates is only its load.
		step := por.Step{Task: por.Task(t), Access: por.Access{Cell: por.Cell(cell), Writes: effect == vm.Writes}}
		p.Candidates = append(p.Candidates, por.Candidate{Step: step, Node: por.Node(m.At(t)), Idle: effect == vm.Waits})
	}
	p.Prepare()
	for seed, tried := 0, 0; seed < len(p.Candidates) && tried < r.of.Tuned.Seeds && least > 1; seed++ {
		if p.Candidates[seed].Idle {
			continue
		}
		tried++
		if cost := p.Close(seed, least); cost < least {
			least, tasks = cost, r.members(tasks[:0])
		}
	}
	r.of.Charge((p.Work + p.BitsetWork) / 8)
	p.Work, p.BitsetWork = 0, 0
	return tasks
}

func (r *reducer) members(tasks []vm.Task) []vm.Task {
	for i := range r.planner.Candidates {
		if c := &r.planner.Candidates[i]; c.Member {
			tasks = append(tasks, vm.Task(c.Task))
		}
	}
	return tasks
}
