package stateless

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// stateless is the reduction DPOR: each execution is run to its end, and its
// races say how further executions start. See por.Races.
type stateless struct {
	*drive.Search
	drive.Recorder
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
	drive.Place
	history por.HistoryMark
}

// stepContext is what tells whether a step would write if it ran elsewhere.
type stepContext struct {
	node    vm.NodeID
	content vm.Value
}

func newStateless(s *drive.Search) *stateless {
	r := &stateless{Search: s, checkedLength: 16}
	s.TableBytes, s.Done = r.bytes, r.shareDone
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
			if r.height == 0 || r.Stopped != "" {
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
	r.Charge(int64(len(start) / 16))
	shared := 0
	for shared < min(len(start), len(r.choices)) && start[shared].Task == r.choices[shared].Task {
		shared++
	}
	if shared < len(r.choices) {
		r.BackTo(&r.points[shared].Place)
		r.History.Truncate(r.points[shared].history)
		r.onPath.Truncate(shared)
	}
	r.choices, r.points = append(r.choices[:0], start[:shared]...), r.points[:shared]
	for _, choice := range start[shared:] {
		if !r.advance(choice) {
			return false
		}
	}
	for r.Machine.Active() > 0 {
		if !r.advance(por.Choice{Task: por.Task(r.Machine.Next(vm.NoTask))}) {
			return false
		}
	}
	r.Explored.Executions++
	return r.Stopped == ""
}

func (r *stateless) advance(choice por.Choice) bool {
	m, t := r.Machine, vm.Task(choice.Task)
	if !m.Kind(t).IsStep() {
		// An array that fitted when this start was found no longer does.
		r.Stopped = answer.StoppedByMemory
		return false
	}
	if r.onPath.Position(r.Fingerprint()) >= 0 || len(r.choices) >= 2*r.checkedLength && r.repeatsUpToGarbage() {
		r.Stopped = answer.StoppedByCycle
		return false
	}
	r.onPath.Push(r.Fingerprint())
	r.choices, r.points = append(r.choices, choice), append(storage.Grow(r.points, 1), branchPoint{r.Here(), r.History.Mark()})
	r.Before(m, t)
	r.steps = storage.Extend(r.steps, r.History.Len()+1)
	r.steps[r.History.Len()] = stepContext{m.At(t), m.Content(r.Graph.Node(m.At(t)).Cell)}
	r.Explored.States++
	goesOn := r.Take(t)
	r.After(m, r.points[len(r.points)-1].Mark)
	return goesOn
}

// repeatsUpToGarbage looks for a cycle that allocation hides from this search,
// whose machine never reuses a name. It runs each time the length has doubled.
func (r *stateless) repeatsUpToGarbage() bool {
	r.checkedLength = len(r.choices)
	if r.Machine.Allocations() == r.points[0].Mark.Allocations() {
		return false
	}
	d := drive.NewDriver(r.Budget, r.Graph, vm.Collect)
	var seen hashing.Set
	for _, t := range r.Path {
		if !d.Settle() || !d.MayGoOn() {
			break
		}
		if !seen.Add(d.Fingerprint()) {
			return true
		}
		d.Machine.Forget()
		d.Machine.Step(t)
	}
	return false
}

func (r *stateless) findRaces() {
	if r.height == len(r.races) {
		r.races = append(r.races, &por.Races{MayGoOn: r.Afford})
	}
	r.races[r.height].Find(&r.History, r.choices, func(later, earlier int32) bool {
		return r.Graph.WouldWrite(r.steps[later].node, r.steps[earlier].content)
	})
	r.height++
}

// flush empties the graph when it has grown to many times what one execution
// needs, so that memory does not grow with the number of executions.
func (r *stateless) flush() {
	const slack, every = 8 << 20, 256
	if r.flushAt == 0 {
		r.flushAt = 4*r.Graph.Bytes() + slack
	}
	if r.Explored.Executions%every != 0 || r.Graph.Bytes() < r.flushAt {
		return
	}
	r.Renew()
	r.Observer = drive.NewObserver(r.Driver, r.Found)
	r.ToFirstChoice()
	r.History.Truncate(por.HistoryMark{})
	r.onPath.Truncate(0)
	r.choices, r.points, r.flushAt = r.choices[:0], r.points[:0], 0
}

func (r *stateless) bytes() int64 {
	bytes := r.History.Bytes() + r.onPath.Bytes() + r.Found.Bytes() +
		storage.Bytes(r.points) + storage.Bytes(r.steps) + storage.Bytes(r.choices)
	for _, races := range r.races {
		bytes += races.Bytes()
	}
	return bytes
}

func (r *stateless) shareDone() float64 {
	return drive.ShareDone(r.height, func(i int) (int, int) { return r.races[i].Done() })
}
