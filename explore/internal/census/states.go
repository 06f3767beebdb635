package census

import (
	"fmt"
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/tell"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/vm"
)

// Graph lists every state of a small program, and marks what a method explores.
func Graph(b drive.Budget, p *drive.Problem, search drive.Method) ([]answer.State, error) {
	states, err := listStates(b, p.Graph)
	if err != nil {
		return nil, err
	}
	states[0].Explored = true
	p.OnStep = func(d *drive.Driver) {
		state := &states[0]
		for _, task := range d.Names(d.Path) {
			edge := &state.Edges[slices.IndexFunc(state.Edges, func(e answer.Edge) bool { return e.Step.Task == task })]
			state = &states[edge.To]
			edge.Explored, state.Explored = true, true
		}
	}
	search(b, p)
	return states, nil
}

func listStates(b drive.Budget, graph *vm.Graph) ([]answer.State, error) {
	d := drive.NewDriver(b, graph, vm.Collect)
	d.Settle()
	start, m := d.Here(), d.Machine
	numbers := map[hashing.Fingerprint]int{hashing.Of(m.Canonical()): 0}
	paths := [][]vm.Task{nil}
	var states []answer.State
	tell := func() (*answer.Account, error) {
		if !d.MayGoOn() || d.Limit() != "" {
			return nil, fmt.Errorf("the state graph is not complete (%s)", d.Limit())
		}
		return tell.Explain(b, graph, d.Names(d.Path))
	}
	for len(states) < len(paths) {
		if len(paths) > answer.MaxGraphStates {
			return nil, fmt.Errorf("the state graph has more than %d states, too many to draw", answer.MaxGraphStates)
		}
		d.BackTo(&start)
		for _, t := range paths[len(states)] {
			if d.Await(t) {
				d.Step(t)
			}
		}
		d.Settle()
		account, err := tell()
		if err != nil {
			return nil, err
		}
		state, here := answer.State{Account: account}, d.Here()
		for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
			d.Step(t)
			d.Settle()
			account, err = tell()
			if err != nil {
				return nil, err
			}
			key := hashing.Of(m.Canonical())
			if _, met := numbers[key]; !met {
				numbers[key] = len(paths)
				paths = append(paths, slices.Clone(d.Path))
			}
			state.Edges = append(state.Edges, answer.Edge{Step: account.Steps[len(account.Steps)-1], To: numbers[key]})
			d.BackTo(&here)
		}
		states = append(states, state)
	}
	return states, nil
}
