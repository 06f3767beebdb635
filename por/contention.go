package por

import "github.com/musketlang/musket/semantics/storage"

// cellRecord is who has touched a cell, until it is found to be contended.
type cellRecord struct {
	number   uint32 // one more than its number among the contended cells, or 0
	accesses uint32 // a list of nodes
	writers  uint32 // a list of distinct owners
	// isShared is set if it is read at a node that several tasks come to.
	isShared bool
}

// Contended reports whether two parallel tasks may conflict on a cell.
func (f *Futures) Contended(cell Cell) bool {
	return int(cell) < len(f.cells) && f.cells[cell].number != 0
}

func (f *Futures) addAccess(n Node, info NodeInfo) {
	f.cells = storage.Extend(f.cells, int(info.Access.Cell)+1)
	cell := &f.cells[info.Access.Cell]
	if cell.number != 0 {
		f.summarize(n, cell.number)
		return
	}
	f.push(&cell.accesses, uint32(n))
	if cell.isShared && info.Access.Writes || f.contends(cell, info.Owner, info.Access.Writes) {
		f.contend(cell)
	}
}

// shareAccess takes an access that has been added for one by any task.
func (f *Futures) shareAccess(access Access) {
	cell := &f.cells[access.Cell]
	cell.isShared = true
	if cell.number == 0 && cell.writers != 0 {
		f.contend(cell)
	}
}

func (f *Futures) contend(cell *cellRecord) {
	// Cells that share a number can only add conflicts.
	cell.number = 64 - f.tuned.InlineCells + f.contended%f.tuned.DistinctCells + 1
	f.contended++
	for at := cell.accesses; at != 0; at = f.links[at].next {
		f.summarize(Node(f.links[at].value), cell.number)
	}
}

// summarize adds a node's own access to its future, and to those of the nodes before it.
func (f *Futures) summarize(step Node, number uint32) {
	writes := f.describe(step).Access.Writes
	f.writable(step)
	own := f.summaryOf(step)
	own.number, own.writes = number, writes
	for f.queue = append(f.queue[:0], step); len(f.queue) > 0; f.work++ {
		n := f.queue[len(f.queue)-1]
		f.queue = f.queue[:len(f.queue)-1]
		future := f.writable(n)
		if future.has(number-1, writes) {
			continue
		}
		f.extraBytes -= future.extraBytes()
		future.add(number-1, writes)
		f.extraBytes += future.extraBytes()
		for at := f.nodes[n].predecessors; at != 0; at = f.links[at].next {
			f.queue = append(f.queue, Node(f.links[at].value))
		}
	}
}

func (f *Futures) contends(cell *cellRecord, owner Owner, writes bool) bool {
	writers := 0
	for at := cell.writers; at != 0; at = f.links[at].next {
		switch writer := Owner(f.links[at].value); {
		case writer == owner:
			return false // it was compared with every access when it first wrote
		case f.parallel(writer, owner):
			return true
		}
		writers++
	}
	if !writes {
		return false
	}
	f.push(&cell.writers, uint32(owner))
	for at := cell.accesses; at != 0; at = f.links[at].next {
		if f.parallel(f.nodes[f.links[at].value].owner, owner) {
			return true
		}
	}
	// This keeps the test linear. For a cell with more writers, the summaries decide.
	return writers >= f.tuned.Writers
}

// ancestry places the two children of a waiting node in the tree of owners. The
// jumps are Myers's skew-binary ones, which find an ancestor in logarithmic time.
type ancestry struct {
	depth        uint32
	parent, jump Owner
	seenIn       uint64 // the last search of a Planner that came here
}

func (f *Futures) ancestryOf(o Owner) ancestry { return f.lineage[f.nodes[o.waitingParent()].lineage] }

func (f *Futures) addAncestry(n Node, parent Owner) {
	if f.nodes[n].lineage != 0 {
		return
	}
	above := f.ancestryOf(parent)
	children := ancestry{depth: above.depth + 1, parent: parent, jump: parent}
	if jumped := f.ancestryOf(above.jump); above.depth-jumped.depth == jumped.depth-f.ancestryOf(jumped.jump).depth {
		children.jump = jumped.jump
	}
	f.nodes[n].lineage = uint32(len(f.lineage))
	f.lineage = append(f.lineage, children)
}

// parallel reports whether two owners are on the two sides of one par.
func (f *Futures) parallel(a, b Owner) bool {
	if a == b {
		return false
	}
	depth := min(f.ancestryOf(a).depth, f.ancestryOf(b).depth)
	for a, b = f.ancestorAt(a, depth), f.ancestorAt(b, depth); ; {
		switch aboveA, aboveB := f.ancestryOf(a), f.ancestryOf(b); {
		case aboveA.parent == aboveB.parent:
			return a != b && a.waitingParent() == b.waitingParent()
		case aboveA.jump != aboveB.jump:
			a, b = aboveA.jump, aboveB.jump
		default:
			a, b = aboveA.parent, aboveB.parent
		}
	}
}

func (f *Futures) ancestorAt(o Owner, depth uint32) Owner {
	for above := f.ancestryOf(o); above.depth > depth; above = f.ancestryOf(o) {
		if o = above.parent; f.ancestryOf(above.jump).depth >= depth {
			o = above.jump
		}
	}
	return o
}
