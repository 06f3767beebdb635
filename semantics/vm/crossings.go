package vm

import "github.com/musketlang/musket/semantics/storage"

// crossings remembers which tasks have accessed each cell in a dash, and how. It keeps
// them from all paths of a search, so an access is compared with those that a search
// skips when it comes to a state that it knows.
type crossings struct {
	graph           *Graph
	byCell, byArray []uint32   // the start of a list in entries, or 0
	entries         []crossing // entry 0 is not used
}

type crossing struct {
	value Value // of a store, or the hash function of an insertion
	owner Owner
	next  uint32
	class class
}

func (c crossing) commutesWith(other crossing) bool {
	return c.class == other.class && c.class != exclusive && c.value == other.value
}

// crosses adds an access to a list, and reports whether it races with one there.
func (c *crossings) crosses(lists *[]uint32, index int, now crossing) (races bool) {
	if now.class != stores && now.class != insertions {
		now.value = Unit
	}
	*lists = storage.Extend(*lists, index+1)
	list := &(*lists)[index]
	var ownStore *crossing
	for at := *list; at != 0; at = c.entries[at].next {
		switch e := &c.entries[at]; {
		case e.owner != now.owner:
			c.graph.work++
		case e.class == exclusive || now.commutesWith(*e):
			return false // that one has been compared with all the others
		case e.class == stores && now.class == stores:
			ownStore = e
		}
	}
	if ownStore != nil {
		now.class = exclusive // no access commutes with stores of two values
	}
	for at := *list; at != 0 && !races; at = c.entries[at].next {
		e := &c.entries[at]
		races = !now.commutesWith(*e) && c.areParallel(now.owner, e.owner)
	}
	if ownStore != nil {
		ownStore.class = exclusive
		return races
	}
	c.entries = storage.Extend(c.entries, max(len(c.entries), 1)+1)
	now.next, *list = *list, uint32(len(c.entries)-1)
	c.entries[*list] = now
	return races
}

// areParallel reports whether two owners are on the two sides of one par.
func (c *crossings) areParallel(a, b Owner) bool {
	above := func(o Owner) Owner { return c.graph.nodes[o.Parent()].Owner }
	// A node is made after those at which its ancestors wait, so the larger is the deeper.
	for a.Parent() != b.Parent() {
		if a > b {
			a = above(a)
		} else {
			b = above(b)
		}
		c.graph.work++
	}
	return a != b
}

func (c *crossings) bytes() int64 {
	return storage.Bytes(c.byCell) + storage.Bytes(c.byArray) + storage.Bytes(c.entries)
}
