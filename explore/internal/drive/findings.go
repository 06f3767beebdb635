package drive

import (
	"bytes"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// goal says when a search may end before it is complete.
type goal uint8

// The goals.
const (
	Everything   goal = iota
	Verdicts          // a bad and a good schedule
	Determinism       // those, and a second result
	BadSchedule       // a bad schedule
	GoodSchedule      // a good schedule
	secondResult
)

// Findings is what the methods have seen of one program. It is safe for
// concurrent use.
type Findings struct {
	Goal goal
	// KeepsAll keeps a witness for every result, and not only for the first two.
	KeepsAll bool
	// OnBad, if set, is told of the first bad schedule's stuck task.
	OnBad func(*answer.Stuck)

	Reached atomic.Bool
	HasBad  atomic.Bool
	deadEnd atomic.Pointer[DeadEnd]

	mutex   sync.Mutex
	bad     *Witness
	good    []*Witness
	results map[syntax.ResultKey]struct{}
	held    int64 // bytes
}

// NewFindings has seen nothing.
func NewFindings(g goal) *Findings {
	return &Findings{Goal: g, results: map[syntax.ResultKey]struct{}{}}
}

// NewFindingsBeside has seen one result, and is after any other.
func NewFindingsBeside(good *Witness) *Findings {
	f := NewFindings(secondResult)
	f.add(good.Key, func() *Witness { return new(*good) })
	return f
}

// AddBad keeps the first bad schedule.
func (f *Findings) AddBad(w *Witness) {
	f.mutex.Lock()
	isFirst := !f.HasBad.Swap(true)
	if isFirst {
		f.bad = w
		f.checkGoal()
	}
	f.mutex.Unlock()
	if isFirst && f.OnBad != nil {
		f.OnBad(w.stuck)
	}
}

// AddResult notes a result. It asks for the schedule only if it will keep it.
func (f *Findings) AddResult(result syntax.Result, schedule func() *Witness) {
	f.add(result.Key(), func() *Witness {
		w := schedule()
		w.Value = result.String()
		return w
	})
}

func (f *Findings) add(key syntax.ResultKey, schedule func() *Witness) {
	const perResult = 160
	f.mutex.Lock()
	_, known := f.results[key]
	wanted := !known && (f.KeepsAll || len(f.good) < 2)
	f.mutex.Unlock()
	var w *Witness
	if wanted {
		w = schedule() // it may be slow, and a report must not wait for that
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if _, known := f.results[key]; known {
		return
	}
	f.results[key] = struct{}{}
	f.held += perResult
	if w != nil {
		w.Key, f.good = key, append(f.good, w)
		f.held += perResult + int64(len(w.Value)) + storage.Bytes(w.turns)
	}
	f.checkGoal()
}

// Absorb adds the results and the dead end of a method that has ended.
func (f *Findings) Absorb(other *Findings) {
	f.deadEnd.CompareAndSwap(nil, other.deadEnd.Load())
	for _, w := range other.good {
		f.add(w.Key, func() *Witness { return w })
	}
	for key := range other.results {
		f.add(key, func() *Witness { return nil })
	}
}

func (f *Findings) checkGoal() {
	results, bad := len(f.results), f.HasBad.Load()
	f.Reached.Store(f.Goal == Verdicts && bad && results > 0 || f.Goal == Determinism && bad && results > 1 ||
		f.Goal == GoodSchedule && results > 0 || f.Goal == BadSchedule && bad || f.Goal == secondResult && results > 1)
}

// Seen is the findings at one moment.
type Seen struct {
	Bad     *Witness           // or nil
	Good    []*Witness         // each with a result of its own
	Results []syntax.ResultKey // in order
	DeadEnd *DeadEnd           // or nil
}

// Snapshot is what has been seen so far.
func (f *Findings) Snapshot() Seen {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return Seen{f.bad, slices.Clip(f.good), slices.SortedFunc(maps.Keys(f.results), compareKeys), f.deadEnd.Load()}
}

// Has reports whether a result is among those seen.
func (s Seen) Has(key syntax.ResultKey) bool {
	_, found := slices.BinarySearchFunc(s.Results, key, compareKeys)
	return found
}

func compareKeys(a, b syntax.ResultKey) int { return bytes.Compare(a[:], b[:]) }

// Bytes is the memory that f holds.
func (f *Findings) Bytes() int64 {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.held
}

// Observer reports the configurations of one driver to the findings.
type Observer struct {
	*Driver
	Found *Findings
	// ends holds the final configurations seen, which are cheaper to tell apart
	// than their results. last is the latest value, if it reaches no array.
	ends hashing.Set
	last *vm.Value
}

// NewObserver reports to found.
func NewObserver(d *Driver, found *Findings) Observer { return Observer{Driver: d, Found: found} }

// Observe notes whether the present configuration is bad or good, or has no task left to step.
func (o *Observer) Observe() {
	m := o.Machine
	switch {
	case m.Stuck() != vm.NoTask:
		if !o.Found.HasBad.Load() {
			o.Found.AddBad(o.Witness())
		}
	case m.Finished() && (o.last == nil || *o.last != m.Value()):
		if !o.ends.Add(hashing.Of(m.Canonical())) {
			return
		}
		if value := m.Value(); !o.Graph.ReachesArrays(value) {
			o.last = &value
		}
		o.Found.AddResult(m.Result(m.Value()), o.Witness)
	case m.Active() == 0:
		o.ObserveNoMove()
	}
}
