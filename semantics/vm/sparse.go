package vm

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/semantics/storage"
)

// sparse is the part of a Machine on which only the steps on racing cells count as
// steps. It takes all others silently, in dashes: a Runner takes a task on to its next
// racing step or par, or takes a whole par that has no racing step. So tasks that are
// in no race never get a node.
//
// That hides no behaviour as long as parallel accesses to the other cells commute. The
// Runner checks those within one dash, and crossings those of different tasks. A cell
// that fails is added to the racing ones, and the search has to start again.
type sparse struct {
	runner *Runner
	racing *RacingCells
	// isRacingCell is the same set by Cell, for the arrays made so far.
	isRacingCell bitset.BitSet
	crossings
	// mustFork holds the tasks whose next par is known to have a racing step.
	mustFork  bitset.BitSet
	linked    map[Edge]struct{}
	oldTables []tableState
	waits     int // see SilentWaits

	// The dash under way.
	dashes   uint64
	owner    Owner
	hasMoved bool
}

// RacingCells is a set of cells, by the names that they have on any sparse machine
// whose graph has the same Names. The zero RacingCells is empty.
type RacingCells struct {
	indexes map[arrayName]map[uint32]struct{}
	count   int
}

type arrayName struct {
	task            Task
	ordinal, length uint32
}

func (a *array) name() arrayName { return arrayName{a.task, a.ordinal, a.length} }

// Len counts the cells. It grows when a sparse machine meets a new race.
func (c *RacingCells) Len() int { return c.count }

// MakeSparse restarts m as a machine that keeps its garbage, and whose only steps are
// those on the racing cells. What it then does stands for all schedules only if
// it adds nothing to racing. mayGoOn is asked during long silent stretches.
func (m *Machine) MakeSparse(racing *RacingCells, mayGoOn func() bool) {
	r := newRunner(m.graph)
	r.machine, r.MayGoOn, r.plan = m, mayGoOn, Plan{Watch: true, Record: true}
	r.watcher = newWatcher(r)
	m.Undo(Mark{})
	m.garbage = Keep
	m.sparse = &sparse{runner: r, racing: racing, linked: map[Edge]struct{}{}, crossings: crossings{graph: m.graph}}
	m.Restart()
}

// IsSilent reports whether m takes the steps on a cell silently.
func (m *Machine) IsSilent(cell Cell) bool { return m.sparse != nil && !m.sparse.isRacing(cell) }

// SilentWaits counts the times that a task of a sparse machine was seen to loop through
// silent steps. The machine does not settle while one does.
func (m *Machine) SilentWaits() int { return m.sparse.waits }

// Turns is the whole schedule so far of a sparse machine, and nil for any other.
func (m *Machine) Turns() []Turn {
	if m.sparse == nil {
		return nil
	}
	return m.sparse.runner.turns
}

func (s *sparse) isRacing(cell Cell) bool { return s.isRacingCell.Test(uint(cell)) }

func (s *sparse) addArray(a *array) {
	for index := range s.racing.indexes[a.name()] {
		if index != wholeArray {
			s.isRacingCell.Set(uint(a.first) + uint(index))
			continue
		}
		for cell := range a.length {
			s.isRacingCell.Set(uint(a.first) + uint(cell))
		}
	}
}

func (s *sparse) widen(at place) {
	c, a := s.racing, &s.graph.arrays[at.array]
	if _, known := c.indexes[a.name()][at.index]; known {
		return
	}
	if c.indexes == nil {
		c.indexes = map[arrayName]map[uint32]struct{}{}
	}
	if c.indexes[a.name()] == nil {
		c.indexes[a.name()] = map[uint32]struct{}{}
	}
	c.indexes[a.name()][at.index] = struct{}{}
	c.count++
	if at.index == wholeArray {
		c.count += int(a.length)
	}
}

// note compares an access in a dash with those of other tasks.
func (s *sparse) note(at place, c class, value Value) {
	if s.owner == 0 {
		return
	}
	if at.index != wholeArray {
		if s.crosses(&s.byCell, int(s.graph.cell(at)), crossing{owner: s.owner, class: c, value: value}) {
			s.widen(at)
		}
		c = touches
	}
	if s.crosses(&s.byArray, int(at.array), crossing{owner: s.owner, class: c, value: value}) {
		s.widen(place{at.array, wholeArray})
	}
}

