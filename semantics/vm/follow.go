package vm

import (
	"slices"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/storage"
)

// follower is the part of a Runner that follows a given schedule. Silent moves are
// made only when they are needed, which changes no step: they touch no cell.
type follower struct {
	byTask []*strand
	// pending holds the runnable tasks, the next one last, among others that no longer are.
	pending []*strand
	// busy holds those that have paused. They come last, in turn, so that one that
	// never ends hides no other.
	busy []*strand
	// eager is set while Settle looks for the task that could be stuck soonest.
	eager    bool
	leftBusy bool
}

// adopt readies r to follow a schedule from where it is.
func (r *Runner) adopt() {
	r.lastStep = r.steps
	if r.byTask == nil {
		r.plan.Record = false
		eachStrand(r.root, r.list)
		slices.Reverse(r.pending)
	}
}

func (r *Runner) list(s *strand) {
	t := r.name(s)
	r.byTask = storage.Extend(r.byTask, int(t)+1)
	if t != NoTask {
		r.byTask[t] = s
	}
	if s.state == runnable {
		r.pending = append(r.pending, s)
	}
}

func (r *Runner) strandOf(t Task) *strand {
	if int(t) >= len(r.byTask) {
		return nil
	}
	return r.byTask[t]
}

// move advances a runnable task, and reports whether the run may go on.
func (r *Runner) move(s *strand) bool {
	r.advance(s)
	switch {
	case s.state == runnable:
		r.busy = append(r.busy, s)
		return r.upkeep(s)
	case s.state == waiting:
		r.list(s.children[1])
		r.list(s.children[0])
	case s.state == finished && s.parent != nil && s.parent.children[1-s.side].state == finished:
		parent := s.parent
		r.join(parent)
		r.pending = append(r.pending, parent)
	}
	return true
}

func (r *Runner) anyRunnable() *strand {
	for len(r.pending) > 0 {
		s := r.pending[len(r.pending)-1]
		r.pending = r.pending[:len(r.pending)-1]
		if s.state == runnable {
			return s
		}
	}
	for len(r.busy) > 0 {
		s := r.busy[0]
		r.busy = r.busy[1:]
		if s.state == runnable {
			return s
		}
	}
	return nil
}

// Await makes silent moves until a task is ready for a step, and reports whether it is.
func (r *Runner) Await(t Task) bool {
	r.adopt()
	for t != NoTask {
		nearest := t
		for r.strandOf(nearest) == nil {
			nearest = r.graph.names.Parent(nearest)
		}
		s := r.byTask[nearest]
		if s.state == ready {
			return nearest == t
		}
		if s.state != runnable {
			s = r.anyRunnable()
		}
		if s == nil || !r.move(s) {
			break
		}
	}
	return false
}

// Preempts reports whether a step by t would be a preemption. To find out, it lets
// the task that took the last step make silent moves, for at most so much work.
func (r *Runner) Preempts(t Task, patience int64) bool {
	end := r.graph.work + patience
	for goesOn := true; goesOn && r.running != nil && r.running.state == runnable && r.graph.work < end; {
		goesOn = r.move(r.running)
	}
	return r.running != nil && r.running.state == ready && r.running.task != t
}

// Step takes the step of a task that is ready.
func (r *Runner) Step(t Task) {
	s := r.byTask[t]
	switch {
	case r.running == nil || r.running == s:
	case r.running.state == ready:
		r.preemptions++
	case r.running.state == runnable:
		r.leftBusy = true
	}
	r.graph.work++
	s.state, s.pauses, r.lastStep = runnable, 0, r.steps+1
	r.move(s)
}

// Preemptions is as for a Machine.
func (r *Runner) Preemptions() (count int, exact bool) { return r.preemptions, !r.leftBusy }

// SettleUntilStuck makes silent moves until a task is stuck or none is left, and
// reports whether it got so far.
func (r *Runner) SettleUntilStuck() bool { return r.settle(false) }

// Settle makes all silent moves, and reports whether it came to their end. Of the
// tasks that are then stuck, Stuck is the one that a Machine would have met first,
// and steps is how many steps that would have taken.
func (r *Runner) Settle() (steps int64, settled bool) {
	settled = r.settle(true)
	if r.firstStuck != nil {
		return r.firstStuck.since, settled
	}
	return r.steps, settled
}

func (r *Runner) settle(eager bool) bool {
	r.adopt()
	r.eager = eager
	for eager || r.firstStuck == nil {
		s := r.anyRunnable()
		if s == nil {
			break
		}
		if !r.move(s) || s.state == limited {
			return false
		}
	}
	return true
}

// Observe has r report each array that it makes.
func (r *Runner) Observe(onAllocate func(array Value, at NodeID)) { r.onAllocate = onAllocate }

// Stuck is the first task that got stuck, or NoTask.
func (r *Runner) Stuck() Task {
	if r.firstStuck == nil {
		return NoTask
	}
	return r.name(r.firstStuck)
}

// StuckNodes lists where the task that is Stuck stands, and then the tasks that wait
// for it, up to limit. The nodes are good only for describing them.
func (r *Runner) StuckNodes(limit int) (nodes []NodeID) {
	for s := r.firstStuck; s != nil && len(nodes) < limit; s = s.parent {
		nodes = append(nodes, r.snapshot(s))
	}
	return nodes
}

// snapshot is a node for the newest frames of s.
func (r *Runner) snapshot(s *strand) NodeID {
	const newest = 32
	g := r.graph
	defer func(running *frames) { g.frames = running }(g.frames)
	g.frames = &frames{stack: s.stack, calls: s.calls[max(len(s.calls)-newest, 0):]}
	g.task, g.owner = s.task, 0
	if s.state == stuck {
		return g.stuck(s.pc, s.base)
	}
	return g.stop(s.pc, s.base)
}

// Upcoming is the step of a task that is ready.
func (r *Runner) Upcoming(t Task) Access {
	g, s := r.graph, r.byTask[t]
	in, registers := &g.instrs[s.pc], s.stack[s.base:]
	operands := [4]Value{g.operand(registers, in.A), g.operand(registers, in.B)}
	kind := Loading + NodeKind(in.Op-bytecode.Load)
	for i, operand := range []bytecode.Operand{in.C, in.D}[:kind-Loading] {
		operands[2+i] = g.intern(g.operand(registers, operand))
	}
	return g.access(kind, g.site(s.pc, registers), operands[:], r.cells)
}
