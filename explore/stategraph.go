package explore

import (
	"context"
	"fmt"
	"slices"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// MaxGraphStates is the size of the largest graph that StateGraph gives.
const MaxGraphStates = 2000

// State is a node of the state graph.
type State struct {
	// Account tells a shortest schedule that leads here.
	*Account
	Edges []Edge
	// Explored reports that the reduction came here.
	Explored bool
}

// Edge is a step from one state to another.
type Edge struct {
	Step     Step
	To       int
	Explored bool
}

// StateGraph lists every state of a small program, the first one first, and
// marks what an exhaustive search under options.Reduction explores.
func StateGraph(ctx context.Context, program *syntax.Program, options Options) ([]State, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	options.Exhaustive, options.Workers = true, 1
	c := newChecker(newBudget(ctx, options.Limits), program, options)
	states, err := c.listStates()
	if err != nil {
		return nil, err
	}
	states[0].Explored = true
	c.onStep = func(d *driver) {
		state := &states[0]
		for _, task := range d.names(d.path) {
			edge := &state.Edges[slices.IndexFunc(state.Edges, func(e Edge) bool { return e.Step.Task == task })]
			state = &states[edge.To]
			edge.Explored, state.Explored = true, true
		}
	}
	c.search()
	return states, nil
}

func (c *checker) listStates() ([]State, error) {
	d := newDriver(c.budget, c.graph, vm.Collect)
	d.settle()
	start, m := d.here(), d.machine
	numbers := map[hashing.Fingerprint]int{hashing.Of(m.Canonical()): 0}
	paths := [][]vm.Task{nil}
	var states []State
	tell := func() (*Account, error) {
		if !d.mayGoOn() || d.limit() != "" {
			return nil, fmt.Errorf("the state graph is not complete (%s)", d.limit())
		}
		return explain(c.budget, c.graph, d.names(d.path), true)
	}
	for len(states) < len(paths) {
		if len(paths) > MaxGraphStates {
			return nil, fmt.Errorf("the state graph has more than %d states, too many to draw", MaxGraphStates)
		}
		d.backTo(&start)
		for _, t := range paths[len(states)] {
			if d.await(t) {
				d.step(t)
			}
		}
		d.settle()
		account, err := tell()
		if err != nil {
			return nil, err
		}
		state, here := State{Account: account}, d.here()
		for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
			d.step(t)
			d.settle()
			if account, err = tell(); err != nil {
				return nil, err
			}
			key := hashing.Of(m.Canonical())
			if _, met := numbers[key]; !met {
				numbers[key] = len(paths)
				paths = append(paths, slices.Clone(d.path))
			}
			state.Edges = append(state.Edges, Edge{Step: account.Steps[len(account.Steps)-1], To: numbers[key]})
			d.backTo(&here)
		}
		states = append(states, state)
	}
	return states, nil
}
