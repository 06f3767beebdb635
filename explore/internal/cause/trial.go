package cause

import (
	"math/rand/v2"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/tell"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// trial is one run from the start of the program.
type trial struct {
	*drive.Driver
	arrays  *tell.ArrayNames
	random  *rand.Rand
	last    vm.Task
	heights map[vm.Value]int64 // for Graph.Size
}

func newTrial(b drive.Budget, graph *vm.Graph, random *rand.Rand, work int64) *trial {
	d := drive.NewDriver(b, graph, vm.Collect)
	d.Allow(work)
	return &trial{Driver: d, arrays: tell.NameArrays(d.Machine), random: random, heights: map[vm.Value]int64{}}
}

// record is what was seen in a stretch of a trial.
type record struct {
	*trial
	moves         []move
	cells         map[cellKey]*cellUse
	inOrder       []*cellUse
	ended, forked bool
}

// move is the state before a step, or before some silent moves.
type move struct {
	task vm.Task
	// nodes has where the task stands, and then its nearest ancestors.
	nodes         [4]vm.NodeID
	arrays, tasks int
}

type cellKey struct {
	array *answer.Array
	index int
}

type cellUse struct {
	cellKey
	written []vm.Value // each new value
	// The rest count only steps that another task could have come before.
	tasks map[vm.Task]bool
	steps int
	site  syntax.Span // of one that changed it, if any did
}

func (c *cellUse) name() string { return answer.Step{Array: c.array, Index: c.index}.Cell() }

func (t *trial) anyTask() vm.Task {
	if t.Machine.Active() == 0 {
		return vm.NoTask
	}
	t.last = drive.RandomTask(t.Machine, t.last, t.random)
	return t.last
}

func (t *trial) move(task vm.Task) {
	if t.Machine.Kind(task).IsStep() {
		t.Machine.Step(task)
	} else {
		t.Machine.Resume()
	}
}

// alone lets a task and its children run, and then takes that back.
func (t *trial) alone(task vm.Task, moves int) *record {
	mark := t.Machine.Mark()
	defer t.Machine.Undo(mark)
	return t.follow(func() vm.Task { return t.leftmost(task) }, moves, true)
}

// leftmost is the first active task at or below one, or NoTask.
func (t *trial) leftmost(task vm.Task) vm.Task {
	switch kind := t.Machine.Kind(task); {
	case kind == vm.Joining:
		left, right := t.Graph.Names().Children(task)
		if first := t.leftmost(left); first != vm.NoTask {
			return first
		}
		return t.leftmost(right)
	case kind == vm.Absent || kind > vm.Joining:
		return vm.NoTask
	}
	return task
}

// follow makes up to so many moves. If next is fixed by the state, a state that repeats is an end.
func (t *trial) follow(next func() vm.Task, moves int, isFixed bool) *record {
	r, m := &record{trial: t, cells: map[cellKey]*cellUse{}}, t.Machine
	var seen drive.CycleFinder
	for len(r.moves) < moves && t.MayGoOn() {
		task := next()
		if task == vm.NoTask || isFixed && seen.Repeats(t.Fingerprint()) {
			r.ended = m.Limit() == vm.NoLimit
			break
		}
		r.note(task)
		t.move(task)
	}
	return r
}

func (r *record) note(task vm.Task) {
	m := r.Machine
	r.forked = r.forked || m.Active() > 1
	if kind := m.Kind(task); kind > vm.Forking {
		return // it has only to retire
	}
	next := move{task: task, arrays: m.LiveArrays(), tasks: m.Active()}
	for i, above := 0, task; i < len(next.nodes) && above != vm.NoTask; i, above = i+1, r.Graph.Names().Parent(above) {
		next.nodes[i] = m.At(above)
	}
	r.moves = append(r.moves, next)
	if !m.Kind(task).IsStep() || r.Graph.InChoice(m.At(task)) {
		return
	}
	step := m.Upcoming(task)
	key := cellKey{r.arrays.Touched(step), step.Index}
	use := r.cells[key]
	if use == nil {
		use = &cellUse{cellKey: key, tasks: map[vm.Task]bool{}}
		r.cells[key], r.inOrder = use, append(r.inOrder, use)
	}
	if step.After != step.Before {
		use.written = append(use.written, step.After)
	}
	if m.Active() > 1 {
		use.tasks[task], use.steps = true, use.steps+1
		if use.site.Source == nil && step.After != step.Before {
			use.site = step.Site
		}
	}
}

// onlyPolls reports whether the stretch read a few cells over and over, and changed none.
func (r *record) onlyPolls() bool {
	const few = 16
	for _, use := range r.inOrder {
		if len(use.written) > 0 {
			return false
		}
	}
	return 0 < len(r.inOrder) && len(r.inOrder) <= few
}

// contention is nil if no cell was written and used by two tasks.
func (r *record) contention() *answer.Contention {
	var busiest *cellUse
	racing := 0
	for _, use := range r.inOrder {
		if use.site.Source == nil || len(use.tasks) < 2 {
			continue
		}
		racing++
		if busiest == nil || len(use.tasks) > len(busiest.tasks) || len(use.tasks) == len(busiest.tasks) && use.steps > busiest.steps {
			busiest = use
		}
	}
	if busiest == nil {
		return nil
	}
	return &answer.Contention{Cell: busiest.name(), Span: busiest.site, Tasks: len(busiest.tasks), Steps: busiest.steps, OtherCells: racing - 1}
}
