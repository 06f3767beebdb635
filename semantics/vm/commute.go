package vm

// Foresee tells what the step at any node would do if its cell kept what it holds now.
// next is zero if no task has been seen to do that. It is not sure if the cell may pass
// to another array, or if what follows depends on the names of new arrays.
func (m *Machine) Foresee(id NodeID) (next NodeID, writes, sure bool) {
	g := m.graph
	n := &g.nodes[id]
	if int(n.Cell) >= len(m.cells) || n.publishes || g.published.Test(uint(n.Cell)) {
		return 0, false, false
	}
	if g.freed.Test(uint(n.Cell)) && (n.Kind != Loading || g.known(id, Unit) != 0) {
		return 0, false, false
	}
	switch content := m.cells[n.Cell]; {
	case n.Kind == Loading:
		return g.known(id, content), false, true
	case n.Kind == Storing:
		return n.next[succeeded], n.operand != content, true
	case g.equal(content, n.operand):
		return n.next[succeeded], g.replacement(id) != content, true
	default:
		return n.next[failed], false, true
	}
}

// Commutation is how the step at some node stands to a ready task's move on the same cell.
type Commutation uint8

// The commutations.
const (
	// Conflicts is anything but the others.
	Conflicts Commutation = iota
	// Commutes means that both orders lead to the same nodes and the same content.
	Commutes
	// WaitsForIt means that the step changes nothing until the move has been made.
	WaitsForIt
)

// Commutation compares the step at a node with the move of t, which has some effect.
// If the move writes, the answer supposes that nothing else changes the cell first. If
// not, it supposes that all that does so Commutes with the move.
func (m *Machine) Commutation(id NodeID, t Task, effect Effect) Commutation {
	g, own := m.graph, m.tasks[t].node
	content := m.cells[g.nodes[own].Cell]
	if effect < Writes {
		switch {
		case g.nodes[id].Kind == Loading:
			return Commutes
		case g.nodes[id].publishes || effect == Reads && g.mayMistake(own, g.written(id)):
		case g.readsAlike(own, content, g.written(id)):
			return Commutes
		}
		return Conflicts
	}
	if effect == Updates {
		own = g.known(own, content)
	}
	switch n := &g.nodes[id]; {
	case n.Kind == Storing || n.Kind == Swapping && g.equal(content, n.operand) || g.mayMistake(id, content):
		return Conflicts
	case g.leadsTo(id, content, id):
		return WaitsForIt
	case !g.nodes[own].publishes && g.readsAlike(id, content, g.written(own)):
		return Commutes
	}
	return Conflicts
}

// mayMistake reports whether a load that is tried on a value may take two arrays for one.
// The move can drop the last reference to an array, whose name then passes to another.
func (g *Graph) mayMistake(id NodeID, v Value) bool {
	if g.freedNames == 0 || g.nodes[id].Kind != Loading || !g.holds(v, holdsArray) {
		return false
	}
	return g.kindOf(v) != arrayObject || g.array(v).wasFreed
}

// written is the value that a Storing or Swapping node may write.
func (g *Graph) written(id NodeID) Value {
	if g.nodes[id].Kind == Storing {
		return g.nodes[id].operand
	}
	return g.replacement(id)
}

// readsAlike reports whether a step that leaves one content as it is would leave another
// so too, and lead to the same node.
func (g *Graph) readsAlike(id NodeID, content, other Value) bool {
	switch n := &g.nodes[id]; {
	case content == other:
		return true
	case n.Kind == Loading:
		if next := g.known(id, content); next != 0 {
			return g.leadsTo(id, other, next)
		}
		next := g.known(id, other)
		return next != 0 && g.leadsTo(id, content, next)
	default:
		return n.Kind == Swapping && !g.equal(content, n.operand) && !g.equal(other, n.operand)
	}
}

// leadsTo reports whether a load of content, or a CAS that fails on it, leads to target.
// No schedule may ever do that, so it adds the edge only if it does.
func (g *Graph) leadsTo(id NodeID, content Value, target NodeID) bool {
	n := &g.nodes[id]
	next, input := n.next[failed], falseValue
	if n.Kind == Loading {
		next, input = g.known(id, content), content
	}
	if next != 0 {
		return next == target
	}
	next = g.guesses.get(id, input)
	if next == 0 {
		next = g.successor(id, input)
		g.guesses.put(id, input, next)
	}
	switch {
	case next != target:
		return false
	case g.nodes[id].Kind == Loading:
		g.after(id, content)
	default:
		g.afterOutcome(id, failed)
	}
	return true
}
