package explore

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/semantics/vm"
)

// trace is a schedule with its happens-before order, from which the schedules
// that do the same can be read.
type trace struct {
	*driver
	recorder
}

// recordTrace replays a schedule. It is nil if some step cannot be taken.
func recordTrace(b budget, graph *vm.Graph, tasks []string) *trace {
	r := &trace{driver: newDriver(b, graph, vm.Keep)}
	m := r.machine
	flush := func() {
		r.after(m, vm.Mark{})
		m.Forget()
	}
	for _, t := range r.numbers(tasks) {
		if !r.await(t) || !r.mayGoOn() {
			return nil
		}
		flush()
		r.before(m, t)
		r.step(t)
	}
	r.settlePatiently()
	flush()
	return r
}

// order builds a schedule of a trace, step by step.
type order struct {
	trace      *trace
	tasks      []vm.Task
	events     []int
	waitingFor []int32 // by event: how many of its predecessors are still to come
	successors [][]int32
	upcoming   map[vm.Task][]int // each task's events that are still to come
	enabled    []int             // a queue; it may hold events that have been taken
}

func (r *trace) newOrder() *order {
	count := r.history.Len()
	o := &order{trace: r, waitingFor: make([]int32, count+1), successors: make([][]int32, count+1), upcoming: map[vm.Task][]int{}}
	for event := 1; event <= count; event++ {
		o.waitingFor[event]++ // for the start
		o.successors[0] = append(o.successors[0], int32(event))
		r.history.Predecessors(event, func(earlier int32) {
			o.waitingFor[event]++
			o.successors[earlier] = append(o.successors[earlier], int32(event))
		})
		t := vm.Task(r.history.Step(event).Task)
		o.upcoming[t] = append(o.upcoming[t], event)
	}
	o.release(0)
	return o
}

// release notes that an event has happened. Joins happen as soon as they can.
func (o *order) release(event int32) {
	for happened := []int32{event}; len(happened) > 0; happened = happened[1:] {
		for _, later := range o.successors[happened[0]] {
			o.waitingFor[later]--
			if o.waitingFor[later] > 0 {
				continue
			}
			if o.trace.history.Step(int(later)).Task == 0 {
				happened = append(happened, later)
			} else {
				o.enabled = append(o.enabled, int(later))
			}
		}
	}
}

// next is a task's next event, or 0.
func (o *order) next(t vm.Task) int {
	if len(o.upcoming[t]) == 0 {
		return 0
	}
	return o.upcoming[t][0]
}

// take adds a task's next step, if all that it depends on has been added.
func (o *order) take(t vm.Task) bool {
	event := o.next(t)
	if event == 0 || o.waitingFor[event] > 0 {
		return false
	}
	o.tasks, o.events, o.upcoming[t] = append(o.tasks, t), append(o.events, event), o.upcoming[t][1:]
	o.release(int32(event))
	return true
}

// finish adds the remaining steps, or those of them that are in wanted. It stays
// with one task for as long as it can.
func (o *order) finish(wanted *bitset.BitSet) {
	for len(o.enabled) > 0 {
		event := o.enabled[0]
		o.enabled = o.enabled[1:]
		t := vm.Task(o.trace.history.Step(event).Task)
		if o.next(t) != event {
			continue
		}
		for took := true; took; {
			took = (wanted == nil || wanted.Test(uint(o.next(t)))) && o.take(t)
		}
	}
}
