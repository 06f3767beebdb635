package explore

import (
	"fmt"
	"strconv"

	"github.com/musketlang/musket/semantics/vm"
)

// explain replays a schedule, and tells each step.
func explain(b budget, graph *vm.Graph, tasks []string) (*Account, error) {
	d, account := newDriver(b, graph, vm.Collect), &Account{Steps: make([]Step, 0, len(tasks))}
	m := d.machine
	arrays := nameArrays(m)
	err := replay(d, tasks, func(t vm.Task) {
		step := describeStep(m, t, arrays)
		step.Task, step.Preempts = tasks[arrays.steps], m.Running() != t && m.Kind(m.Running()).IsStep()
		account.Steps = append(account.Steps, step)
		arrays.steps++
	})
	if err != nil {
		return nil, err
	}
	switch {
	case m.Stuck() != vm.NoTask:
		account.Stuck = describeStuck(m, arrays.name)
	case m.Finished():
		account.Value = m.Result(m.Value()).String()
	}
	account.Arrays = arrays.all
	account.Preemptions, _ = m.Preemptions()
	return account, nil
}

// summarize replays a bad or a good schedule, for its preemptions and its stuck task.
// It is nil if the budget runs out first. The count is exact unless the schedule
// leaves a task whose silent moves outlast all patience.
func summarize(b budget, graph *vm.Graph, tasks []string) (s *Schedule, exact bool) {
	d := newDriver(b, graph, vm.Collect)
	m := d.machine
	arrays := nameArrays(m)
	if replay(d, tasks, func(vm.Task) {}) != nil || m.Stuck() == vm.NoTask && !m.Finished() {
		return nil, false
	}
	s = &Schedule{Tasks: tasks}
	if m.Stuck() != vm.NoTask {
		s.Stuck = describeStuck(m, arrays.name)
	}
	s.Preemptions, exact = m.Preemptions()
	return s, exact
}

func replay(d *driver, names []string, beforeStep func(vm.Task)) error {
	// Any silent stretch that a search has been through is within this.
	patience := 1<<25 + 2*d.graph.Work()
	d.forgetful = true
	for i, t := range d.numbers(names) {
		if d.machine.Running() != t {
			d.awaitRunning(patience)
		}
		ready := d.await(t)
		if !d.mayGoOn() || !ready && d.limit() != "" {
			return fmt.Errorf("step %d: the replay was stopped (%s)", i+1, d.limit())
		}
		if !ready {
			return fmt.Errorf("step %d: task %s is not ready", i+1, names[i])
		}
		beforeStep(t)
		d.machine.Forget()
		d.machine.Step(t)
	}
	d.settleUntilStuck()
	return nil
}

func describeStep(m *vm.Machine, t vm.Task, arrays *arrayNames) Step {
	g, id := m.Graph(), m.At(t)
	cell, writes := m.Pending(t)
	array, index, values := g.Operands(id)
	step := Step{Kind: LoadStep, Span: g.Site(id), Array: arrays.byValue[array], Index: index, Before: g.Brief(m.Content(cell), arrays.name)}
	step.After = step.Before
	if writes {
		step.Kind, step.After = StoreStep, g.Brief(values[len(values)-1], arrays.name)
	}
	if m.Kind(t) == vm.Swapping {
		step.Kind = CASStep
		if !writes {
			step.Kind = FailedCASStep
		}
	}
	return step
}

// arrayNames names the arrays of one machine as it makes them.
type arrayNames struct {
	byValue map[vm.Value]*Array
	uses    map[string]int
	all     []*Array
	steps   int
}

// nameArrays restarts m.
func nameArrays(m *vm.Machine) *arrayNames {
	names := &arrayNames{byValue: map[vm.Value]*Array{}, uses: map[string]int{}}
	m.Observe(func(value vm.Value, at vm.NodeID) {
		name := m.Graph().Binder(at)
		if name == "" {
			name = "array"
		}
		names.uses[name]++
		if names.uses[name] > 1 {
			name += "#" + strconv.Itoa(names.uses[name])
		}
		array := &Array{Name: name, Length: m.Graph().Length(value), Since: names.steps}
		names.byValue[value] = array
		if len(names.all) < maxListedArrays {
			names.all = append(names.all, array)
		}
	})
	return names
}

// maxListedArrays bounds Account.Arrays, since a run may make arrays without end.
const maxListedArrays = 1 << 16

// name is that of an array that the machine has made.
func (n *arrayNames) name(v vm.Value) string { return n.byValue[v].Name }
