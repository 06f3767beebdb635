package explore

import (
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// witness is a bad or a good schedule, as it was found. It holds all that a report
// needs, so that nothing that goes wrong later can lose it.
type witness struct {
	steps       []vm.Task
	names       vm.Names // a copy, which stays as it is
	preemptions int
	stuck       *Stuck // of a bad one
	value       string // of a good one, in source syntax
	key         syntax.ResultKey
}

// witness is the schedule so far.
func (d *driver) witness() *witness {
	w := &witness{steps: slices.Clone(d.path), names: *d.graph.Names()}
	w.preemptions, _ = d.machine.Preemptions()
	if d.machine.Stuck() != vm.NoTask {
		w.stuck = describeStuck(d.machine, func(vm.Value) string { return "the array" })
	}
	return w
}

// schedule spells the witness out.
func (w *witness) schedule() *Schedule {
	return &Schedule{Tasks: spell(&w.names, w.steps), Preemptions: w.preemptions, Stuck: w.stuck}
}

func spell(tree *vm.Names, tasks []vm.Task) []string {
	spelled, names := make([]string, tree.Count()), make([]string, len(tasks))
	for i, t := range tasks {
		if spelled[t] == "" {
			spelled[t] = tree.Name(t)
		}
		names[i] = spelled[t]
	}
	return names
}

// describeStuck tells of the first task that got stuck.
func describeStuck(m *vm.Machine, arrayName func(vm.Value) string) *Stuck {
	const maxFrames = 16
	g, t := m.Graph(), m.Stuck()
	stuck := &Stuck{Task: g.Names().Name(t), Span: g.Site(m.At(t))}
	stuck.Reason, stuck.Values = g.Reason(m.At(t), arrayName)
	for _, frame := range m.CallStack(t, maxFrames) {
		stuck.Stack = append(stuck.Stack, Frame{Task: g.Names().Name(frame.Task), Function: frame.Function, Span: frame.Span})
	}
	return stuck
}
