package stateful

import (
	"cmp"
	"math"

	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// Explorer is the reduction DPORHash. docs/methods/stateful.md shows why it is sound.
//
// A state is closed once every schedule from it is covered. That is so when the
// search has left its strongly connected component, which Tarjan's algorithm
// tells. Only closed states go in the table, and only a step that led to a
// closed state may sleep, or be the seed of a backtrack set.
type Explorer struct {
	*drive.Search
	chooser
	closed hashing.Set
	open   hashing.Stack
	frames []frame
	sleep  por.SleepSets
	// moves holds, for each frame, the moves that it has made and those it plans.
	moves []move
}

type frame struct {
	drive.Place
	position int32  // in open
	lowest   int32  // the lowest position in open that the state is known to reach
	sleep    int32  // where its set starts
	moves    int32  // where its moves start
	next     int32  // the move to make next
	lessons  int32  // the graph's, before the moves were chosen
	how      choice // onlyMove or wholeSet once no moves will be added
	keep     bool   // worth a place in the table
}

func (f *frame) isPlanned() bool { return f.how == onlyMove || f.how == wholeSet }

// reachesNoOpenState is the lowest position that a closed state reaches.
const reachesNoOpenState = math.MaxInt32

// Search is the reduction DPORHash.
func Search(b drive.Budget, p *drive.Problem) drive.Conclusion {
	on := *p
	if !p.KeepsGraph {
		on.Graph = cmp.Or(pooledGraph(b, p.Graph), p.Graph)
	}
	return on.Search(b, vm.Collect, func(s *drive.Search) {
		r := New(s)
		r.Run()
		s.Loops = r.loops
		if on.Graph.HasTwins() {
			p.WorkOnTwins = on.Graph.Work()
		}
		if s.Limit() != "" || on.Graph != p.Graph || !p.Found.HasBad.Load() && r.loops != drive.Cycles {
			return
		}
		if futures := r.futures(); s.Stopped == "" {
			p.Futures = futures
		}
		s.Stopped = "" // the search itself was complete
	})
}

// New searches from wherever s is when it runs.
func New(s *drive.Search) *Explorer {
	r := &Explorer{Search: s}
	r.start(s.Driver)
	s.TableBytes, s.Done = r.bytes, r.shareDone
	return r
}

// Run covers every schedule from the present state, unless the search stops.
func (r *Explorer) Run() {
	start := r.Here()
	r.cover()
	if r.Stopped == "" && r.hasContendedAside() {
		r.BackTo(&start)
		r.closed, r.asides, r.doubtsAsides = hashing.Set{}, bitset.BitSet{}, true
		r.cover()
	}
}

func (r *Explorer) cover() {
	r.open.Truncate(0)
	r.sleep.Drop(0)
	r.frames, r.moves = r.frames[:0], r.moves[:0]
	r.enter(0)
	for len(r.frames) > 0 && r.Stopped == "" {
		f := &r.frames[len(r.frames)-1]
		if int(f.next) == len(r.moves) {
			r.leave()
			continue
		}
		taken := r.moves[f.next]
		f.next++
		isVoid := false
		if taken.store == vm.NoTask {
			r.perform(taken)
		} else {
			isVoid = r.performAfterStores(taken)
		}
		if r.Stopped != "" {
			break
		}
		if isVoid {
			r.cameBack(reachesNoOpenState)
			continue
		}
		// The name that an allocation picks can depend on the order of independent
		// steps, so what a sleeping step covered may be filed under other names.
		sleep := r.sleep.Top()
		if r.Machine.Allocations() == f.Mark.Allocations() {
			r.sleep.Inherit(int(f.sleep), taken.Access)
			r.Charge(int64((sleep - int(f.sleep)) / 32))
		}
		lowest, finished := r.enter(sleep)
		if r.Stopped != "" {
			break
		}
		if finished {
			r.sleep.Drop(sleep)
			r.cameBack(lowest)
		}
	}
	r.Explored.Stored = r.closed.Len()
}

func (r *Explorer) perform(m move) (goesOn bool) {
	if m.effect == vm.Updates {
		r.Step(vm.Task(m.Task))
		r.Explored.Steps++
	}
	return r.Take(vm.Task(m.Task))
}

// isSampled picks a state in sixteen, which is enough to find a stretch of forced
// moves again. The threshold Stretch makes sure that a cycle has one too.
func isSampled(f hashing.Fingerprint) bool { return f[1]>>60 == 0 }

// enter follows the moves that are forced, and pushes a frame for the state that
// it comes to, unless nothing is to be done there.
func (r *Explorer) enter(sleep int) (lowest int32, finished bool) {
	hasSleepers := r.sleep.Top() > sleep
	only, how := r.first(hasSleepers)
	for left := r.Tuned.Stretch; how == onlyMove; only, how = r.first(hasSleepers) {
		if only.Task == 0 || hasSleepers {
			r.Explored.States++
			if only.Task == 0 {
				r.Explored.Executions++
				r.ObserveNoMove()
			}
			return reachesNoOpenState, true
		}
		left--
		if left == 0 || isSampled(r.Fingerprint()) {
			break
		}
		r.Explored.States++
		if !r.perform(only) {
			return 0, false
		}
	}
	fingerprint := r.Fingerprint()
	if r.closed.Has(fingerprint) {
		return reachesNoOpenState, true
	}
	if position := r.open.Position(fingerprint); position >= 0 {
		r.loops = drive.Cycles
		return int32(position), true
	}
	r.Explored.States++
	first, lessons := len(r.moves), int32(r.Graph.Lessons())
	if how == wholeSet {
		r.moves, how = r.choose(r.moves, r.sleep.From(sleep))
	} else {
		r.moves = append(storage.Grow(r.moves, 1), only)
	}
	if len(r.moves) == first {
		return reachesNoOpenState, true
	}
	position := int32(r.open.Len())
	r.open.Push(fingerprint)
	r.frames = append(storage.Grow(r.frames, 1), frame{
		Place: r.Here(), position: position, lowest: position, sleep: int32(sleep), moves: int32(first), next: int32(first),
		lessons: lessons, how: how, keep: how != loneMove || isSampled(fingerprint),
	})
	return 0, false
}

// cameBack resumes the top frame after one of its moves.
func (r *Explorer) cameBack(lowest int32) {
	f := &r.frames[len(r.frames)-1]
	taken := r.moves[f.next-1]
	f.lowest = min(f.lowest, lowest)
	isClosed := lowest == reachesNoOpenState
	if isClosed && taken.store == vm.NoTask {
		r.sleep.Add(taken.Step)
	}
	// A draft holds if neither planning nor its seed's exploration has taught anything new.
	if isClosed && int(f.lessons) == r.Graph.Lessons() {
		f.how = wholeSet
	}
	if f.isPlanned() && int(f.next) == len(r.moves) {
		return
	}
	r.BackTo(&f.Place)
	if f.isPlanned() {
		return
	}
	if f.how == loneMove && isClosed && r.isLone(taken) {
		f.how = wholeSet
		return
	}
	f.lessons = int32(r.Graph.Lessons())
	r.moves, f.how = r.chooseMore(r.moves[:f.next], int(f.moves), r.sleep.From(int(f.sleep)))
	f.keep = f.keep || int(f.next) < len(r.moves)
}

// leave pops a frame that has made all its moves.
func (r *Explorer) leave() {
	f := &r.frames[len(r.frames)-1]
	r.frames = r.frames[:len(r.frames)-1]
	r.moves = r.moves[:f.moves]
	r.sleep.Drop(int(f.sleep))
	lowest := f.lowest
	if lowest == f.position {
		lowest = reachesNoOpenState
		for r.open.Len() > int(f.position) {
			fingerprint := r.open.Pop()
			if f.keep || r.open.Len() > int(f.position) {
				r.closed.Add(fingerprint)
				r.Explored.Stored++
			}
		}
	}
	if len(r.frames) > 0 {
		r.cameBack(lowest)
	}
}

func (r *Explorer) bytes() int64 {
	return r.closed.Bytes() + r.open.Bytes() + r.knowledge.bytes() + storage.Bytes(r.notes) + r.Found.Bytes() +
		storage.Bytes(r.frames) + storage.Bytes(r.moves) + storage.Bytes(r.sleep.From(0))
}

func (r *Explorer) shareDone() float64 {
	return drive.ShareDone(len(r.frames)-1, func(i int) (int, int) {
		f := &r.frames[i]
		return int(f.next - f.moves - 1), int(r.frames[i+1].moves - f.moves)
	})
}
