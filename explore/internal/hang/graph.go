package hang

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// stateID numbers the states that have not ended, in the order in which they were met.
type stateID int32

const (
	root  stateID = 0
	ended stateID = -1 // main is a value, or a task is stuck
)

// expansion says which of a state's steps are in the graph.
type expansion uint8

const (
	pending expansion = iota // none
	partial                  // those of a persistent set
	full                     // those of all ready tasks
)

type state struct {
	// The step by which the state was first met.
	parent stateID
	by     vm.Task
	depth  int32

	firstEdge, edges uint32
	expansion        expansion
}

// edge is one step. Its label is its actor, followed by these bits.
type edge struct {
	to    stateID
	label uint32
}

const (
	changesItsCell  = 1 << iota
	changesSilently // on a sparse machine, the silent steps after it change a cell
	labelBits       = iota
)

// actor is whom a fair run owes a step: a task, or on a pooled graph the tasks at one node.
type actor uint32

func (e edge) actor() actor  { return actor(e.label >> labelBits) }
func (e edge) changes() bool { return e.label&(changesItsCell|changesSilently) != 0 }

// graph is a part of a program's state graph, and a machine that extends it.
type graph struct {
	*drive.Driver
	prefix  []vm.Task     // the steps to the root, which all schedules share
	numbers hashing.Stack // a state's position is its ID
	states  []state
	edges   []edge
	// unexpanded has every pending state, the newest last, and some that were.
	unexpanded []stateID
	oldest     stateID // no state before it is pending
	// route holds, by depth, the states that the machine can go back to.
	route   []stop
	reducer *reducer // or nil
	tasks   []vm.Task
	actors  actor        // more than any on an edge
	races   *drive.Races // set if the machine is sparse
	twins   *twins       // set if it is pooled
}

type stop struct {
	drive.Place
	state stateID
}

// newGraph holds only the root, or no state if every run ends before it. It does at
// most so much work in all.
func newGraph(b drive.Budget, nodes *vm.Graph, work int64) *graph {
	g := &graph{Driver: drive.NewDriver(b, nodes, vm.Collect)}
	g.Allow(work)
	g.SkipPrefix()
	// A short prefix stays in the graph, since a loop may pass through it.
	if g.Stopped == "" && len(g.Path) < b.Tuned.LongPrefix {
		g.Driver = drive.NewDriver(b, nodes, vm.Collect)
		g.Allow(work)
	}
	g.addRoot()
	return g
}

// addRoot makes the machine's present state the first.
func (g *graph) addRoot() {
	g.prefix, g.TableBytes = slices.Clip(g.Path), g.bytes
	if id, ok := g.arrive(state{}); ok && id != ended {
		g.route = append(g.route, stop{g.Here(), root})
	}
}

func (g *graph) edgesOf(id stateID) []edge {
	s := &g.states[id]
	return g.edges[s.firstEdge:][:s.edges]
}

// arrive settles the machine and numbers its state, which is as given if it is new.
func (g *graph) arrive(met state) (id stateID, ok bool) {
	m := g.Machine
	switch {
	case !g.SettleUntilStuck():
		return 0, false
	case m.Stuck() != vm.NoTask || m.Finished():
		return ended, true
	case m.Limit() != vm.NoLimit: // a task that met a limit would pass for one that hangs
		g.Stopped = g.Limit()
		return 0, false
	}
	if position := g.numbers.Position(g.Fingerprint()); position >= 0 {
		return stateID(position), true
	}
	id = stateID(len(g.states))
	g.numbers.Push(g.Fingerprint())
	g.states = append(storage.Grow(g.states, 1), met)
	g.unexpanded = append(storage.Grow(g.unexpanded, 1), id)
	return id, true
}