// logStep adds a racing step to the schedule.
func (m *Machine) logStep(t Task) {
	r := m.sparse.runner
	m.record(logged, 0, uint64(len(r.turns)))
	r.turns = append(storage.Grow(r.turns, 1), Turn{t, 1})
}

// beginsInsertion reports whether a node is at the start of an add. A dash must begin
// there, since the hash function is gone by the first load.
func (m *Machine) beginsInsertion(id NodeID) bool {
	return m.sparse != nil && m.graph.instrs[m.graph.objectOf(id).header().label()].Op == enterInsertion
}

// dash takes a task on from a silent step, a par or an add. If it cannot, it leaves all
// as it was: the par then needs real tasks, or the budget is spent.
func (m *Machine) dash(t Task) bool {
	s, g, id := m.sparse, m.graph, m.tasks[t].node
	r, forks := s.runner, g.nodes[id].Kind == Forking
	if forks && s.mustFork.Test(uint(t)) {
		s.mustFork.Clear(uint(t))
		return false
	}
	before, steps, turns := m.Mark(), r.steps, len(r.turns)
	m.record(logged, 0, uint64(turns))
	r.sealed = turns
	m.beginDash(t, id)
	defer eachStrand(r.root, r.release)

	next := m.endDash(t, id, r.runTree(r.root))
	if next == 0 {
		m.rollBack(before)
		return false
	}
	if forks && m.running == t {
		m.running = NoTask
	}
	if r.steps > steps {
		m.epoch++
		if first := r.turns[turns].Task; first != m.running {
			m.switchTo(first)
		}
		m.running = NoTask
		if r.turns[len(r.turns)-1].Task == t {
			m.running = t
		}
	}
	if _, known := s.linked[Edge{id, next}]; !known {
		s.linked[Edge{id, next}] = struct{}{}
		g.link(id, next)
	}
	m.place(t, next)
	return true
}

func (m *Machine) beginDash(t Task, id NodeID) {
	s, g := m.sparse, m.graph
	r, w := s.runner, s.runner.watcher
	s.dashes++
	s.owner, s.hasMoved = g.nodes[id].Owner, false
	w.marks = storage.Extend(w.marks, g.cells)
	w.firstSides, w.open, w.swapDue, w.hasBegun = w.firstSides[:0], 0, false, false
	r.cells, r.root, r.firstStuck, r.stepsAtCheckpoint = m.cells, r.newStrand(), nil, r.steps
	r.root.task, r.root.dropped = t, t != Main && g.nodes[s.owner.Parent()].ignoresInput
	g.frames, g.scratch = &r.root.frames, g.scratch[:0]
	r.root.pc, r.root.base = g.thaw(id)
	if m.beginsInsertion(id) {
		w.beginInsertion(r.root)
		r.root.pc++
		s.hasMoved = true
	}
	r.planPause()
}

// endDash gives the node at which the task stands, or zero if the dash does not count.
func (m *Machine) endDash(t Task, from NodeID, stoppedAt *strand) NodeID {
	s, g := m.sparse, m.graph
	r, root := s.runner, s.runner.root
	if stoppedAt != nil && stoppedAt.state == looping && r.steps > r.stepsAtCheckpoint {
		// Only a cell whose steps count lets the search see a wait, or a cycle.
		s.widen(r.lastTouched)
		s.waits++
	}
	g.frames, g.task, g.owner = &root.frames, t, s.owner
	switch {
	case r.namesLost:
		return g.halted(from, TaskLimit)
	case stoppedAt == nil:
		return g.node(Done, 0, Unit, Unit, g.intern(root.result))
	case stoppedAt.state == runnable:
		return 0
	case stoppedAt.state == limited:
		return g.halted(from, MemoryLimit)
	case stoppedAt != root:
		for above := stoppedAt.parent; above != root; above = above.parent {
			s.mustFork.Set(uint(r.name(above)))
		}
		return 0
	case root.state == stuck:
		return g.stuck(root.pc, root.base)
	case root.state == looping:
		return g.suspend(Busy, root.pc-1, root.base)
	default:
		return g.stop(root.pc, root.base)
	}
}

func (s *sparse) undo(c *change) {
	r := s.runner
	if c.kind == logged {
		r.turns = r.turns[:c.old]
		return
	}
	last := len(s.oldTables) - 1
	r.watcher.tables[c.subject].tableState, s.oldTables = s.oldTables[last], s.oldTables[:last]
}

func (s *sparse) bytes() int64 {
	const perEdge = 32
	return s.runner.Bytes() + s.crossings.bytes() + perEdge*int64(len(s.linked))
}
