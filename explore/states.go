package explore

import (
	"fmt"
	"slices"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/vm"
)

// markedStates lists every state of a small program, and marks what a method explores.
func markedStates(b budget, p *problem, search method) ([]State, error) {
	states, err := listStates(b, p.graph)
	if err != nil {
		return nil, err
	}
	states[0].Explored = true
	p.onStep = func(d *driver) {
		state := &states[0]
		for _, task := range d.names(d.path) {
			edge := &state.Edges[slices.IndexFunc(state.Edges, func(e Edge) bool { return e.Step.Task == task })]
			state = &states[edge.To]
			edge.Explored, state.Explored = true, true
		}
	}
	search(b, p)
	return states, nil
}

func listStates(b budget, graph *vm.Graph) ([]State, error) {
	d := newDriver(b, graph, vm.Collect)
	d.settle()
	start, m := d.here(), d.machine
	numbers := map[hashing.Fingerprint]int{hashing.Of(m.Canonical()): 0}
	paths := [][]vm.Task{nil}
	var states []State
	tell := func() (*Account, error) {
		if !d.mayGoOn() || d.limit() != "" {
			return nil, fmt.Errorf("the state graph is not complete (%s)", d.limit())
		}
		return explain(b, graph, d.names(d.path))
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
			account, err = tell()
			if err != nil {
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
