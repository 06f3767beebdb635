package vm

import (
	"slices"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// watcher gives each step of a Runner its class, and passes it to the race detector.
// Its hooks do nothing on a nil watcher. docs/methods/one-run.md has the argument.
type watcher struct {
	raceDetector
	runner *Runner
	graph  *Graph
	marks  []cellMarks // by Cell
	open   int         // pars that have begun and not ended
	// updates is nil if no loop is to be taken for an update.
	updates *updateFinder
	// swapDue is set from the load of an update to its CAS.
	swapDue bool
	hashSets

	races     []Race
	raceCount int64
}

// Race is two parallel accesses that do not commute.
type Race struct {
	// Array is the name that the program gives to the array, or "".
	Array         string
	Index, Length int // Index is -1 for a race on a hash set as a whole
	// Earlier and Later are the user's expressions.
	Earlier, Later syntax.Span
	// EarlierStep counts from 1. It and LaterTask make a Plan that reverses the race.
	EarlierStep int64
	LaterTask   string
}

// Survey is what a watched run has seen.
type Survey struct {
	// Races holds the first few that are between different places in the source.
	Races []Race
	// Racing counts the steps that raced with an earlier one, and Commuting the
	// parallel updates of cells on which there was no race.
	Racing, Commuting int64
	// Steps leaves out most of those that tasks spent in loops.
	Steps int64
}

// HasRaced reports whether a watched run has met a race.
func (r *Runner) HasRaced() bool { return r.watcher != nil && r.watcher.raceCount > 0 }

// Survey tells of a run whose Plan has Watch.
func (r *Runner) Survey() Survey {
	w := r.watcher
	s := Survey{Races: w.races, Racing: w.raceCount, Steps: r.steps - r.stepsInLoops}
	if s.Racing == 0 && r.stepsInLoops == 0 {
		return s
	}
	count := func(marks *cellMarks) {
		if !marks.raced {
			s.Commuting += int64(marks.commuted)
		}
	}
	for i := range w.marks {
		count(&w.marks[i])
	}
	for i := range w.tables {
		count(&w.tables[i].marks)
	}
	return s
}

func newWatcher(r *Runner) *watcher {
	w := &watcher{runner: r, graph: r.graph}
	isCAS := func(in bytecode.Instr) bool { return in.Op == bytecode.CAS }
	if !r.plan.Strict && slices.ContainsFunc(w.graph.instrs, isCAS) {
		w.updates = &updateFinder{runner: r, graph: r.graph}
		w.findHashSets()
	}
	return w
}

// beginSecondSide is told how many steps came before the par.
func (w *watcher) beginSecondSide(forkedAt int64) {
	if w != nil {
		w.firstSides = append(w.firstSides, stepRange{uint32(forkedAt), uint32(w.runner.steps)})
	}
}

func (w *watcher) endPar() {
	if w != nil {
		w.firstSides, w.open = w.firstSides[:len(w.firstSides)-1], w.open-1
	}
}

// isAlone reports whether no task is parallel to the one that runs.
func (w *watcher) isAlone() bool {
	m := w.runner.machine
	return w.open == 0 && (m == nil || m.sparse.owner == 0)
}

// observe is told of a step before it is taken, with what its cell will hold.
func (w *watcher) observe(s *strand, at place, value Value, writes bool) {
	if writes && w.graph.arrays[at.array].table != 0 {
		w.changeTable(at.array).isSound = false
	}
	op, c := w.graph.instrs[s.pc].Op, loads
	switch {
	case w.isAlone():
		return
	case op == bytecode.CAS && w.swapDue:
		w.swapDue = false
		return
	case op == bytecode.Store && !w.runner.plan.Strict:
		c = stores
	case writes:
		c = exclusive
	case op == bytecode.Load && w.updates != nil && !w.swapDue:
		c = w.classify(s, at, value)
	}
	w.note(s, at, c, value)
}

// classify gives the class of the update that begins with a load, or else loads.
func (w *watcher) classify(s *strand, at place, content Value) class {
	u := w.updates
	c := u.find(s, at, content)
	if c != loads {
		w.swapDue = u.swaps
		for _, other := range u.reads {
			w.note(s, other, loads, Unit)
		}
	}
	return c
}

func (w *watcher) note(s *strand, at place, c class, value Value) {
	cell := w.graph.cell(at)
	w.check(s, &w.marks[cell], at, c, value == w.runner.cells[cell])
	if table := w.graph.arrays[at.array].table; table != 0 {
		w.check(s, &w.tables[table].marks, place{at.array, wholeArray}, touches, false)
	}
	if m := w.runner.machine; m != nil {
		m.sparse.note(at, c, value)
	}
}

func (w *watcher) now(s *strand) mark {
	return mark{uint32(w.runner.steps), uint32(w.graph.site(s.pc, s.stack[s.base:]).small())}
}

func (w *watcher) check(s *strand, marks *cellMarks, at place, c class, keepsValue bool) {
	if rival, races := w.access(marks, w.now(s), c, keepsValue); races {
		marks.raced = true
		w.addRace(s, at, rival)
	}
}

func (w *watcher) addRace(s *strand, at place, earlier mark) {
	const mostRaces = 8
	g, r := w.graph, w.runner
	w.raceCount++
	if r.machine != nil {
		r.machine.sparse.widen(at)
		return
	}
	if r.plan.Strict {
		s.state = limited
	}
	race := Race{
		Index: int(int32(at.index)), Length: int(g.arrays[at.array].length), EarlierStep: int64(earlier.step),
		Earlier: g.code.Points[earlier.site].Expr.Span, Later: g.code.Points[w.now(s).site].Expr.Span,
	}
	if len(w.races) == mostRaces || slices.ContainsFunc(w.races, func(other Race) bool { return other.Earlier == race.Earlier && other.Later == race.Later }) {
		return
	}
	race.Array = r.ArrayName(g.arrays[at.array].value)
	if t := r.name(s); t != NoTask {
		race.LaterTask = g.names.Name(t)
	}
	w.races = append(w.races, race)
}
