package explore

import (
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// walker goes depth first through every step of every ready task.
type walker struct {
	*search
	frames []walkerFrame
	// enter is told of each state reached, and says whether to go on from it.
	enter func() bool
	// leave is told, back at a state that was entered, that it is finished.
	leave func()
}

type walkerFrame struct {
	place
	last  vm.Task
	tried int32
	ready int32
}

func (w *walker) run() {
	w.done = w.shareDone
	w.push()
	for len(w.frames) > 0 && w.stopped == "" {
		f := &w.frames[len(w.frames)-1]
		w.backTo(&f.place)
		f.last = w.machine.Next(f.last)
		if f.last == vm.NoTask {
			w.frames = w.frames[:len(w.frames)-1]
			w.leave()
			continue
		}
		f.tried++
		if w.take(f.last) {
			w.push()
		}
	}
}

func (w *walker) push() {
	if !w.enter() {
		return
	}
	w.explored.States++
	if w.machine.Active() == 0 {
		w.explored.Executions++
	}
	w.frames = append(storage.Grow(w.frames, 1), walkerFrame{place: w.here(), ready: int32(w.machine.Active())})
}

func (w *walker) bytes() int64 {
	return storage.Bytes(w.frames) + w.found.bytes()
}

func (w *walker) shareDone() float64 {
	return shareDone(len(w.frames), func(i int) (int, int) { return int(w.frames[i].tried) - 1, int(w.frames[i].ready) })
}

// searchHashed is the reduction Hash.
func searchHashed(b budget, p *problem) conclusion { return p.search(b, vm.Collect, visitStates) }

func visitStates(s *search) {
	var visited hashing.Set
	w := &walker{search: s, leave: func() {}}
	w.enter = func() bool { return visited.Add(s.fingerprint()) }
	s.tableBytes = func() int64 { return w.bytes() + visited.Bytes() }
	w.run()
	s.explored.Stored = visited.Len()
}

// searchAll is the reduction None. It loses nothing by ending a schedule at a
// state that the schedule has been in: a shorter one does the same.
func searchAll(b budget, p *problem) conclusion { return p.search(b, vm.Collect, visitSchedules) }

func visitSchedules(s *search) {
	var onPath hashing.Stack
	w := &walker{search: s, leave: func() { onPath.Pop() }}
	w.enter = func() bool {
		isNew := onPath.Position(s.fingerprint()) < 0
		if isNew {
			onPath.Push(s.fingerprint())
		}
		return isNew
	}
	s.tableBytes = func() int64 { return w.bytes() + onPath.Bytes() }
	w.run()
}
