package vm

import "github.com/musketlang/musket/semantics/bytecode"

// A pool is the tasks under a par whose results nothing reads, with those under each
// such par that one of them does last. A parfor is one pool. Nothing can tell which
// task of a pool is in which state: whoever waits for them waits for all, and learns
// nothing else.
//
// On a pooled graph, a node of such a task therefore belongs to its pool, and not to the
// task. The fingerprint is a sum over the nodes, so it counts how many tasks are at each.
// Only the node at which a task waits for children stays its own, so that those are never
// mixed up with another's. docs/methods/symmetry.md has the argument.
type pools struct {
	pooled bool
	// hasTwins is set once two tasks have come to one node.
	hasTwins bool
	// hasPublished is set once an array has been named after a pool.
	hasPublished bool
	// forks holds the pars of tasks other than the first that came to a Forking node.
	forks map[forkKey]fork
}

// privateCell stands, on a pooled graph, for the cells of all private arrays. It is never written.
const privateCell Cell = 0

type forkKey struct {
	node  NodeID
	owner Owner
}

// fork is the nodes of a task and its two children, just after a par.
type fork struct{ joining, left, right NodeID }

// Pooled returns a graph like Emptied, on which two ready tasks at one node are
// interchangeable, and states that differ by such an exchange have one fingerprint.
// It is for searching: a node's Owner is only the first task that came there, and a
// step on an array that no other task can reach is shown as a load of some other cell.
func (g *Graph) Pooled() *Graph { return newGraph(g.code, g.names, g.maxBytes, g.tuned, true) }

// HasTwins reports whether two tasks have come to one node.
func (g *Graph) HasTwins() bool { return g.hasTwins }

// AfterStore gives the node that follows a store by a task of a pool, and that pool. Both
// are zero for any other node, and for a store that publishes an array.
func (g *Graph) AfterStore(id NodeID) (next, pool NodeID) {
	n := &g.nodes[id]
	if n.Kind != Storing || n.pool == 0 || n.publishes {
		return 0, 0
	}
	pool = n.pool
	return g.afterOutcome(id, succeeded), pool
}

// meet is told that the running task has come to a node that exists. If another task
// made it, an edge from no node says so.
func (g *Graph) meet(id NodeID) {
	n := &g.nodes[id]
	if n.Owner != g.owner && !n.isShared && n.Kind <= Forking {
		n.isShared, g.hasTwins, g.nodes[n.pool].poolHasTwins = true, true, true
		g.link(0, id)
	}
}

// dropsInput reports whether nothing reads the value of the instruction at pc, whose
// task has these frames.
func (g *Graph) dropsInput(pc int, frame Value) bool {
	const nearby = 8
	for range nearby {
		switch {
		case g.instrs[pc].Unused:
			return true
		case !g.returnsAtOnce(pc):
			return false
		case frame == Unit:
			return g.pool != 0
		}
		pc, frame = g.object(frame).header().label(), g.object(frame).fields()[0]
	}
	return false
}

// fork starts the two sides of the par at a Forking node, for one task. It is zero if
// there are too many tasks.
func (g *Graph) fork(id NodeID, t Task, owner Owner) fork {
	n := &g.nodes[id]
	if n.Owner != owner {
		return g.forkOfTwin(id, t, owner)
	}
	if n.next[0] == 0 {
		f := g.newFork(id, t, owner)
		n = &g.nodes[id]
		n.operand, n.next = Value(f.joining), [2]NodeID{f.left, f.right}
	}
	return fork{NodeID(n.operand), n.next[0], n.next[1]}
}

func (g *Graph) forkOfTwin(id NodeID, t Task, owner Owner) fork {
	f, known := g.forks[forkKey{id, owner}]
	if !known {
		f = g.newFork(id, t, owner)
		g.forks[forkKey{id, owner}] = f
		g.namesVary = g.namesVary || g.nodes[f.left].pool != g.nodes[id].pool
	}
	return f
}

func (g *Graph) newFork(id NodeID, t Task, owner Owner) (f fork) {
	left := g.names.fork(t)
	if left == NoTask {
		return f
	}
	o := g.objectOf(id)
	pc, frame, site, captured := o.header().label(), o.fields()[frameField], o.fields()[siteField], g.operands(id)
	g.become(id)
	g.task, g.owner = t, owner
	f.joining = g.link(id, g.node(Joining, pc, frame, site))
	pool := NodeID(0)
	if g.pooled && g.dropsInput(pc, frame) {
		pool = g.poolUnder(f.joining)
	}
	in := &g.code.Instrs[pc]
	for side, child := range [...]*NodeID{&f.left, &f.right} {
		function := g.code.Functions[[...]bytecode.Operand{in.A, in.B}[side]]
		g.task, g.owner, g.pool, g.private = left+Task(side), Owner(f.joining)<<1|Owner(side), pool, g.private[:0]
		*child = g.link(id, g.enter(function, site, captured))
		captured = captured[len(function.Captures):]
	}
	return f
}

// poolUnder gives the pool of the children of a task that drops their results.
func (g *Graph) poolUnder(joining NodeID) NodeID {
	g.nodes[joining].ignoresInput = true
	outer := g.nodes[joining].pool
	if outer == 0 || g.nodes[g.after(joining, Unit)].Kind != Done {
		return joining
	}
	g.facts[joining] = fact{} // it does nothing but pass on that its children are done
	return outer
}
