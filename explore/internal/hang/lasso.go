package hang

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/vm"
)

// hang is the shortest way in the graph to a full state of a fair component, and a
// fair loop from there. It is nil if there is none, or the time runs out.
func (j *judge) hang() *answer.Hang {
	if j.fair == 0 {
		return nil
	}
	w := wayFinder{judge: j, reached: make([]arrival, len(j.states))}
	isEntry := func(id stateID) bool { return j.home[id] != 0 && j.states[id].expansion == full }
	var way []edge
	entry := root
	if !isEntry(root) {
		way = w.find(root, func(e edge) bool { return e.to != ended }, func(e edge) bool { return isEntry(e.to) })
		if way == nil {
			return nil
		}
		entry = way[len(way)-1].to
	}
	if j.twins != nil {
		return w.realHang(way, entry)
	}
	loop := w.fairLoop(entry)
	if j.stopped != "" {
		return nil
	}
	kind := answer.Deadlock
	if slices.ContainsFunc(loop, edge.changes) {
		kind = answer.Livelock
	}
	if j.races != nil {
		return j.withSilentSteps(kind, tasksOf(way), tasksOf(loop))
	}
	return &answer.Hang{Kind: kind, Tasks: j.Names(slices.Concat(j.prefix, tasksOf(way))), Loop: j.Names(tasksOf(loop))}
}

func tasksOf(edges []edge) []vm.Task {
	tasks := make([]vm.Task, len(edges))
	for i, e := range edges {
		tasks[i] = vm.Task(e.actor())
	}
	return tasks
}

// wayFinder searches a judged graph breadth first.
type wayFinder struct {
	*judge
	reached []arrival // by state
	round   int32
}

type arrival struct {
	round int32
	from  stateID
	by    edge
}

// fairLoop goes to the nearest step of a task that is still owed one, until none is,
// and then back. A task that becomes ready on the way must step for the entry to recur.
func (w *wayFinder) fairLoop(entry stateID) (loop []edge) {
	owed := map[actor]bool{}
	for _, e := range w.edgesOf(entry) {
		owed[e.actor()] = true
	}
	isNext := func(e edge) bool { return owed[e.actor()] || len(owed) == 0 && e.to == entry }
	for at := entry; len(owed) > 0 || at != entry; at = loop[len(loop)-1].to {
		way := w.findInside(at, isNext)
		if way == nil {
			return nil
		}
		delete(owed, way[len(way)-1].actor())
		loop = append(loop, way...)
	}
	return loop
}

// findInside is find within the fair component of start.
func (w *wayFinder) findInside(start stateID, isWanted func(edge) bool) []edge {
	return w.find(start, func(e edge) bool { return w.mayUse(e) && w.home[e.to] == w.home[start] }, isWanted)
}

// find is a shortest way over usable edges whose last edge is wanted, or nil.
func (w *wayFinder) find(start stateID, isUsable, isWanted func(edge) bool) []edge {
	w.round++
	w.reached[start].round = w.round
	for queue := []stateID{start}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		if !w.afford(1 + len(w.edgesOf(from))/4) {
			break
		}
		for _, e := range w.edgesOf(from) {
			switch {
			case !isUsable(e):
			case isWanted(e):
				return append(w.wayBetween(start, from), e)
			case w.reached[e.to].round != w.round:
				w.reached[e.to] = arrival{w.round, from, e}
				queue = append(queue, e.to)
			}
		}
	}
	return nil
}

func (w *wayFinder) wayBetween(start, end stateID) (way []edge) {
	for ; end != start; end = w.reached[end].from {
		way = append(way, w.reached[end].by)
	}
	slices.Reverse(way)
	return way
}
