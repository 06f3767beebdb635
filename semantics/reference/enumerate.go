package reference

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// Cost is the size of a schedule.
type Cost struct{ Preemptions, Steps int }

// Facts is what holds of a program over all of its schedules.
type Facts struct {
	Safe bool
	// Spins reports that some schedule leaves only tasks that loop silently.
	Spins   bool
	Results map[syntax.ResultKey]syntax.Result
	States  int
	// Schedules and Traces are nil if some steps lead from a state back to itself.
	Schedules, Traces *big.Int
	// The least costs of a bad schedule, by preemptions first and by steps first.
	FewestPreemptions, FewestSteps Cost

	DeadlockFree, Live, LockFree bool
}

// SILive reports whether the program is live, or does not terminate.
func (f *Facts) SILive() bool { return f.Live || len(f.Results) == 0 }

// state is a configuration, up to garbage and the renaming of locations.
type state struct {
	ready []access
	edges []edge // one for each of ready
	stuck bool
	ended bool
}

type edge struct {
	to     int
	goesOn bool
}

// Enumerate takes every step from every configuration that program can reach.
// It returns ErrTooLarge if there are more than maxStates of them.
func Enumerate(program *syntax.Program, maxStates int) (*Facts, error) {
	start, err := Start(program)
	if err != nil {
		return nil, err
	}
	facts := &Facts{Safe: true, Results: map[syntax.ResultKey]syntax.Result{}}
	configs := []Config{start}
	numbers := map[string]int{termKey(start.term, start.store, true): 0}
	var states []state
	for len(states) < len(configs) {
		if len(configs) > maxStates {
			return nil, ErrTooLarge
		}
		config := configs[len(states)]
		current := state{ready: config.ready(), stuck: len(config.StuckTasks()) > 0, ended: config.hasEnded()}
		facts.Safe = facts.Safe && !current.stuck
		if result, finished := config.Result(); finished {
			facts.Results[result.Key()] = result
		} else if len(current.ready) == 0 && !current.stuck {
			facts.Spins = true
		}
		for _, step := range current.ready {
			next, goesOn, err := config.step(step.task)
			if err != nil {
				return nil, err
			}
			key := termKey(next.term, next.store, true)
			if _, met := numbers[key]; !met {
				numbers[key] = len(configs)
				configs = append(configs, next)
			}
			current.edges = append(current.edges, edge{numbers[key], goesOn})
		}
		states = append(states, current)
	}
	facts.States = len(states)
	facts.judgeHangs(states)
	if facts.Schedules = countSchedules(states, 0, map[int]*big.Int{}); facts.Schedules != nil {
		facts.Traces = countTraces(states, 0, nil, map[string]*big.Int{})
	}
	if !facts.Safe {
		facts.FewestPreemptions = cheapestBad(states, func(c Cost) []int { return []int{c.Preemptions, c.Steps} })
		facts.FewestSteps = cheapestBad(states, func(c Cost) []int { return []int{c.Steps, c.Preemptions} })
	}
	return facts, nil
}

// countSchedules counts the paths to a state with no step, or is nil on a cycle.
func countSchedules(states []state, from int, known map[int]*big.Int) *big.Int {
	if count, met := known[from]; met {
		return count
	}
	known[from] = nil
	count := new(big.Int)
	if len(states[from].edges) == 0 {
		count.SetInt64(1)
	}
	for _, e := range states[from].edges {
		below := countSchedules(states, e.to, known)
		if below == nil {
			return nil
		}
		count.Add(count, below)
	}
	known[from] = count
	return count
}

// countTraces counts the one schedule of each trace that comes first from left
// to right. A task passed over stays barred until a step that it depends on.
func countTraces(states []state, from int, barred []string, known map[string]*big.Int) *big.Int {
	key := fmt.Sprint(from, barred)
	if count, met := known[key]; met {
		return count
	}
	ready := states[from].ready
	count := new(big.Int)
	if len(ready) == 0 {
		count.SetInt64(1)
	}
	for i, step := range ready {
		if slices.Contains(barred, step.task) {
			continue
		}
		var stillBarred []string
		for j, other := range ready {
			if (j < i || slices.Contains(barred, other.task)) && !other.dependsOn(step) {
				stillBarred = append(stillBarred, other.task)
			}
		}
		count.Add(count, countTraces(states, states[from].edges[i].to, stillBarred, known))
	}
	known[key] = count
	return count
}

// cheapestBad lowers the cost of reaching each state until none can be lowered.
func cheapestBad(states []state, rank func(Cost) []int) Cost {
	type place struct {
		state   int
		running string // the task that a switch would preempt
	}
	less := func(a, b Cost) bool { return slices.Compare(rank(a), rank(b)) < 0 }
	costs := map[place]Cost{{}: {}}
	var best *Cost
	for queue := []place{{}}; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		if cost := costs[from]; states[from.state].stuck && (best == nil || less(cost, *best)) {
			best = &cost
		}
		for i, e := range states[from.state].edges {
			task, to, cost := states[from.state].ready[i].task, place{state: e.to}, costs[from]
			cost.Steps++
			if from.running != "" && from.running != task {
				cost.Preemptions++
			}
			if e.goesOn {
				to.running = task
			}
			if old, met := costs[to]; !met || less(cost, old) {
				costs[to] = cost
				queue = append(queue, to)
			}
		}
	}
	return *best
}
