package drive

import (
	"cmp"
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// Witness is a bad or a good schedule, as it was found. It holds all that a report
// needs, so that nothing that goes wrong later can lose it.
type Witness struct {
	turns       []vm.Turn
	names       vm.Names // a copy, which stays as it is
	preemptions int
	stuck       *answer.Stuck // of a bad one
	// CountIsExact is false if the schedule may have more preemptions than it says.
	CountIsExact bool
	// IsTold is set if it ran on telling code, so that a replay could add nothing to its stuck task.
	IsTold bool
	Value  string // of a good one, in source syntax
	Key    syntax.ResultKey
}

// Witness is the schedule so far.
func (d *Driver) Witness() *Witness {
	turns := slices.Clone(d.Machine.Turns())
	if turns == nil {
		turns = turnsOf(d.Path)
	}
	return NewWitness(d.Machine, turns, func(vm.Value) string { return "" })
}

// Stage is a vm.Machine or a vm.Runner.
type Stage interface {
	Graph() *vm.Graph
	Stuck() vm.Task
	StuckNodes(limit int) []vm.NodeID
	Rounds(vm.Task, []vm.Round) []vm.Round
	Preemptions() (count int, exact bool)
}

// NewWitness keeps the turns that have brought a stage to where it is. arrayName may give "".
func NewWitness(stage Stage, turns []vm.Turn, arrayName func(vm.Value) string) *Witness {
	w := &Witness{turns: turns, IsTold: stage.Graph().Code().Telling}
	w.preemptions, w.CountIsExact = stage.Preemptions()
	if stage.Stuck() != vm.NoTask {
		w.stuck = DescribeStuck(stage, func(array vm.Value) string { return cmp.Or(arrayName(array), "the array") })
	}
	w.names = *stage.Graph().Names()
	return w
}

// Schedule spells the witness out.
func (w *Witness) Schedule() *answer.Schedule {
	return &answer.Schedule{Tasks: spell(&w.names, w.turns), Preemptions: w.preemptions, Stuck: w.stuck}
}

func turnsOf(tasks []vm.Task) (turns []vm.Turn) {
	for i, t := range tasks {
		if i == 0 || t != tasks[i-1] {
			turns = append(turns, vm.Turn{Task: t})
		}
		turns[len(turns)-1].Steps++
	}
	return turns
}

func spell(tree *vm.Names, turns []vm.Turn) []string {
	steps := 0
	for _, turn := range turns {
		steps += int(turn.Steps)
	}
	spelled, names := make([]string, tree.Count()), make([]string, 0, steps)
	for _, turn := range turns {
		if spelled[turn.Task] == "" {
			spelled[turn.Task] = tree.Name(turn.Task)
		}
		for range turn.Steps {
			names = append(names, spelled[turn.Task])
		}
	}
	return names
}

// Numbers is the converse of Names.
func (d *Driver) Numbers(names []string) []vm.Task {
	tree := d.Graph.Names()
	tasks := make([]vm.Task, len(names))
	for i, name := range names {
		if i > 0 && name == names[i-1] {
			tasks[i] = tasks[i-1]
		} else {
			tasks[i] = tree.Task(name)
		}
	}
	return tasks
}
