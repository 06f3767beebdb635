package unreduced

import (
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// Walker goes depth first through every step of every ready task.
type Walker struct {
	*drive.Search
	frames []walkerFrame
	// Enter is told of each state reached, and says whether to go on from it.
	Enter func() bool
	// Leave is told, back at a state that was entered, that it is finished.
	Leave func()
}

type walkerFrame struct {
	drive.Place
	last  vm.Task
	tried int32
	ready int32
}

// Run walks from the present state.
func (w *Walker) Run() {
	w.Done = w.shareDone
	w.push()
	for len(w.frames) > 0 && w.Stopped == "" {
		f := &w.frames[len(w.frames)-1]
		w.BackTo(&f.Place)
		f.last = w.Machine.Next(f.last)
		if f.last == vm.NoTask {
			w.frames = w.frames[:len(w.frames)-1]
			w.Leave()
			continue
		}
		f.tried++
		if w.Take(f.last) {
			w.push()
		}
	}
}

func (w *Walker) push() {
	if !w.Enter() {
		return
	}
	w.Explored.States++
	if w.Machine.Active() == 0 {
		w.Explored.Executions++
	}
	w.frames = append(storage.Grow(w.frames, 1), walkerFrame{Place: w.Here(), ready: int32(w.Machine.Active())})
}

// Bytes is the memory that the walker holds.
func (w *Walker) Bytes() int64 {
	return storage.Bytes(w.frames) + w.Found.Bytes()
}

func (w *Walker) shareDone() float64 {
	return drive.ShareDone(len(w.frames), func(i int) (int, int) { return int(w.frames[i].tried) - 1, int(w.frames[i].ready) })
}

// Hashed is the reduction Hash.
func Hashed(b drive.Budget, p *drive.Problem) drive.Conclusion {
	return p.Search(b, vm.Collect, visitStates)
}

func visitStates(s *drive.Search) {
	var visited hashing.Set
	var onPath hashing.Stack
	s.Loops = drive.NoLoops
	w := &Walker{Search: s, Leave: func() { onPath.Pop() }}
	w.Enter = func() bool {
		isNew := visited.Add(s.Fingerprint())
		if isNew {
			onPath.Push(s.Fingerprint())
		} else if onPath.Position(s.Fingerprint()) >= 0 {
			s.Loops = drive.Cycles
		}
		return isNew
	}
	s.TableBytes = func() int64 { return w.Bytes() + visited.Bytes() + onPath.Bytes() }
	w.Run()
	s.Explored.Stored = visited.Len()
}

// All is the reduction None. It loses nothing by ending a schedule at a
// state that the schedule has been in: a shorter one does the same.
func All(b drive.Budget, p *drive.Problem) drive.Conclusion {
	return p.Search(b, vm.Collect, visitSchedules)
}

func visitSchedules(s *drive.Search) {
	var onPath hashing.Stack
	s.Loops = drive.NoLoops
	w := &Walker{Search: s, Leave: func() { onPath.Pop() }}
	w.Enter = func() bool {
		isNew := onPath.Position(s.Fingerprint()) < 0
		if isNew {
			onPath.Push(s.Fingerprint())
		} else {
			s.Loops = drive.Cycles
		}
		return isNew
	}
	s.TableBytes = func() int64 { return w.Bytes() + onPath.Bytes() }
	w.Run()
}
