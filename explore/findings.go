package explore

import (
	"bytes"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// goal says when a search may end before it is complete.
type goal uint8

const (
	everything   goal = iota
	verdicts          // a bad and a good schedule
	determinism       // those, and a second result
	badSchedule       // a bad schedule
	goodSchedule      // a good schedule
)

// findings is what the methods have seen of one program. It is safe for
// concurrent use.
type findings struct {
	goal goal
	// keepsAll keeps a witness for every result, and not only for the first two.
	keepsAll bool

	reached atomic.Bool
	hasBad  atomic.Bool

	mutex   sync.Mutex
	bad     *witness
	good    []*witness
	results map[syntax.ResultKey]struct{}
	held    int64 // bytes
}

// newFindings has seen nothing.
func newFindings(g goal) *findings {
	return &findings{goal: g, results: map[syntax.ResultKey]struct{}{}}
}

// addBad keeps the first bad schedule.
func (f *findings) addBad(w *witness) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if !f.hasBad.Swap(true) {
		f.bad = w
		f.checkGoal()
	}
}

// addResult notes a result. It asks for the schedule only if it will keep it.
func (f *findings) addResult(result syntax.Result, schedule func() *witness) {
	f.add(result.Key(), func() *witness {
		w := schedule()
		w.value = result.String()
		return w
	})
}

func (f *findings) add(key syntax.ResultKey, schedule func() *witness) {
	const perResult = 160
	f.mutex.Lock()
	_, known := f.results[key]
	wanted := !known && (f.keepsAll || len(f.good) < 2)
	f.mutex.Unlock()
	var w *witness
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
		w.key, f.good = key, append(f.good, w)
		f.held += perResult + int64(len(w.value)) + storage.Bytes(w.steps)
	}
	f.checkGoal()
}

// absorb adds the results of a method that has ended.
func (f *findings) absorb(other *findings) {
	for _, w := range other.good {
		f.add(w.key, func() *witness { return w })
	}
	for key := range other.results {
		f.add(key, func() *witness { return nil })
	}
}

func (f *findings) checkGoal() {
	results, bad := len(f.results), f.hasBad.Load()
	f.reached.Store(f.goal == verdicts && bad && results > 0 || f.goal == determinism && bad && results > 1 ||
		f.goal == goodSchedule && results > 0 || f.goal == badSchedule && bad)
}

// seen is the findings at one moment.
type seen struct {
	bad     *witness           // or nil
	good    []*witness         // each with a result of its own
	results []syntax.ResultKey // in order
}

// snapshot is what has been seen so far.
func (f *findings) snapshot() seen {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return seen{f.bad, slices.Clip(f.good), slices.SortedFunc(maps.Keys(f.results), compareKeys)}
}

// has reports whether a result is among those seen.
func (s seen) has(key syntax.ResultKey) bool {
	_, found := slices.BinarySearchFunc(s.results, key, compareKeys)
	return found
}

func compareKeys(a, b syntax.ResultKey) int { return bytes.Compare(a[:], b[:]) }

// bytes is the memory that f holds.
func (f *findings) bytes() int64 {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.held
}

// observer reports the configurations of one driver to the findings.
type observer struct {
	*driver
	found *findings
	// ends holds the final configurations seen, which are cheaper to tell apart
	// than their results. last is the latest value, if it reaches no array.
	ends hashing.Set
	last *vm.Value
}

// newObserver reports to found.
func newObserver(d *driver, found *findings) observer { return observer{driver: d, found: found} }

// observe notes whether the present configuration is bad or good.
func (o *observer) observe() {
	m := o.machine
	switch {
	case m.Stuck() != vm.NoTask:
		if !o.found.hasBad.Load() {
			o.found.addBad(o.witness())
		}
	case m.Finished() && (o.last == nil || *o.last != m.Value()):
		if !o.ends.Add(hashing.Of(m.Canonical())) {
			return
		}
		if value := m.Value(); !o.graph.ReachesArrays(value) {
			o.last = &value
		}
		o.found.addResult(m.Result(m.Value()), o.witness)
	}
}
