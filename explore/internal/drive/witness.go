package drive

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// Witness is a bad or a good schedule, as it was found. It holds all that a report
// needs, so that nothing that goes wrong later can lose it.
type Witness struct {
	steps       []vm.Task
	names       vm.Names // a copy, which stays as it is
	preemptions int
	stuck       *answer.Stuck // of a bad one
	Value       string        // of a good one, in source syntax
	Key         syntax.ResultKey
}

// Witness is the schedule so far.
func (d *Driver) Witness() *Witness {
	w := &Witness{steps: slices.Clone(d.Path), names: *d.Graph.Names()}
	w.preemptions, _ = d.Machine.Preemptions()
	if d.Machine.Stuck() != vm.NoTask {
		w.stuck = DescribeStuck(d.Machine, func(vm.Value) string { return "the array" })
	}
	return w
}

// Schedule spells the witness out.
func (w *Witness) Schedule() *answer.Schedule {
	return &answer.Schedule{Tasks: spell(&w.names, w.steps), Preemptions: w.preemptions, Stuck: w.stuck}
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

// DescribeStuck tells of the first task that got stuck.
func DescribeStuck(m *vm.Machine, arrayName func(vm.Value) string) *answer.Stuck {
	const maxFrames = 16
	g, t := m.Graph(), m.Stuck()
	stuck := &answer.Stuck{Task: g.Names().Name(t), Span: g.Site(m.At(t))}
	stuck.Reason, stuck.Values = g.Reason(m.At(t), arrayName)
	for _, frame := range m.CallStack(t, maxFrames) {
		stuck.Stack = append(stuck.Stack, answer.Frame{Task: g.Names().Name(frame.Task), Function: frame.Function, Span: frame.Span})
	}
	return stuck
}
