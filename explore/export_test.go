package explore

import (
	"context"
	"fmt"

	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// AuditClosedStates holds the stateful search to its theorem while it runs: as
// soon as a state is closed, taking every step from it must show nothing new. A
// fault there often leaves the verdicts right, because another path makes up for it.
func AuditClosedStates(ctx context.Context, program *syntax.Program) (audited int, err error) {
	b := newBudget(ctx, Limits{})
	graph, found := b.newGraph(bytecode.Compile(program)), newFindings(everything)
	s := newSearch(newDriver(b, graph, vm.Collect), found)
	r := newStateful(s)
	known := func() string {
		return fmt.Sprint(len(found.snapshot().results), " results, bad: ", found.hasBad.Load())
	}

	auditor := newSearch(newDriver(b, graph, vm.Collect), found)
	var visited hashing.Set
	w := &walker{search: auditor, leave: func() {}, enter: func() bool { return visited.Add(auditor.fingerprint()) }}
	waiting := map[hashing.Fingerprint][]vm.Task{}
	s.onStep = func() {
		for fingerprint, path := range waiting {
			if err != nil || !r.closed.Has(fingerprint) {
				continue
			}
			delete(waiting, fingerprint)
			auditor.machine.Restart()
			for _, t := range path {
				auditor.settle()
				auditor.machine.Step(t)
			}
			auditor.settle()
			edges, before := len(graph.Edges()), known()
			w.run()
			// Under other names of arrays, the same steps make other edges.
			if audited++; known() != before || len(graph.Edges()) > edges && !graph.NamesVary() {
				err = fmt.Errorf("the state after %q was closed before it was covered", FormatSchedule(s.names(path)))
			}
		}
		if !r.closed.Has(s.fingerprint()) {
			waiting[s.fingerprint()] = append([]vm.Task(nil), s.path...)
		}
	}
	if s.begin() {
		r.run()
		s.onStep()
	}
	return audited, err
}
