package por

import (
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/thresholds"
)

// Node numbers a state of one task. Zero is none.
type Node uint32

// Owner is a task, told apart from others of its name by the node at which its
// parent waits: twice that node, plus one for the right child. Main is zero.
type Owner uint32

func (o Owner) waitingParent() Node { return Node(o >> 1) }

// NodeInfo is what Futures needs to know of a node.
type NodeInfo struct {
	Owner  Owner
	IsStep bool
	Joins  bool   // the task waits for its children
	Access Access // of a step; Writes means that it may
}

// Futures summarizes, for each node, the accesses that its task and the tasks it
// forks have been seen to make from there on.
//
// Only contended cells are in a summary: those that two parallel tasks touch,
// one of them to write. A program without races thus costs no summaries at all.
type Futures struct {
	describe  func(Node) NodeInfo
	tuned     *thresholds.Set
	nodes     []futureNode
	links     []link // the entries of all linked lists; entry 0 ends a list
	cells     []cellRecord
	lineage   []ancestry
	summaries []summary // entry 0 is the empty one
	queue     []Node

	contended   uint32
	joinsMatter bool // some waiting task has a future
	extraBytes  int64
	work        int64
	searches    uint64 // by all Planners, since they leave their marks here
}

type futureNode struct {
	owner        Owner  // zero until the node is added, and main's never are
	predecessors uint32 // a list of nodes
	successors   uint32 // a list of nodes
	summary      uint32 // in Futures.summaries
	lineage      uint32 // only for a node that joins
	isShared     bool
}

// summary is kept for a node with something contended in its future.
type summary struct {
	future footprint
	number uint32 // one more than the number of the contended cell of its own step, or 0
	writes bool
	seenIn uint64 // the last search of a Planner that came here
}

type link struct{ value, next uint32 }

// NewFutures returns futures over the nodes that describe knows.
func NewFutures(describe func(Node) NodeInfo) *Futures {
	return NewTunedFutures(describe, thresholds.Shipped())
}

// NewTunedFutures is NewFutures with other thresholds than the shipped ones.
func NewTunedFutures(describe func(Node) NodeInfo, tuned *thresholds.Set) *Futures {
	return &Futures{describe: describe, tuned: tuned, links: make([]link, 1), summaries: make([]summary, 1), lineage: make([]ancestry, 1)}
}

// Link records that a task went from one node to another, or forked it. A node
// that joins must be linked before its children's nodes are.
func (f *Futures) Link(from, to Node) {
	f.nodes = storage.Extend(f.nodes, int(max(from, to))+1)
	if f.nodes[to].owner == 0 {
		f.add(to)
	}
	if f.nodes[from].owner == 0 {
		return // main is parallel to nothing, so nobody asks for its future
	}
	f.push(&f.nodes[to].predecessors, uint32(from))
	f.push(&f.nodes[from].successors, uint32(to))
	if f.nodes[to].summary != 0 && f.inherit(from, to) {
		f.spread(from)
	}
	if f.nodes[from].isShared && !f.nodes[to].isShared {
		f.Share(to)
	}
}

// Share records that two parallel tasks can come to a node, and so to all after it.
func (f *Futures) Share(n Node) {
	f.nodes = storage.Extend(f.nodes, int(n)+1)
	if f.nodes[n].owner == 0 {
		f.add(n)
	}
	for pending := []Node{n}; len(pending) > 0; f.work++ {
		n, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if f.nodes[n].isShared {
			continue
		}
		f.nodes[n].isShared = true
		if info := f.describe(n); info.IsStep {
			f.shareAccess(info.Access)
		}
		for at := f.nodes[n].successors; at != 0; at = f.links[at].next {
			pending = append(pending, Node(f.links[at].value))
		}
	}
}

func (f *Futures) add(n Node) {
	info := f.describe(n)
	f.nodes[n].owner = info.Owner
	if info.Joins {
		f.addAncestry(n, info.Owner)
	}
	if info.IsStep && info.Owner != 0 {
		f.addAccess(n, info)
	}
}

func (f *Futures) push(list *uint32, value uint32) {
	f.links = storage.Extend(f.links, len(f.links)+1)
	f.links[len(f.links)-1] = link{value, *list}
	*list = uint32(len(f.links) - 1)
}

func (f *Futures) summaryOf(n Node) *summary { return &f.summaries[f.nodes[n].summary] }

func (f *Futures) of(n Node) *footprint { return &f.summaryOf(n).future }

// writable gives a node a footprint of its own.
func (f *Futures) writable(n Node) *footprint {
	node := &f.nodes[n]
	if node.summary == 0 {
		node.summary = uint32(len(f.summaries))
		f.summaries = append(storage.Grow(f.summaries, 1), summary{})
		f.joinsMatter = f.joinsMatter || node.lineage != 0
	}
	return f.of(n)
}

func (f *Futures) inherit(earlier, later Node) (changed bool) {
	future := f.writable(earlier)
	before := future.extraBytes()
	changed = future.absorb(f.of(later))
	f.extraBytes += future.extraBytes() - before
	f.work += 1 + before/256
	return changed
}

// spread passes a node's grown future on to the nodes before it.
func (f *Futures) spread(grown Node) {
	for f.queue = append(f.queue[:0], grown); len(f.queue) > 0; {
		last := len(f.queue) - 1
		n := f.queue[last]
		f.queue = f.queue[:last]
		for at := f.nodes[n].predecessors; at != 0; at = f.links[at].next {
			if earlier := Node(f.links[at].value); f.inherit(earlier, n) {
				f.queue = append(f.queue, earlier)
			}
		}
	}
}

// Quiet reports whether nothing in a node's future is contended.
func (f *Futures) Quiet(n Node) bool { return f.of(n).isEmpty() }

// Work counts the updates made so far.
func (f *Futures) Work() int64 { return f.work }

// Bytes is the memory that f holds.
func (f *Futures) Bytes() int64 {
	return storage.Bytes(f.nodes) + storage.Bytes(f.links) + storage.Bytes(f.cells) + storage.Bytes(f.lineage) + storage.Bytes(f.summaries) + f.extraBytes
}
