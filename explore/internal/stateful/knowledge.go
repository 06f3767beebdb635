package stateful

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// knowledge is what the node graph shows of each cell and of each task's future. It
// catches up with the graph only when it is asked, so a search in which every move is
// seen to be alone never pays for futures.
type knowledge struct {
	of      *drive.Driver
	known   *por.Futures
	linked  int // how many of the graph's edges the futures have
	indexed int // and how many the index has
	// accesses lists, by cell, the nodes of tasks other than main that touch it.
	accesses  []accessList
	entries   []accessEntry // entry 0 ends a list
	isIndexed bitset.BitSet // by node
}

type accessList struct {
	first, length uint32
	// isCrowded is set once the list is not whole, and the cell is contended.
	isCrowded bool
}

type accessEntry struct {
	node vm.NodeID
	next uint32
}

// fewAccesses is the longest list that is kept.
const fewAccesses = 8

func newKnowledge(d *drive.Driver) knowledge {
	describe := func(id por.Node) por.NodeInfo {
		n := d.Graph.Node(vm.NodeID(id))
		return por.NodeInfo{
			Owner: por.Owner(n.Owner), IsStep: n.Kind.IsStep() && !d.Machine.IsSilent(n.Cell), Joins: n.Kind == vm.Joining,
			Access: por.Access{Cell: por.Cell(n.Cell), Writes: n.Kind != vm.Loading},
		}
	}
	return knowledge{of: d, known: por.NewTunedFutures(describe, d.Tuned), entries: make([]accessEntry, 1)}
}

// futures are the futures with all that the VM has seen so far. They lack some of it
// only if the search has stopped, and so concludes nothing more.
func (k *knowledge) futures() *por.Futures {
	for ; k.linked < len(k.of.Graph.Edges()) && k.of.MayGoOn(); k.linked++ {
		edge, before := k.of.Graph.Edges()[k.linked], k.known.Work()
		if edge.From == 0 {
			k.known.Share(por.Node(edge.To))
		} else {
			k.known.Link(por.Node(edge.From), por.Node(edge.To))
		}
		k.of.Charge(1 + (k.known.Work()-before)/4)
	}
	return k.known
}

// accessesOf gives a list that is whole if it is no longer than fewAccesses.
func (k *knowledge) accessesOf(cell vm.Cell) accessList {
	for edges := k.of.Graph.Edges(); k.indexed < len(edges); k.indexed++ {
		k.index(edges[k.indexed].To)
	}
	if int(cell) >= len(k.accesses) {
		return accessList{}
	}
	return k.accesses[cell]
}

func (k *knowledge) index(id vm.NodeID) {
	n := k.of.Graph.Node(id)
	if !n.Kind.IsStep() || n.Owner == 0 || k.isIndexed.Test(uint(id)) {
		return
	}
	k.isIndexed.Set(uint(id))
	k.accesses = storage.Extend(k.accesses, int(n.Cell)+1)
	list := &k.accesses[n.Cell]
	list.length++
	if list.length <= fewAccesses {
		k.entries = append(storage.Grow(k.entries, 1), accessEntry{id, list.first})
		list.first = uint32(len(k.entries) - 1)
	}
}

func (k *knowledge) bytes() int64 {
	return k.known.Bytes() + storage.Bytes(k.accesses) + storage.Bytes(k.entries)
}
