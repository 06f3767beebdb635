package trace

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/vm"
)

// Trace is a schedule with its happens-before order, from which the schedules
// that do the same can be read.
type Trace struct {
	*drive.Driver
	drive.Recorder
}

// Record replays a schedule. It is nil if some step cannot be taken.
func Record(b drive.Budget, graph *vm.Graph, tasks []string) *Trace {
	r := &Trace{Driver: drive.NewDriver(b, graph, vm.Keep)}
	m := r.Machine
	flush := func() {
		r.After(m, vm.Mark{})
		m.Forget()
	}
	for _, t := range r.Numbers(tasks) {
		if !r.Await(t) || !r.MayGoOn() {
			return nil
		}
		flush()
		r.Before(m, t)
		r.Step(t)
	}
	r.SettlePatiently()
	flush()
	return r
}

// Order builds a schedule of a trace, step by step.
type Order struct {
	trace      *Trace
	Tasks      []vm.Task
	Events     []int
	waitingFor []int32 // by event: how many of its predecessors are still to come
	successors [][]int32
	upcoming   map[vm.Task][]int // each task's events that are still to come
	enabled    []int             // a queue; it may hold events that have been taken
}

// NewOrder has taken no step.
func (r *Trace) NewOrder() *Order {
	count := r.History.Len()
	o := &Order{trace: r, waitingFor: make([]int32, count+1), successors: make([][]int32, count+1), upcoming: map[vm.Task][]int{}}
	for event := 1; event <= count; event++ {
		o.waitingFor[event]++ // for the start
		o.successors[0] = append(o.successors[0], int32(event))
		r.History.Predecessors(event, func(earlier int32) {
			o.waitingFor[event]++
			o.successors[earlier] = append(o.successors[earlier], int32(event))
		})
		t := vm.Task(r.History.Step(event).Task)
		o.upcoming[t] = append(o.upcoming[t], event)
	}
	o.release(0)
	return o
}

// release notes that an event has happened. Joins happen as soon as they can.
func (o *Order) release(event int32) {
	for happened := []int32{event}; len(happened) > 0; happened = happened[1:] {
		for _, later := range o.successors[happened[0]] {
			o.waitingFor[later]--
			if o.waitingFor[later] > 0 {
				continue
			}
			if o.trace.History.Step(int(later)).Task == 0 {
				happened = append(happened, later)
			} else {
				o.enabled = append(o.enabled, int(later))
			}
		}
	}
}

// Next is a task's next event, or 0.
func (o *Order) Next(t vm.Task) int {
	if len(o.upcoming[t]) == 0 {
		return 0
	}
	return o.upcoming[t][0]
}

// Take adds a task's next step, if all that it depends on has been added.
func (o *Order) Take(t vm.Task) bool {
	event := o.Next(t)
	if event == 0 || o.waitingFor[event] > 0 {
		return false
	}
	o.Tasks, o.Events, o.upcoming[t] = append(o.Tasks, t), append(o.Events, event), o.upcoming[t][1:]
	o.release(int32(event))
	return true
}

// Finish adds the remaining steps, or those of them that are in wanted. It stays
// with one task for as long as it can.
func (o *Order) Finish(wanted *bitset.BitSet) {
	for len(o.enabled) > 0 {
		event := o.enabled[0]
		o.enabled = o.enabled[1:]
		t := vm.Task(o.trace.History.Step(event).Task)
		if o.Next(t) != event {
			continue
		}
		for took := true; took; {
			took = (wanted == nil || wanted.Test(uint(o.Next(t)))) && o.Take(t)
		}
	}
}
