package vm

import "github.com/musketlang/musket/semantics/storage"

// arrayID numbers an array's name: the task that allocates it, an ordinal among
// that task's arrays, and the length. A name has the same cells in every run.
type arrayID uint32

type array struct {
	value   Value
	first   Cell
	length  uint32
	task    Task
	ordinal uint32
	table   uint32 // its number among a watcher's hash sets, or 0
	// mayHoldArrays lets a walk pass over the cells of a plain array.
	mayHoldArrays bool
	wasFreed      bool // in some run
}

func (g *Graph) array(v Value) *array { return &g.arrays[g.object(v).note()] }

// arrayNamed returns an array name; ok is false if its cells do not fit.
func (g *Graph) arrayNamed(t Task, ordinal uint32, length Value) (id arrayID, ok bool) {
	v, isNew := g.find(arrayObject, 0, []Value{smallInt(int64(t)), smallInt(int64(ordinal)), length})
	if isNew {
		g.setNote(v, noArray)
	}
	if g.object(v).note() != noArray {
		return arrayID(g.object(v).note()), true
	}
	return g.addArray(array{value: v, length: uint32(length.small()), task: t, ordinal: ordinal})
}

// namelessArray returns an array that no other run can come to.
func (g *Graph) namelessArray(length Value) (id arrayID, ok bool) {
	return g.addArray(array{value: g.add(newHeader(arrayObject, 0, 0), nil), length: uint32(length.small())})
}

func (g *Graph) addArray(a array) (id arrayID, ok bool) {
	if g.Bytes()+int64(a.length)*bytesPerCell > g.maxBytes {
		return 0, false
	}
	id, a.first = arrayID(len(g.arrays)), Cell(g.cells)
	g.setNote(a.value, uint32(id))
	g.arrays = append(storage.Grow(g.arrays, 1), a)
	g.cells += int(a.length)
	return id, true
}

const noArray = ^uint32(0)

// allocator hands out array names. A free name's cells all hold Unit, so it is
// not in the fingerprint.
type allocator struct {
	garbage Garbage
	live    []arrayID
	inUse   []bool // by arrayID
	// ordinals says, by Task, where to look for the next name. They count from 1,
	// and are 0 for a task that has never allocated.
	ordinals []uint32

	onAllocate func(array Value, at NodeID)
}

// Observe restarts m, and has it report each array that it makes from then on.
func (m *Machine) Observe(onAllocate func(array Value, at NodeID)) {
	m.onAllocate = onAllocate
	m.Restart()
}

// pacing spaces out collections so that they cost a constant share of the work.
type pacing struct{ chances, lastCost uint32 }

// allocate gives the task at an Allocating node its array, and returns its next node.
func (m *Machine) allocate(t Task, id NodeID) NodeID {
	g := m.graph
	m.collectAfter(t)
	name, fits := m.newArray(t, g.operands(id)[0])
	if !fits {
		return g.halted(id, MemoryLimit)
	}
	if m.onAllocate != nil {
		m.onAllocate(g.arrays[name].value, id)
	}
	return g.after(id, g.arrays[name].value)
}

// newArray takes the first free name of a task.
func (m *Machine) newArray(t Task, length Value) (name arrayID, fits bool) {
	g := m.graph
	m.ordinals = storage.Extend(m.ordinals, int(t)+1)
	for ordinal := max(m.ordinals[t], 1); ; ordinal++ {
		name, fits = g.arrayNamed(t, ordinal, length)
		if !fits {
			return 0, false
		}
		m.inUse = storage.Extend(m.inUse, int(name)+1)
		if m.inUse[name] {
			continue
		}
		m.renumber(t, ordinal+1)
		m.record(allocated, 0, 0)
		m.inUse[name], m.live = true, append(m.live, name)
		if m.countsNames() {
			m.fingerprint = m.fingerprint.exchanged(fact{}, nameFact(name))
		}
		m.cells = storage.Extend(m.cells, g.cells)
		m.allocations++
		if m.sparse != nil {
			m.sparse.addArray(&g.arrays[name])
		}
		return name, true
	}
}

// countsNames reports whether a name in use is in the fingerprint, whatever its cells hold.
// The stateful search needs that, or it would meet a live name on a new array though it was
// never freed. The stateless one keeps all garbage, and would only miss cycles by it.
func (m *Machine) countsNames() bool { return m.garbage == Collect || m.sparse != nil }

func (m *Machine) renumber(t Task, to uint32) {
	m.record(renumbered, uint32(t), uint64(m.ordinals[t]))
	m.ordinals[t] = to
}

// collectAfter may collect garbage, when a task that has allocated finishes or
// allocates again. Collecting or not is sound; it decides only how soon equal
// states are seen to be equal.
func (m *Machine) collectAfter(t Task) {
	if m.garbage == Keep || !m.graph.hasPublished && (int(t) >= len(m.ordinals) || m.ordinals[t] == 0) {
		return
	}
	m.chances++
	if m.lastCost > m.graph.tuned.CheapCollection && m.chances*m.graph.tuned.CostPerChance < m.lastCost {
		return
	}
	g := m.graph
	cost := m.walk(false) + len(m.live)
	g.work += int64(cost / 8)
	m.pacing = pacing{lastCost: uint32(cost)}
	for i := len(m.live) - 1; i >= 0; i-- {
		if !g.walked(g.arrays[m.live[i]].value) {
			m.free(i)
		}
	}
}

func (m *Machine) free(place int) {
	name, last := m.live[place], len(m.live)-1
	a := &m.graph.arrays[name]
	for cell := a.first; cell < a.first+Cell(a.length); cell++ {
		m.write(cell, Unit)
		m.graph.freed.Set(uint(cell))
	}
	if !a.wasFreed {
		a.wasFreed = true
		m.graph.freedNames++
	}
	m.graph.work += int64(a.length / 8)
	m.record(freed, uint32(name), uint64(place))
	m.fingerprint = m.fingerprint.exchanged(nameFact(name), fact{})
	m.live[place] = m.live[last]
	m.inUse[name], m.live = false, m.live[:last]
	if a.ordinal < m.ordinals[a.task] {
		m.renumber(a.task, a.ordinal)
	}
}

func (m *Machine) undoAllocation(c *change) {
	switch last := len(m.live) - 1; c.kind {
	case allocated:
		m.inUse[m.live[last]], m.live = false, m.live[:last]
	case freed:
		m.inUse[c.subject], m.live = true, append(m.live, arrayID(c.subject))
		m.live[c.old], m.live[last+1] = m.live[last+1], m.live[c.old]
	default:
		m.ordinals[c.subject] = uint32(c.old)
	}
}
