package explore

import (
	"context"
	"fmt"
	"strconv"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// StepKind is what a step does.
type StepKind string

// The kinds of step.
const (
	LoadStep      StepKind = "load"
	StoreStep     StepKind = "store"
	CASStep       StepKind = "cas"
	FailedCASStep StepKind = "failed cas"
)

// Step is one step of a schedule, in the user's terms.
type Step struct {
	Task string
	Kind StepKind
	// Span is the user's expression; for a step inside the prelude, the call.
	Span  syntax.Span
	Array *Array
	Index int
	// Before and After are the cell's contents.
	Before, After string
	Preempts      bool
}

// Array is an array that a schedule makes.
type Array struct {
	// Name is the variable that it is first bound to, with a number if need be.
	Name   string
	Length int
	// Since is the number of steps that came before it.
	Since int
}

// Cell names the cell of a step: x for a reference, a[2] in a longer array.
func (s Step) Cell() string {
	if s.Array.Length == 1 {
		return s.Array.Name
	}
	return s.Array.Name + "[" + strconv.Itoa(s.Index) + "]"
}

// Effect says in a few words what a step did, as in "x ← 1" or "x is 0".
func (s Step) Effect() string {
	switch s.Kind {
	case LoadStep:
		return s.Cell() + " is " + s.Before
	case StoreStep:
		return s.Cell() + " ← " + s.After
	case CASStep:
		return "CAS " + s.Cell() + " " + s.Before + " → " + s.After
	default:
		return "CAS fails: " + s.Cell() + " is " + s.Before
	}
}

// Account is a schedule told step by step.
type Account struct {
	Steps       []Step
	Arrays      []*Array
	Preemptions int
	Stuck       *Stuck // if the schedule is bad
	Value       string // if it is good
}

// Explain replays a schedule. It is an error if a task is not ready for its step.
// Silent moves after the last step go on until they end, a task is stuck, or ctx ends.
func Explain(ctx context.Context, program *syntax.Program, tasks []string) (*Account, error) {
	b := newBudget(ctx, Limits{})
	return explain(b, vm.NewGraph(bytecode.Compile(program), b.maxBytes), tasks, true)
}

// explain gives the Steps and the Value only if they are asked for.
func explain(b budget, graph *vm.Graph, tasks []string, withSteps bool) (*Account, error) {
	d := newDriver(b, graph, vm.Collect)
	m, account := d.machine, &Account{}
	arrays := nameArrays(m)
	for i, name := range tasks {
		t := graph.Names().Task(name)
		if m.Running() != t && m.Running() != vm.NoTask {
			d.settlePatiently()
		}
		if !d.await(t) {
			return nil, fmt.Errorf("step %d: task %s is not ready", i+1, name)
		}
		preempts := m.Running() != t && m.Kind(m.Running()).IsStep()
		if preempts {
			account.Preemptions++
		}
		if withSteps {
			step := describeStep(m, t, arrays)
			step.Task, step.Preempts = name, preempts
			account.Steps = append(account.Steps, step)
		}
		arrays.steps++
		m.Forget()
		m.Step(t)
	}
	switch d.settleUntilStuck(); {
	case m.Stuck() != vm.NoTask:
		account.Stuck = describeStuck(m, arrays)
	case m.Finished() && withSteps:
		account.Value = m.Result(m.Value()).String()
	}
	account.Arrays = arrays.all
	return account, nil
}

func describeStep(m *vm.Machine, t vm.Task, arrays *arrayNames) Step {
	g, id := m.Graph(), m.At(t)
	cell, writes := m.Pending(t)
	array, index, values := g.Operands(id)
	step := Step{Kind: LoadStep, Span: g.Site(id), Array: arrays.byValue[array], Index: index, Before: g.Brief(m.Content(cell), arrays.name)}
	if step.After = step.Before; writes {
		step.Kind, step.After = StoreStep, g.Brief(values[len(values)-1], arrays.name)
	}
	if m.Kind(t) == vm.Swapping {
		if step.Kind = CASStep; !writes {
			step.Kind = FailedCASStep
		}
	}
	return step
}

func describeStuck(m *vm.Machine, arrays *arrayNames) *Stuck {
	const maxFrames = 16
	g, t := m.Graph(), m.Stuck()
	stuck := &Stuck{Task: g.Names().Name(t), Span: g.Site(m.At(t))}
	stuck.Reason, stuck.Values = g.Reason(m.At(t), arrays.name)
	for _, frame := range m.CallStack(t, maxFrames) {
		stuck.Stack = append(stuck.Stack, Frame{g.Names().Name(frame.Task), frame.Function, frame.Span})
	}
	return stuck
}

// arrayNames names the arrays of one machine as it makes them.
type arrayNames struct {
	byValue map[vm.Value]*Array
	uses    map[string]int
	all     []*Array
	steps   int
}

func nameArrays(m *vm.Machine) *arrayNames {
	names := &arrayNames{byValue: map[vm.Value]*Array{}, uses: map[string]int{}}
	m.Observe(func(value vm.Value, at vm.NodeID) {
		name := m.Graph().Binder(at)
		if name == "" {
			name = "array"
		}
		if names.uses[name]++; names.uses[name] > 1 {
			name += "#" + strconv.Itoa(names.uses[name])
		}
		array := &Array{name, m.Graph().Length(value), names.steps}
		if names.byValue[value] = array; len(names.all) < maxListedArrays {
			names.all = append(names.all, array)
		}
	})
	return names
}

// maxListedArrays bounds Account.Arrays, since a run may make arrays without end.
const maxListedArrays = 1 << 16

func (n *arrayNames) name(v vm.Value) string { return n.byValue[v].Name }
