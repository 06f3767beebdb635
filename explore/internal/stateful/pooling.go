package stateful

import (
	"cmp"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/vm"
)

// pooledGraph gives a pooled graph if one run on it shows tasks that are alike, or many
// final stores to one cell. Otherwise it is nil, and the search keeps the problem's graph,
// whose futures later phases can use.
func pooledGraph(b drive.Budget, plain *vm.Graph) *vm.Graph {
	d := drive.NewDriver(b, plain.Pooled(), vm.Collect)
	d.Forgetful = true
	d.Allow(min(plain.Work(), b.Tuned.HeadStart) + 1<<10)
	g, m := d.Graph, d.Machine
	finalStores := map[vm.Cell]int{}
	var seen drive.CycleFinder
	for t := vm.NoTask; !g.HasTwins() && d.Settle() && m.Active() > 0 && d.MayGoOn(); {
		switch {
		case !m.Kind(t).IsStep():
			t, seen = m.Next(vm.NoTask), drive.CycleFinder{}
		case seen.Repeats(d.Fingerprint()):
			t, seen = cmp.Or(m.Next(t), m.Next(vm.NoTask)), drive.CycleFinder{}
		}
		// A storer counts once for each cell, at its last store there.
		if s := storerAt(g, m.At(t), func(vm.Cell) bool { return true }); s.onCell == 1 {
			finalStores[s.cell]++
			if finalStores[s.cell] >= b.Tuned.FinalStores {
				return g
			}
		}
		m.Forget()
		m.Step(t)
	}
	if !g.HasTwins() {
		return nil
	}
	return g
}
