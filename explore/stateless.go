package explore

import (
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// stateless is the reduction DPOR: each execution is run to its end, and its
// races say how further executions start. See por.Races.
type stateless struct {
	*search
	recorder
	choices []por.Choice  // of the execution that the machine is in
	points  []branchPoint // one before each of choices
	steps   []stepContext // by event number
	onPath  hashing.Stack
	races   []*por.Races // of the executions that led to this one
	height  int
	start   []por.Choice

	flushAt       int64
	checkedLength int
	// share lets a worker give work away between two executions.
	share func()
}

type branchPoint struct {
	place
	history por.HistoryMark
}

// stepContext is what tells whether a step would write if it ran elsewhere.
type stepContext struct {
	node    vm.NodeID
	content vm.Value
}

func newStateless(s *search) *stateless {
	r := &stateless{search: s, checkedLength: 16}
	s.tableBytes, s.done = r.bytes, r.shareDone
	return r
}

// run explores the execution that begins with start, and all that it leads to.
func (r *stateless) run(start []por.Choice) {
	for r.execute(start) {
		r.findRaces()
		if r.share != nil {
			r.share()
		}
		for start = nil; start == nil; {
			if r.height == 0 || r.stopped != "" {
				return
			}
			start = r.races[r.height-1].Next(r.start[:0])
			if start == nil {
				r.height--
			}
		}
		r.start = start
		r.flush()
	}
}

// execute takes the steps of start, and then those of the leftmost task until
// none is ready. It reports whether the search goes on.
func (r *stateless) execute(start []por.Choice) bool {
	r.charge(int64(len(start) / 16))
	shared := 0
	for shared < min(len(start), len(r.choices)) && start[shared].Task == r.choices[shared].Task {
		shared++
	}
	if shared < len(r.choices) {
		r.backTo(&r.points[shared].place)
		r.history.Truncate(r.points[shared].history)
		r.onPath.Truncate(shared)
	}
	r.choices, r.points = append(r.choices[:0], start[:shared]...), r.points[:shared]
	for _, choice := range start[shared:] {
		if !r.advance(choice) {
			return false
		}
	}
	for r.machine.Active() > 0 {
		if !r.advance(por.Choice{Task: por.Task(r.machine.Next(vm.NoTask))}) {
			return false
		}
	}
	r.explored.Executions++
	return r.stopped == ""
}

func (r *stateless) advance(choice por.Choice) bool {
	m, t := r.machine, vm.Task(choice.Task)
	if !m.Kind(t).IsStep() {
		// An array that fitted when this start was found no longer does.
		r.stopped = StoppedByMemory
		return false
	}
	if r.onPath.Position(r.fingerprint()) >= 0 || len(r.choices) >= 2*r.checkedLength && r.repeatsUpToGarbage() {
		r.stopped = StoppedByCycle
		return false
	}
	r.onPath.Push(r.fingerprint())
	r.choices, r.points = append(r.choices, choice), append(storage.Grow(r.points, 1), branchPoint{r.here(), r.history.Mark()})
	r.before(m, t)
	r.steps = storage.Extend(r.steps, r.history.Len()+1)
	r.steps[r.history.Len()] = stepContext{m.At(t), m.Content(r.graph.Node(m.At(t)).Cell)}
	r.explored.States++
	goesOn := r.take(t)
	r.after(m, r.points[len(r.points)-1].mark)
	return goesOn
}

// repeatsUpToGarbage looks for a cycle that allocation hides from this search,
// whose machine never reuses a name. It runs each time the length has doubled.
func (r *stateless) repeatsUpToGarbage() bool {
	r.checkedLength = len(r.choices)
	if r.machine.Allocations() == r.points[0].mark.Allocations() {
		return false
	}
	d := newDriver(r.budget, r.graph, vm.Collect)
	var seen hashing.Set
	for _, t := range r.path {
		if !d.settle() || !d.mayGoOn() {
			break
		}
		if !seen.Add(d.fingerprint()) {
			return true
		}
		d.machine.Forget()
		d.machine.Step(t)
	}
	return false
}

func (r *stateless) findRaces() {
	if r.height == len(r.races) {
		r.races = append(r.races, &por.Races{MayGoOn: r.afford})
	}
	r.races[r.height].Find(&r.history, r.choices, func(later, earlier int32) bool {
		return r.graph.WouldWrite(r.steps[later].node, r.steps[earlier].content)
	})
	r.height++
}

// flush empties the graph when it has grown to many times what one execution
// needs, so that memory does not grow with the number of executions.
func (r *stateless) flush() {
	const slack, every = 8 << 20, 256
	if r.flushAt == 0 {
		r.flushAt = 4*r.graph.Bytes() + slack
	}
	if r.explored.Executions%every != 0 || r.graph.Bytes() < r.flushAt {
		return
	}
	r.renew()
	r.observer = newObserver(r.driver, r.found)
	r.toFirstChoice()
	r.history.Truncate(por.HistoryMark{})
	r.onPath.Truncate(0)
	r.choices, r.points, r.flushAt = r.choices[:0], r.points[:0], 0
}

func (r *stateless) bytes() int64 {
	bytes := r.history.Bytes() + r.onPath.Bytes() + r.found.bytes() +
		storage.Bytes(r.points) + storage.Bytes(r.steps) + storage.Bytes(r.choices)
	for _, races := range r.races {
		bytes += races.Bytes()
	}
	return bytes
}

func (r *stateless) shareDone() float64 {
	return shareDone(r.height, func(i int) (int, int) { return r.races[i].Done() })
}
