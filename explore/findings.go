package explore

import (
	"bytes"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/musketlang/musket/hashing"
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

// witness is a good schedule and what it gives.
type witness struct {
	tasks  []string
	result syntax.Result
}

// findings is what the searches of one program have seen. Workers share it.
type findings struct {
	goal    goal
	reached atomic.Bool
	hasBad  atomic.Bool

	mutex   sync.Mutex
	bad     []string
	results map[syntax.ResultKey]struct{}
	// witnesses are for the first results.
	witnesses    []witness
	maxWitnesses int
}

func newFindings(g goal) *findings {
	return &findings{goal: g, maxWitnesses: 1, results: map[syntax.ResultKey]struct{}{}}
}

func (f *findings) addBad(d *driver) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if !f.hasBad.Swap(true) {
		f.bad = d.names(d.path)
		f.checkGoal()
	}
}

func (f *findings) addResult(d *driver) {
	result := d.machine.Result(d.machine.Value())
	key := result.Key()
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if _, known := f.results[key]; known {
		return
	}
	f.results[key] = struct{}{}
	if len(f.witnesses) < f.maxWitnesses {
		f.witnesses = append(f.witnesses, witness{d.names(d.path), result})
	}
	f.checkGoal()
}

func (f *findings) checkGoal() {
	results, bad := len(f.results), f.hasBad.Load()
	f.reached.Store(f.goal == verdicts && bad && results > 0 || f.goal == determinism && bad && results > 1 ||
		f.goal == goodSchedule && results > 0 || f.goal == badSchedule && bad)
}

func (f *findings) keys() []syntax.ResultKey {
	return slices.SortedFunc(maps.Keys(f.results), func(a, b syntax.ResultKey) int { return bytes.Compare(a[:], b[:]) })
}

func (f *findings) bytes() int64 {
	const perResult = 128
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return perResult * int64(len(f.results))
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

func newObserver(d *driver, found *findings) observer { return observer{driver: d, found: found} }

// observe notes whether the present configuration is bad or good.
func (o *observer) observe() {
	m := o.machine
	switch {
	case m.Stuck() != vm.NoTask:
		if !o.found.hasBad.Load() {
			o.found.addBad(o.driver)
		}
	case m.Finished() && (o.last == nil || *o.last != m.Value()):
		if !o.ends.Add(hashing.Of(m.Canonical())) {
			return
		}
		if value := m.Value(); !o.graph.ReachesArrays(value) {
			o.last = &value
		}
		o.found.addResult(o.driver)
	}
}
