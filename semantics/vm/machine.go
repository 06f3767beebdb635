package vm

import "github.com/musketlang/musket/semantics/storage"

// Machine is one configuration of a program.
type Machine struct {
	graph *Graph
	tasks []taskState // by Task; entry NoTask heads the list of active tasks
	cells []Value
	trail []change
	summary
	allocator
	settler
	limit  Limit
	sparse *sparse // or nil
}

// taskState is where a task stands. Tasks that are ready or busy are active, and
// are in a list that runs from left to right.
type taskState struct {
	node           NodeID
	previous, next Task
}

// inactive is the next of a task that has left the list.
const inactive = ^Task(0)

// summary is the part of a machine that a Mark restores by copying.
type summary struct {
	fingerprint fact
	active      int32
	stuck       Task // the first task that got stuck
	running     Task // see Running
	allocations uint32
	preemptions uint32
	// leftBusy is set once a step has followed that of a task that was still busy.
	leftBusy bool
	pacing
}

// Garbage says whether a machine collects the arrays that nothing reaches.
type Garbage bool

const (
	// Collect lets a loop that allocates come back to the same state.
	Collect Garbage = true
	// Keep gives each array of a run its own cells, so that two steps on one
	// Cell are on one array.
	Keep Garbage = false
)

// NewMachine starts the program of g.
func NewMachine(g *Graph, garbage Garbage) *Machine {
	m := &Machine{graph: g, tasks: make([]taskState, Main+1)}
	m.garbage = garbage
	if g.pooled {
		m.cells = make([]Value, privateCell+1)
	}
	m.Restart()
	return m
}

// Restart goes back to before the first step. It needs the whole trail.
func (m *Machine) Restart() {
	m.Undo(Mark{})
	m.record(started, uint32(Main), 0)
	m.linkAfter(Main, NoTask)
	m.active = 1
	m.moveTo(Main, m.graph.start)
}

// Graph is the graph that m runs on.
func (m *Machine) Graph() *Graph { return m.graph }

// Fingerprint is a 128-bit hash of every task's node and every cell. If m collects garbage
// or is sparse, it also takes in which names of arrays are in use.
func (m *Machine) Fingerprint() [2]uint64 {
	return [2]uint64{m.fingerprint.first, m.fingerprint.second}
}

// Active counts the tasks that are ready or busy.
func (m *Machine) Active() int { return int(m.active) }

// Next is the active task to the right of an active task t, or NoTask at the
// end. Next(NoTask) is the leftmost.
func (m *Machine) Next(t Task) Task { return m.tasks[t].next }

// Last is the rightmost active task, or NoTask.
func (m *Machine) Last() Task { return m.tasks[NoTask].previous }

// At is the node at which a task stands, or zero if there is no such task now.
func (m *Machine) At(t Task) NodeID {
	if int(t) >= len(m.tasks) {
		return 0
	}
	return m.tasks[t].node
}

// Kind is what a task is about to do.
func (m *Machine) Kind(t Task) NodeKind { return m.graph.nodes[m.At(t)].Kind }

// Stuck is the first task that got stuck, or NoTask.
func (m *Machine) Stuck() Task { return m.stuck }

// Finished reports whether main is a value.
func (m *Machine) Finished() bool { return m.active == 0 && m.Kind(Main) == Done }

// Limit is a limit that a task has met, in this configuration or an undone one.
func (m *Machine) Limit() Limit { return m.limit }

// Running is the task that a step by another one would preempt, or NoTask.
func (m *Machine) Running() Task { return m.running }

// Preemptions counts those of the schedule so far. It may be too low, and is then
// not exact, if the schedule left a task before its silent moves had ended.
func (m *Machine) Preemptions() (count int, exact bool) { return int(m.preemptions), !m.leftBusy }

// Allocations counts the arrays made so far. On a pooled graph it also counts the pars
// whose children are named after one of several tasks that are alike.
func (m *Machine) Allocations() int { return int(m.allocations) }

// Bytes is the memory that m holds besides what its graph accounts for.
func (m *Machine) Bytes() int64 {
	bytes := storage.Bytes(m.tasks) + storage.Bytes(m.trail) + storage.Bytes(m.silences) + storage.Bytes(m.busy) + storage.Bytes(m.live) + storage.Bytes(m.ordinals)
	if m.sparse != nil {
		bytes += m.sparse.bytes()
	}
	return bytes
}

