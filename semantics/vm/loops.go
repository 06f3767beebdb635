package vm

import "github.com/musketlang/musket/semantics/syntax"

// Changes reports whether a ready task's step would give its cell a value that is
// not equal to the one it holds. Equal functions can be different words.
func (m *Machine) Changes(t Task) bool {
	g, id := m.graph, m.tasks[t].node
	cell, writes := m.Pending(t)
	if !writes {
		return false
	}
	written := g.nodes[id].operand
	if g.nodes[id].Kind == Swapping {
		written = g.replacement(id)
	}
	return !g.equal(m.cells[cell], written)
}

// ChangedSilently reports whether a sparse machine has changed, since a Mark, a cell
// that is not racing.
func (m *Machine) ChangedSilently(mark Mark) bool {
	if m.sparse == nil {
		return false
	}
	for _, c := range m.trail[mark.trail:] {
		if c.kind == written && m.IsSilent(Cell(c.subject)) && !m.graph.equal(Value(c.old), m.cells[c.subject]) {
			return true
		}
	}
	return false
}

// SilentLoop is a place in the loop of a Spinning task. The machine must not have
// gone back since the task began to spin.
func (m *Machine) SilentLoop(t Task) syntax.Span { return m.graph.Site(m.silences[t].checkpoint) }
