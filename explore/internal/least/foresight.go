package least

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/vm"
)

// foresight is what a complete search has shown of the tasks that race with nothing.
type foresight struct {
	graph   *vm.Graph
	futures *por.Futures
	// mayStick holds the nodes, other than main's, from which their task or one that it
	// forks can get stuck.
	mayStick       bitset.BitSet
	onlyMainSticks bool
}

// newForesight is nil if the problem has no futures, or they would save too little. A
// search with them cannot merge twins, so quiet ends of tasks do not make up for those.
func newForesight(p *drive.Problem, hasTwins bool) *foresight {
	g := p.Graph
	if p.Futures == nil || g.NamesVary() {
		return nil
	}
	f := &foresight{graph: g, futures: p.Futures, onlyMainSticks: g.OnlyMainGetsStuck()}
	if !f.onlyMainSticks {
		f.findStuck()
	}
	startsQuietTask := func(e vm.Edge) bool {
		to := g.Node(e.To)
		return g.Node(e.From).Kind == vm.Forking && to.Kind.IsStep() && f.isQuiet(e.To)
	}
	if f.onlyMainSticks && !hasTwins || slices.ContainsFunc(g.Edges(), startsQuietTask) {
		return f
	}
	return nil
}

func (f *foresight) findStuck() {
	g := f.graph
	before := map[vm.NodeID][]vm.NodeID{}
	var pending []vm.NodeID
	for _, e := range g.Edges() {
		if to := g.Node(e.To); to.Kind == vm.Stuck && to.Owner != 0 {
			pending = append(pending, e.To)
		}
		if g.Node(e.From).Owner != 0 {
			before[e.To] = append(before[e.To], e.From)
		}
	}
	for len(pending) > 0 {
		id := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !f.mayStick.Test(uint(id)) {
			f.mayStick.Set(uint(id))
			pending = append(pending, before[id]...)
		}
	}
}

func (f *foresight) isQuiet(id vm.NodeID) bool {
	return !f.graph.NamesVary() && (f.graph.Node(id).Owner == 0 || f.futures.Quiet(por.Node(id)))
}

// isIndifferent reports whether the steps from a node race with nothing, while every
// bad schedule has to take them all. Taking them first then costs no more.
func (f *foresight) isIndifferent(id vm.NodeID) bool {
	return f != nil && f.onlyMainSticks && f.isQuiet(id)
}

// isHarmless reports whether the steps from a node can matter only by letting main go on.
// Taking them last then costs no more.
func (f *foresight) isHarmless(id vm.NodeID) bool {
	if f == nil || f.onlyMainSticks {
		return false
	}
	for ; f.graph.Node(id).Owner != 0; id = f.graph.Node(id).Owner.Parent() {
		if f.mayStick.Test(uint(id)) || !f.isQuiet(id) {
			return false
		}
	}
	return true
}