// Step lets a ready task take its step, and then does what is silent. That may
// leave the machine unsettled.
func (m *Machine) Step(t Task) {
	g, id := m.graph, m.tasks[t].node
	n := &g.nodes[id]
	g.work++
	m.epoch++
	if m.running != t {
		m.switchTo(t)
	}
	if m.sparse != nil {
		m.logStep(t)
	}
	if n.publishes && g.WouldWrite(id, m.cells[n.Cell]) {
		id = m.publish(t, id)
		n = &g.nodes[id]
	}
	switch content := m.cells[n.Cell]; {
	case n.Kind == Limited:
	case n.Kind == Loading:
		id = g.after(id, content)
	case n.Kind == Storing:
		m.write(n.Cell, n.operand)
		id = g.afterOutcome(id, succeeded)
	case g.equal(content, n.operand):
		m.write(n.Cell, g.replacement(id))
		id = g.afterOutcome(id, succeeded)
	default:
		id = g.afterOutcome(id, failed)
	}
	m.moveTo(t, id)
}

func (m *Machine) switchTo(t Task) {
	switch {
	case m.running == NoTask:
	case len(m.busy) == 0 || m.Kind(m.running).IsStep():
		m.preemptions++
	default:
		m.leftBusy = true
	}
	m.running = t
}

// replacement is the value that a Swapping node writes.
func (g *Graph) replacement(id NodeID) Value {
	return g.words[int(g.nodes[id].object)+objectOverhead+operandFields+3]
}

func (m *Machine) moveTo(t Task, id NodeID) {
	m.place(t, id)
	if !m.graph.nodes[id].Kind.IsStep() || m.sparse != nil {
		m.settle(t)
	}
}

func (m *Machine) place(t Task, id NodeID) {
	m.record(placed, uint32(t), uint64(m.tasks[t].node))
	m.setNode(t, id)
}

// setNode leaves it to the caller to record the change.
func (m *Machine) setNode(t Task, id NodeID) {
	m.fingerprint = m.fingerprint.exchanged(m.graph.facts[m.tasks[t].node], m.graph.facts[id])
	m.tasks[t].node = id
}

func (m *Machine) write(cell Cell, v Value) {
	old := m.cells[cell]
	if old == v {
		return
	}
	m.record(written, uint32(cell), uint64(old))
	m.cells[cell] = v
	salt := cellSalt(cell)
	m.fingerprint = m.fingerprint.exchanged(factOf(salt, uint64(old)), factOf(salt, uint64(v)))
}

// fact is the hash of one thing that a fingerprint is the sum of: that a cell holds a
// value, that a task is at a node, or that a name is in use. Unit and no node are no fact.
type fact struct{ first, second uint64 }

const factSalt = 0x9e3779b97f4a7c15

// factOf gives distinct pairs of words for distinct salts and contents.
func factOf(salt, content uint64) fact {
	if content == 0 {
		return fact{}
	}
	first := mix(content + salt)
	return fact{first, mix(first + salt)}
}

func nodeFact(id NodeID) fact { return factOf(mix(factSalt), uint64(id)) }

func nameFact(name arrayID) fact { return factOf(mix(factSalt-1), uint64(name)+1) }

func cellSalt(cell Cell) uint64 { return mix(uint64(cell) + 1 + factSalt) }

// exchanged takes one fact out of a sum, and puts another in.
func (sum fact) exchanged(old, by fact) fact {
	return fact{sum.first + by.first - old.first, sum.second + by.second - old.second}
}

// Pending is the cell of a ready task's step, and whether the step would write.
// A CAS that fails only reads.
func (m *Machine) Pending(t Task) (cell Cell, writes bool) {
	id := m.tasks[t].node
	cell = m.graph.nodes[id].Cell
	return cell, m.graph.WouldWrite(id, m.cells[cell])
}

// Content is the value in a cell.
func (m *Machine) Content(cell Cell) Value { return m.cells[cell] }

// WouldWrite reports whether the step at a node writes if its cell holds content.
func (g *Graph) WouldWrite(id NodeID, content Value) bool {
	n := &g.nodes[id]
	return n.Kind == Storing || n.Kind == Swapping && g.equal(content, n.operand)
}
