package hang

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/storage"
)

// judge finds the fair loops of one kind in a graph as it stands.
//
// A ready task stays ready until it steps. So a component with a full state has a
// fair loop if each task with an edge from that state also has one inside it.
type judge struct {
	*graph
	kind answer.HangKind // a Deadlock may use no edge that changes a cell

	// home numbers, from 1, the fair component that a state is in.
	home []int32
	fair int32 // how many there are
	// doubtful has the states of the components that are fair to every task with an
	// edge, but have no full state, and so may be ignoring a task.
	doubtful []stateID
	// endless is set if there is any loop, or a state with no ready task.
	endless bool
	// mayStarve is set if a loop changes a cell silently. It could then keep another
	// task's update from ever succeeding, which the graph does not show.
	mayStarve bool

	// index is a state's height on the stack, from 1, or outside, or unvisited.
	index  []int32
	stack  []stateID
	path   []visit
	toDo   [][]stateID // sets that are yet to be split into components
	moved  []int32     // by actor, the last component inside which it has an edge
	judged int32       // components so far

	unpolled int64
	stopped  answer.Stop
}

const (
	outside   = 0
	unvisited = -1

	// bytesToJudge is what a judge may need for each state.
	bytesToJudge = 36
)

type visit struct {
	state  stateID
	next   uint32 // edge
	lowest int32  // index that it is known to reach
}

func (g *graph) judge(kind answer.HangKind) *judge {
	n := len(g.states)
	j := &judge{graph: g, kind: kind, home: make([]int32, n), index: make([]int32, n), moved: make([]int32, g.actors)}
	expanded := make([]stateID, 0, n)
	for id := range g.states {
		if g.states[id].expansion != pending {
			expanded = append(expanded, stateID(id))
		}
	}
	for j.toDo = append(j.toDo, expanded); len(j.toDo) > 0 && j.stopped == ""; {
		set := j.toDo[len(j.toDo)-1]
		j.toDo = j.toDo[:len(j.toDo)-1]
		j.split(set)
	}
	return j
}

// afford heeds only the clock, so that a graph that has filled its share is still judged.
func (j *judge) afford(work int) bool {
	j.unpolled += int64(work)
	if j.unpolled >= j.Tuned.WorkPerPoll && j.stopped == "" {
		j.stopped, j.unpolled = j.Spend(j.unpolled, 0), 0
	}
	return j.stopped == ""
}

func (j *judge) mayUse(e edge) bool {
	return e.to != ended && (j.kind != answer.Deadlock || !e.changes())
}

// split weighs each strongly connected component of a set, by Tarjan's algorithm.
func (j *judge) split(set []stateID) {
	for _, id := range set {
		j.index[id] = unvisited
	}
	for _, id := range set {
		if j.index[id] == unvisited {
			j.enter(id)
		}
		for len(j.path) > 0 {
			if !j.afford(1) {
				return
			}
			j.advance()
		}
	}
}

func (j *judge) enter(id stateID) {
	j.stack = append(storage.Grow(j.stack, 1), id)
	j.index[id] = int32(len(j.stack))
	j.path = append(storage.Grow(j.path, 1), visit{state: id, lowest: j.index[id]})
}

// advance follows one edge, or leaves a state that has no more.
func (j *judge) advance() {
	v := &j.path[len(j.path)-1]
	if edges := j.edgesOf(v.state); int(v.next) < len(edges) {
		e := edges[v.next]
		v.next++
		switch {
		case !j.mayUse(e) || j.index[e.to] == outside:
		case j.index[e.to] == unvisited:
			j.enter(e.to)
		default:
			v.lowest = min(v.lowest, j.index[e.to])
		}
		return
	}
	j.path = j.path[:len(j.path)-1]
	if v.lowest < j.index[v.state] {
		above := &j.path[len(j.path)-1]
		above.lowest = min(above.lowest, v.lowest)
		return
	}
	component := j.stack[v.lowest-1:]
	j.weigh(component)
	for _, id := range component {
		j.index[id] = outside
	}
	j.stack = j.stack[:v.lowest-1]
}

// weigh files a component that is still on the stack, so that its edges to states
// with an index are those that stay inside it.
func (j *judge) weigh(component []stateID) {
	j.judged++
	for _, id := range component {
		edges := j.edgesOf(id)
		j.afford(len(edges) / 4)
		j.endless = j.endless || len(edges) == 0
		for _, e := range edges {
			if j.mayUse(e) && j.index[e.to] > 0 {
				j.moved[e.actor()], j.endless = j.judged, true
				j.mayStarve = j.mayStarve || e.label&changesSilently != 0
			}
		}
	}
	// A fair run cannot keep coming to a state with an edge of a task that never moves.
	var kept []stateID
	for _, id := range component {
		if !slices.ContainsFunc(j.edgesOf(id), func(e edge) bool { return j.moved[e.actor()] != j.judged }) {
			kept = append(kept, id)
		}
	}
	switch {
	case len(kept) == 0:
	case len(kept) < len(component):
		j.toDo = append(j.toDo, kept)
	case slices.ContainsFunc(kept, func(id stateID) bool { return j.states[id].expansion == full }):
		j.fair++
		for _, id := range kept {
			j.home[id] = j.fair
		}
	default:
		j.doubtful = append(j.doubtful, kept...)
	}
}

// isClear reports whether no loop of the kind is fair, or might be.
func (j *judge) isClear() bool {
	return j.fair == 0 && len(j.doubtful) == 0 && !j.mayStarve && j.stopped == ""
}