// goTo takes the machine to a state, by way of the steps that first led there.
func (g *graph) goTo(id stateID) bool {
	depth := int(g.states[id].depth)
	known := len(g.route)
	g.route = storage.Extend(g.route, depth+1)[:depth+1]
	shared := depth
	for ; shared >= known || g.route[shared].state != id; shared-- {
		g.route[shared].state, id = id, g.states[id].parent
	}
	g.BackTo(&g.route[shared].Place)
	for i := shared + 1; i <= depth; i++ {
		g.Step(g.states[g.route[i].state].by)
		if !g.Settle() || !g.MayGoOn() {
			return false
		}
		g.route[i].Place = g.Here()
	}
	return true
}

// expand gives a state its edges, unless the search stops first.
func (g *graph) expand(id stateID, reducer *reducer) {
	if !g.goTo(id) {
		return
	}
	if g.twins != nil && g.numbers.Position(g.Fingerprint()) != int(id) {
		g.Stopped = stoppedByRenaming
		return
	}
	m, how := g.Machine, full
	g.tasks = reducer.persistentSet(g.tasks[:0])
	if len(g.tasks) == 0 {
		for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
			g.tasks = append(g.tasks, t)
		}
	} else if len(g.tasks) < m.Active() {
		how = partial
	}
	if g.twins != nil {
		g.tasks = g.twins.oneAtEachNode(g.Driver, g.tasks)
	}
	first, depth := len(g.edges), g.states[id].depth
	for _, t := range g.tasks {
		by := actor(t)
		if g.twins != nil {
			by = actor(m.At(t))
		}
		g.actors = max(g.actors, by+1)
		label := uint32(by) << labelBits
		if m.Changes(t) {
			label |= changesItsCell
		}
		g.Step(t)
		to, ok := g.arrive(state{parent: id, by: t, depth: depth + 1})
		if !ok || !g.MayGoOn() {
			return
		}
		if m.ChangedSilently(g.route[depth].Mark) {
			label |= changesSilently
		}
		g.edges = append(storage.Grow(g.edges, 1), edge{to, label})
		g.BackTo(&g.route[depth].Place)
	}
	s := &g.states[id]
	s.firstEdge, s.edges, s.expansion = uint32(first), uint32(len(g.edges)-first), how
}

// order is a way to pick the next pending state.
type order func(*graph) (id stateID, found bool)

func (g *graph) depthFirst() (stateID, bool) {
	for ; len(g.unexpanded) > 0; g.unexpanded = g.unexpanded[:len(g.unexpanded)-1] {
		if id := g.unexpanded[len(g.unexpanded)-1]; g.states[id].expansion == pending {
			return id, true
		}
	}
	return 0, false
}

func (g *graph) breadthFirst() (stateID, bool) {
	for ; int(g.oldest) < len(g.states); g.oldest++ {
		if g.states[g.oldest].expansion == pending {
			return g.oldest, true
		}
	}
	return 0, false
}

// grow expands states for about so much work.
func (g *graph) grow(next order, work int64) {
	for end := g.Graph.Work() + work; g.Graph.Work() < end && g.MayGoOn(); {
		id, found := next(g)
		if !found {
			return
		}
		g.expand(id, g.reducer)
	}
}

// isClosed reports whether no state is pending, and no limit has cut any off.
func (g *graph) isClosed() bool {
	_, found := g.depthFirst()
	return !found && g.Stopped == ""
}

// dropReduction has every state expanded fully, also those that are partial so far.
func (g *graph) dropReduction() {
	g.reducer, g.oldest = nil, root
	for id := range g.states {
		if s := &g.states[id]; s.expansion == partial {
			s.expansion, s.edges = pending, 0
			g.unexpanded = append(storage.Grow(g.unexpanded, 1), stateID(id))
		}
	}
}

func (g *graph) bytes() int64 {
	return g.numbers.Bytes() + storage.Bytes(g.states) + storage.Bytes(g.edges) + storage.Bytes(g.unexpanded) +
		storage.Bytes(g.route) + bytesToJudge*int64(len(g.states))
}
