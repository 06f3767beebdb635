package tell

import (
	"fmt"
	"strconv"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/vm"
)

// Explain replays a schedule, and tells each step.
func Explain(b drive.Budget, graph *vm.Graph, tasks []string) (*answer.Account, error) {
	d, account := drive.NewDriver(b, graph, vm.Collect), &answer.Account{Steps: make([]answer.Step, 0, len(tasks))}
	m := d.Machine
	arrays := NameArrays(m)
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
		account.Stuck = drive.DescribeStuck(m, arrays.Name)
	case m.Finished():
		account.Value = m.Result(m.Value()).String()
	}
	account.Arrays = arrays.all
	account.Preemptions, _ = m.Preemptions()
	return account, nil
}

// Summarize replays a bad or a good schedule, for its preemptions and its stuck task.
// It is nil if the budget runs out first. The count is exact unless the schedule
// leaves a task whose silent moves outlast all patience.
func Summarize(b drive.Budget, graph *vm.Graph, tasks []string) (s *answer.Schedule, exact bool) {
	d := drive.NewDriver(b, graph, vm.Collect)
	m := d.Machine
	arrays := NameArrays(m)
	if replay(d, tasks, func(vm.Task) {}) != nil || m.Stuck() == vm.NoTask && !m.Finished() {
		return nil, false
	}
	s = &answer.Schedule{Tasks: tasks}
	if m.Stuck() != vm.NoTask {
		s.Stuck = drive.DescribeStuck(m, arrays.Name)
	}
	s.Preemptions, exact = m.Preemptions()
	return s, exact
}

func replay(d *drive.Driver, names []string, beforeStep func(vm.Task)) error {
	// Any silent stretch that a search has been through is within this.
	patience := 1<<25 + 2*d.Graph.Work()
	d.Forgetful = true
	for i, t := range d.Numbers(names) {
		if d.Machine.Running() != t {
			d.AwaitRunning(patience)
		}
		ready := d.Await(t)
		if !d.MayGoOn() || !ready && d.Limit() != "" {
			return fmt.Errorf("step %d: the replay was stopped (%s)", i+1, d.Limit())
		}
		if !ready {
			return fmt.Errorf("step %d: task %s is not ready", i+1, names[i])
		}
		beforeStep(t)
		d.Machine.Forget()
		d.Machine.Step(t)
	}
	d.SettleUntilStuck()
	return nil
}

func describeStep(m *vm.Machine, t vm.Task, arrays *ArrayNames) answer.Step {
	g, id := m.Graph(), m.At(t)
	cell, writes := m.Pending(t)
	array, index, values := g.Operands(id)
	step := answer.Step{Kind: answer.LoadStep, Span: g.Site(id), Array: arrays.byValue[array], Index: index, Before: g.Brief(m.Content(cell), arrays.Name)}
	step.After = step.Before
	if writes {
		step.Kind, step.After = answer.StoreStep, g.Brief(values[len(values)-1], arrays.Name)
	}
	if m.Kind(t) == vm.Swapping {
		step.Kind = answer.CASStep
		if !writes {
			step.Kind = answer.FailedCASStep
		}
	}
	return step
}

// ArrayNames names the arrays of one machine as it makes them.
type ArrayNames struct {
	byValue map[vm.Value]*answer.Array
	uses    map[string]int
	all     []*answer.Array
	steps   int
}

// NameArrays restarts m.
func NameArrays(m *vm.Machine) *ArrayNames {
	names := &ArrayNames{byValue: map[vm.Value]*answer.Array{}, uses: map[string]int{}}
	m.Observe(func(value vm.Value, at vm.NodeID) {
		name := m.Graph().Binder(at)
		if name == "" {
			name = "array"
		}
		names.uses[name]++
		if names.uses[name] > 1 {
			name += "#" + strconv.Itoa(names.uses[name])
		}
		array := &answer.Array{Name: name, Length: m.Graph().Length(value), Since: names.steps}
		names.byValue[value] = array
		if len(names.all) < maxListedArrays {
			names.all = append(names.all, array)
		}
	})
	return names
}

// maxListedArrays bounds Account.Arrays, since a run may make arrays without end.
const maxListedArrays = 1 << 16

// Name is that of an array that the machine has made.
func (n *ArrayNames) Name(v vm.Value) string { return n.byValue[v].Name }
