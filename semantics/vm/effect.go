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
	// can be taken as one: docs/methods/stateful.md gives the argument. The value holds no
	// function, so the CAS can succeed on no other word than the one loaded.
	Updates
)

// AfterLoad gives the nodes that have followed a Loading node when its cell held
// what it holds now, and when it held Unit, as it does once a collection has handed
// it to a new array. Either is zero if that has never happened.
func (m *Machine) AfterLoad(id NodeID) (present, cleared NodeID) {
	g := m.graph
	if cleared = g.known(id, Unit); int(g.nodes[id].Cell) >= len(m.cells) {
		return 0, cleared
	}
	return g.known(id, m.cells[g.nodes[id].Cell]), cleared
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
			!g.holds(content, holdsFunction) && g.afterOutcome(next, failed) == id {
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
