package vm

// Effect is what a ready task's next move would do to the configuration.
type Effect uint8

// The effects.
const (
	// Waits changes nothing at all: the task would be at the same node again.
	Waits Effect = iota
	// Reads leaves the cell as it is. So does a store of the value already there.
	Reads
	// Writes changes the cell.
	Writes
	// Updates is a load and then a CAS from the loaded value on the same cell,
	// whose failure would lead back to the very node of the load. The two steps
	// can be taken as one: docs/search.md gives the argument.
	Updates
)

// AfterLoad is the node that has followed a Loading node when its cell held what
// it holds now, or zero if it never has.
func (m *Machine) AfterLoad(id NodeID) NodeID {
	n := &m.graph.nodes[id]
	content := Unit
	if int(n.Cell) < len(m.cells) {
		content = m.cells[n.Cell]
	}
	if n.ignoresInput || n.operand == content {
		return n.next[0]
	}
	return m.graph.byInput.get(id, content)
}

// Effect looks one move ahead for a ready task.
func (m *Machine) Effect(t Task) (Cell, Effect) {
	g, id := m.graph, m.tasks[t].node
	n := &g.nodes[id]
	cell := n.Cell
	var next NodeID
	switch content := m.cells[cell]; {
	case n.Kind == Loading:
		next = g.after(id, content)
		if cas := &g.nodes[next]; cas.Kind == Swapping && cas.Cell == cell && cas.operand == content &&
			g.afterOutcome(next, failed) == id {
			return cell, Updates
		}
	case n.Kind == Storing:
		if n.operand != content {
			return cell, Writes
		}
		next = g.afterOutcome(id, succeeded)
	case !g.equal(content, n.operand):
		next = g.afterOutcome(id, failed)
	case g.replacement(id) != content:
		return cell, Writes
	default:
		next = g.afterOutcome(id, succeeded)
	}
	if next == id {
		return cell, Waits
	}
	return cell, Reads
}
