package stateful

import (
	"context"
	"fmt"
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/unreduced"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// AuditClosedStates holds the stateful search to its theorem while it runs: as
// soon as a state is closed, taking every step from it must show nothing new. A
// fault there often leaves the verdicts right, because another path makes up for it.
func AuditClosedStates(ctx context.Context, program *syntax.Program, pooled bool) (audited int, err error) {
	b := drive.NewBudget(ctx, answer.Limits{})
	graph, found := b.NewGraph(bytecode.Compile(program)), drive.NewFindings(drive.Everything)
	if pooled {
		graph = graph.Pooled()
	}
	s := drive.NewSearch(drive.NewDriver(b, graph, vm.Collect), found)
	r := New(s)
	known := func() string {
		return fmt.Sprint(len(found.Snapshot().Results), " results, bad: ", found.HasBad.Load())
	}

	auditor := drive.NewSearch(drive.NewDriver(b, graph, vm.Collect), found)
	var visited hashing.Set
	w := &unreduced.Walker{Search: auditor, Leave: func() {}, Enter: func() bool { return visited.Add(auditor.Fingerprint()) }}
	waiting := map[hashing.Fingerprint][]vm.Task{}
	hasRestarted := false
	s.OnStep = func() {
		// What was closed while a contended aside was trusted is void.
		if r.doubtsAsides && !hasRestarted {
			hasRestarted, err = true, nil
			clear(waiting)
		}
		for fingerprint, path := range waiting {
			if err != nil || !r.closed.Has(fingerprint) {
				continue
			}
			delete(waiting, fingerprint)
			auditor.Machine.Restart()
			for _, t := range path {
				auditor.Settle()
				auditor.Machine.Step(t)
			}
			auditor.Settle()
			edges, before := len(graph.Edges()), known()
			w.Run()
			audited++
			// Under other names of arrays, the same steps make other edges. So does a twin's par.
			isNew := func(e vm.Edge) bool { return !pooled || graph.Node(e.From).Kind.IsStep() }
			if known() != before || slices.ContainsFunc(graph.Edges()[edges:], isNew) && !graph.NamesVary() {
				err = fmt.Errorf("the state after %q was closed before it was covered", s.Names(path))
			}
		}
		if !r.closed.Has(s.Fingerprint()) {
			waiting[s.Fingerprint()] = append([]vm.Task(nil), s.Path...)
		}
	}
	if s.Begin() {
		r.Run()
		s.OnStep()
	}
	return audited, err
}
