package vm

import (
	"math"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

// Runner makes one run and never goes back. Each task keeps a stack of its own, and
// the interpreter takes the steps with no node, trail or fingerprint for each. That
// is many times faster than a Machine, and needs memory only for the tasks that
// have been started.
//
// [Runner.Run] runs each side of a par to its end before the other, and can watch
// for races. [Runner.Await] and [Runner.Step] follow any schedule instead.
type Runner struct {
	// MayGoOn is asked every few thousand calls.
	MayGoOn func() bool

	graph *Graph
	plan  Plan
	cells []Value
	root  *strand
	// machine is the sparse machine that the runner works for, or nil.
	machine *Machine
	// watcher is nil unless races are watched for.
	watcher *watcher
	// births holds where an array was made, if that was cheap beside the array itself.
	births map[arrayID]NodeID
	// onAllocate is told of each array, if it is set.
	onAllocate func(array Value, at NodeID)

	steps, forks int64
	// deepest is the most pars that a task has been inside.
	deepest int
	// lastStep is the number of steps at which tasks stop.
	lastStep int64
	turns    []Turn
	sealed   int // turns that may not grow
	// namesLost is set once a turn had no name, since there were too many.
	namesLost bool

	// running is the task that a step by another would preempt, or nil.
	running     *strand
	preemptions int

	firstStuck *strand
	turnsToIt  int

	cellsHash         uint64 // enough to suspect a loop
	stepsAtCheckpoint int64
	lastTouched       place
	coversAll         bool
	loopers           int
	stepsInLoops      int64 // roughly; not zero once a task has looped

	strands, framesSwept int64
	stackBytes           int64
	spare, lineage       []*strand
	follower
}

// place is a cell of an array, or with the index wholeArray all of them.
type place struct {
	array arrayID
	index uint32
}

const wholeArray = ^uint32(0)

// Turn is some consecutive steps of one task.
type Turn struct {
	Task  Task
	Steps uint32
}

// NewRunner starts a program. An allocation past maxBytes ends its run; for the
// rest, callers watch Bytes.
func NewRunner(code *bytecode.Code, maxBytes int64, tuned *thresholds.Set) *Runner {
	r := newRunner(emptyGraph(code, newNames(), maxBytes, tuned))
	r.root = r.newStrand()
	r.root.task, r.root.pc = Main, r.root.start(code.Main(), Unit)
	return r
}

func newRunner(g *Graph) *Runner {
	r := &Runner{graph: g, lastStep: math.MaxInt64, births: map[arrayID]NodeID{}}
	r.planPause()
	return r
}

// planPause pauses often at first, so that a small program's wait loops cost little.
func (r *Runner) planPause() {
	g := r.graph
	g.pauseAfter(min(32+g.work/32, g.tuned.CallsPerPause), math.MaxInt)
}

// Graph holds the runner's values and names.
func (r *Runner) Graph() *Graph { return r.graph }

// Steps counts those taken so far.
func (r *Runner) Steps() int64 { return r.steps }

// Forks counts the pars so far.
func (r *Runner) Forks() int64 { return r.forks }

// ForksAtOnce bounds how many of those pars any schedule can have open at one time.
func (r *Runner) ForksAtOnce() int64 { return min(r.forks, 1<<min(r.deepest, 62)) }

// Finished reports whether main is a value.
func (r *Runner) Finished() bool { return r.root.state == finished }

// Result is what main gave, once it has Finished.
func (r *Runner) Result() syntax.Result {
	return (&Machine{graph: r.graph, cells: r.cells}).Result(r.graph.intern(r.root.result))
}

// ArrayName is the name that the program gives to an array, or "" if that is not known.
func (r *Runner) ArrayName(array Value) string {
	if birth := r.births[arrayID(r.graph.object(array).note())]; birth != 0 {
		name, _ := r.graph.ArrayName(birth)
		return name
	}
	return ""
}

// Bytes is the memory that r holds besides what its graph accounts for.
func (r *Runner) Bytes() int64 {
	const perStrand = 400
	bytes := (r.strands+int64(len(r.spare)))*perStrand + r.stackBytes + storage.Bytes(r.turns) + storage.Bytes(r.byTask) + storage.Bytes(r.pending)
	if r.watcher != nil {
		bytes += storage.Bytes(r.watcher.marks)
	}
	return bytes
}

// advance runs a task until it pauses, or can do no more by itself.
func (r *Runner) advance(s *strand) {
	g, before := r.graph, r.steps
	g.frames = &s.frames
	for goesOn := true; goesOn; goesOn = goesOn && s.state == runnable {
		var why exit
		why, s.pc, s.base = g.interpret(s.pc, s.base)
		switch why {
		case atEffect:
			r.perform(s)
		case returned:
			s.state, s.result = finished, g.result
		case paused:
			s.pc++
			goesOn = false
		case atInsertion:
			r.watcher.beginInsertion(s)
			s.pc++
		case noRule:
			s.state = stuck
		case tooLarge:
			s.state = limited
		}
	}
	if r.steps > before {
		r.running = s
		if r.plan.Record {
			r.record(s, r.steps-before)
		}
	}
	if r.running == s && s.state > ready {
		r.running = nil
	}
	if s.state == stuck && (r.firstStuck == nil || (r.eager || r.plan.Watch) && s.since < r.firstStuck.since) {
		r.firstStuck, r.turnsToIt = s, len(r.turns)
		r.sealed = len(r.turns)
	}
}

func (r *Runner) record(s *strand, steps int64) {
	t := r.name(s)
	r.namesLost = r.namesLost || t == NoTask
	switch last := len(r.turns) - 1; {
	case r.namesLost:
	case last >= r.sealed && r.turns[last].Task == t && int64(r.turns[last].Steps)+steps < math.MaxUint32:
		r.turns[last].Steps += uint32(steps)
	default:
		r.turns = append(storage.Grow(r.turns, 1), Turn{t, uint32(steps)})
	}
}

// upkeep follows a pause, and reports whether the run may go on.
func (r *Runner) upkeep(s *strand) bool {
	r.stackBytes = max(r.stackBytes, storage.Bytes(s.stack)+storage.Bytes(s.calls))
	r.sweep()
	switch {
	case len(s.calls) > MaxStackDepth, r.watcher != nil && r.steps > mostWatchedSteps:
		s.state = limited
	case r.loops(s):
		s.state = looping
	}
	r.planPause()
	return r.MayGoOn()
}

// perform does the alloc, fork or step at which s stands, if it may.
func (r *Runner) perform(s *strand) {
	g := r.graph
	in, registers := &g.instrs[s.pc], s.stack[s.base:]
	hash, mayInsert := r.watcher.takeInsertion()
	switch {
	case in.Op == bytecode.Fork && r.machine != nil && s == r.root && r.machine.sparse.hasMoved:
		s.state = ready
	case in.Op == bytecode.Fork:
		r.fork(s, in, registers)
	case in.Op == bytecode.Alloc:
		r.allocate(s, in, registers)
	default:
		array, index := g.operand(registers, in.A), g.operand(registers, in.B)
		if !g.inRange(array, index) {
			s.state = stuck
			return
		}
		r.lastTouched = place{arrayID(g.object(array).note()), uint32(index.small())}
		if r.steps >= r.lastStep || r.plan.OnlyMain && s != r.root || r.machine != nil && r.machine.sparse.isRacing(g.cell(r.lastTouched)) {
			s.state = ready
		} else if !mayInsert || !r.watcher.insert(s, r.lastTouched, hash) {
			r.step(s, r.lastTouched)
		}
		if s.state != ready {
			s.since = r.steps
		}
	}
	if r.machine != nil {
		r.machine.sparse.hasMoved = true
	}
}

func (g *Graph) cell(at place) Cell { return g.arrays[at.array].first + Cell(at.index) }

func (r *Runner) step(s *strand, at place) {
	g := r.graph
	in, registers, cell := &g.instrs[s.pc], s.stack[s.base:], g.cell(at)
	content := r.cells[cell]
	written, writes := content, in.Op == bytecode.Store
	switch in.Op {
	case bytecode.Store:
		written = g.intern(g.operand(registers, in.C))
	case bytecode.CAS:
		writes = g.equal(content, g.intern(g.operand(registers, in.C)))
		if writes {
			written = g.intern(g.operand(registers, in.D))
		}
	}
	r.steps++
	if r.watcher != nil {
		r.watcher.observe(s, at, written, writes)
	}
	if in.Op == bytecode.CAS {
		content = boolean(writes)
	}
	registers[in.Dest] = content
	if writes {
		r.write(cell, written)
	}
	s.pc++
}

func (r *Runner) write(cell Cell, v Value) {
	r.cellsHash += uint64(v-r.cells[cell]) * mix(uint64(cell)+1)
	if r.machine != nil {
		r.machine.write(cell, v)
	} else {
		r.cells[cell] = v
	}
}

func (r *Runner) allocate(s *strand, in *bytecode.Instr, registers []Value) {
	g := r.graph
	length := g.operand(registers, in.A)
	switch {
	case !g.isInteger(length) || g.isNegative(length):
		s.state = stuck
		return
	case !length.isSmall() || length.small() > MaxArrayLength:
		s.state = limited
		return
	}
	id, fits := r.newArray(s, length)
	if !fits {
		s.state = limited
		return
	}
	g.work += 2 + length.small()/16
	if r.watcher != nil {
		r.watcher.marks = storage.Extend(r.watcher.marks, g.cells)
	}
	const few, short = 1 << 6, 1 << 6
	if r.machine == nil && (id < few || length.small() > short) {
		r.births[id] = r.snapshot(s)
	}
	if r.onAllocate != nil {
		r.onAllocate(g.arrays[id].value, r.snapshot(s))
	}
	registers[in.Dest] = g.arrays[id].value
	s.pc++
}

func (r *Runner) newArray(s *strand, length Value) (id arrayID, fits bool) {
	if m := r.machine; m != nil {
		if t := r.name(s); t != NoTask {
			id, fits = m.newArray(t, length)
		}
		r.cells = m.cells
		return id, fits
	}
	r.graph.work += 16 // it is never freed, so it costs fresh memory
	id, fits = r.graph.namelessArray(length)
	r.cells = storage.Extend(r.cells, r.graph.cells)
	return id, fits
}
