package reference

import (
	"errors"
	"fmt"
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// stateSet has an entry for each state.
type stateSet []bool

func (set stateSet) isEmpty() bool { return !slices.Contains(set, true) }

// graph is all states of a program. Each property of its endless runs is a fixed
// point that follows the definition, so that it shares no idea with the search.
type graph struct {
	states  []state
	sources [][]int // by state, those with an edge to it
}

func (f *Facts) judgeHangs(states []state) {
	g := graph{states, make([][]int, len(states))}
	for from, s := range states {
		for _, e := range s.edges {
			g.sources[e.to] = append(g.sources[e.to], from)
		}
	}
	all := g.where(func(int) bool { return true })
	canProgress := g.reaching(all, func(i int) bool {
		return states[i].ended || slices.ContainsFunc(states[i].ready, func(a access) bool { return a.changes })
	})
	f.DeadlockFree = !slices.Contains(canProgress, false)
	f.LockFree = g.endless(nil).isEmpty()

	var tasks []string
	for _, s := range states {
		for _, step := range s.ready {
			tasks = append(tasks, step.task)
		}
	}
	slices.Sort(tasks)
	f.Live = g.endless(slices.Compact(tasks)).isEmpty()
}

func (g graph) where(holds func(state int) bool) stateSet {
	set := make(stateSet, len(g.states))
	for i := range set {
		set[i] = holds(i)
	}
	return set
}

// reaching is the states of a set from which a path inside it leads to a goal.
func (g graph) reaching(within stateSet, isGoal func(state int) bool) stateSet {
	set := make(stateSet, len(g.states))
	var queue []int
	add := func(i int) {
		if within[i] && !set[i] {
			set[i], queue = true, append(queue, i)
		}
	}
	for i := range g.states {
		if isGoal(i) {
			add(i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, source := range g.sources[queue[0]] {
			add(source)
		}
	}
	return set
}

// endless is the states with an endless run that is fair to some tasks: the largest
// set in which a run can always go on, and can always come to serve each of them.
func (g graph) endless(fairTo []string) stateSet {
	set := g.where(func(i int) bool { return !g.states[i].ended })
	for {
		before := set
		set = g.where(func(i int) bool {
			edges := g.states[i].edges
			return before[i] && (len(edges) == 0 || slices.ContainsFunc(edges, func(e edge) bool { return before[e.to] }))
		})
		for _, task := range fairTo {
			set = g.reaching(set, func(i int) bool {
				at := slices.IndexFunc(g.states[i].ready, func(a access) bool { return a.task == task })
				return at < 0 || set[g.states[i].edges[at].to]
			})
		}
		if slices.Equal(set, before) {
			return set
		}
	}
}

// Loop is what the steps of a loop do.
type Loop struct {
	// Fair reports that every task that is ready on the way takes a step.
	Fair bool
	// Changes reports that a step changes the value in a cell.
	Changes bool
}

// ReplayLoop takes the steps of a schedule and then those of a loop. It is an error
// unless the run has not ended and the loop comes back to the same configuration.
func ReplayLoop(program *syntax.Program, schedule, loop []string) (Loop, error) {
	start, _, err := Replay(program, schedule)
	if err != nil {
		return Loop{}, err
	}
	if start.hasEnded() {
		return Loop{}, errors.New("the run has ended before its loop")
	}
	facts, config := Loop{Fair: len(loop) > 0 || len(start.ready()) == 0}, start
	for i, task := range loop {
		ready := config.ready()
		at := slices.IndexFunc(ready, func(a access) bool { return a.task == task })
		if at < 0 {
			return facts, fmt.Errorf("step %d of the loop: task %s is not ready", i+1, task)
		}
		facts.Changes = facts.Changes || ready[at].changes
		facts.Fair = facts.Fair && !slices.ContainsFunc(ready, func(a access) bool { return !slices.Contains(loop, a.task) })
		config, _, err = config.step(task)
		if err != nil {
			return facts, err
		}
	}
	if termKey(config.term, config.store, true) != termKey(start.term, start.store, true) {
		return facts, errors.New("the loop does not come back to the same configuration")
	}
	return facts, nil
}

func (c Config) hasEnded() bool { return c.term.IsValue() || len(c.StuckTasks()) > 0 }
