package vm

import (
	"math/big"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

// NodeID numbers a Node. Zero is no node.
type NodeID uint32

// NodeKind says what a task is about to do.
type NodeKind uint8

// The kinds of Node.
const (
	Absent NodeKind = iota
	Loading
	Storing
	Swapping
	Busy // paused in a long silent computation
	Allocating
	Forking
	Joining // waiting for its two children
	Done
	Stuck
	Spinning // loops silently forever
	Limited
)

// IsStep reports whether a task at such a node is ready to take a step.
func (k NodeKind) IsStep() bool { return k-Loading <= Swapping-Loading }

// Cell numbers one cell among those of all arrays.
type Cell uint32

// Owner tells apart the tasks that bear one name in turn: it is the node at
// which the parent waits, times two, plus one for the right child. Main is zero.
type Owner uint32

// Parent is the node at which the owner's parent waits.
func (o Owner) Parent() NodeID { return NodeID(o >> 1) }

// Node is the whole state of one task between two moves.
type Node struct {
	Kind         NodeKind
	ignoresInput bool
	branches     bool // it has more edges, in Graph.byInput
	// The next five are false but on a pooled graph.
	hasPrivate   bool // its last operand is its task's private arrays
	isPrivate    bool // its step is on one of those
	publishes    bool // its write or its par makes them public
	isShared     bool // two tasks have come to it
	poolHasTwins bool // it is the root of a pool with such a node
	Owner        Owner
	Cell         Cell // what a step touches

	task   Task
	object uint32
	pool   NodeID // the node at which the root of its pool waits, or zero
	// next is, for Swapping, the node after success and after failure; for
	// Forking, the two children; otherwise the node after the input in operand.
	next [2]NodeID
	// operand is the value that Storing writes, Swapping expects or Done gives. For
	// Forking it is the Joining node.
	operand Value
}

// Edge says that a task has gone from one node to another, or forked another. On a
// pooled graph, an edge from zero says that two tasks have come to a node.
type Edge struct{ From, To NodeID }

// Graph is what has been computed so far of a program's task states.
type Graph struct {
	objects
	interpreter
	pools
	code      *bytecode.Code
	constants []Value
	start     NodeID
	nodes     []Node
	edges     []Edge
	facts     []fact // by NodeID
	byInput   edgeTable
	guesses   edgeTable // what would follow inputs that no task has been seen to get
	// The cells that have ever been freed, and been filled by publishing.
	freed, published bitset.BitSet
	freedNames       int
	names            *Names
	arrays           []array
	cells            int
	maxBytes         int64
	tuned            *thresholds.Set
	work             int64
	bigs             [4]big.Int
	terms            map[Value]*syntax.Expr
	comparer         syntax.Comparer
	walker           walker
	liveness         [][]bytecode.Operand // by pc, as far as it was asked for
	flows            map[flowKey]flow

	namesVary bool
}

// NewGraph prepares code to run. An allocation that would take the graph past
// maxBytes meets MemoryLimit; for the rest, callers watch Bytes.
func NewGraph(code *bytecode.Code, maxBytes int64) *Graph {
	return NewTunedGraph(code, maxBytes, thresholds.Shipped())
}

// NewTunedGraph is NewGraph with other thresholds than the shipped ones.
func NewTunedGraph(code *bytecode.Code, maxBytes int64, tuned *thresholds.Set) *Graph {
	return newGraph(code, newNames(), maxBytes, tuned, false)
}

// Emptied returns a graph for the same code that has computed nothing, and in
// which each Task has the same name as in g.
func (g *Graph) Emptied() *Graph { return newGraph(g.code, g.names, g.maxBytes, g.tuned, g.pooled) }

func newGraph(code *bytecode.Code, names *Names, maxBytes int64, tuned *thresholds.Set, pooled bool) *Graph {
	g := emptyGraph(code, names, maxBytes, tuned)
	if pooled {
		g.pools = pools{pooled: true, forks: map[forkKey]fork{}}
		g.cells++
	}
	g.task = Main
	g.start = g.enter(code.Main(), Unit, nil)
	return g
}

func emptyGraph(code *bytecode.Code, names *Names, maxBytes int64, tuned *thresholds.Set) *Graph {
	g := &Graph{objects: newObjects(), code: code, nodes: make([]Node, 1, 64), facts: make([]fact, 1, 64), names: names, maxBytes: maxBytes, tuned: tuned}
	g.frames, g.instrs = &g.own, code.Instrs
	for _, constant := range code.Constants {
		var v Value
		switch literal := constant.Literal; {
		case literal == nil:
			v = g.allocate(closureObject, constant.Function, 0)
		case literal.Kind == syntax.Int:
			v = g.fromBig(literal.Int)
		case literal.Kind == syntax.Bool:
			v = boolean(literal.Bool)
		}
		g.constants = append(g.constants, g.intern(v))
	}
	return g
}

// Node returns a node. The pointer is good until the graph next grows.
func (g *Graph) Node(id NodeID) *Node { return &g.nodes[id] }

// Edges lists the edges in the order in which they were found.
func (g *Graph) Edges() []Edge { return g.edges }

// Lessons grows with each new edge, and each name that is freed for the first time.
// What [Machine.Foresee] and [Machine.Commutation] say of a state holds until it does.
func (g *Graph) Lessons() int { return len(g.edges) + g.freedNames }

// Code is the program.
func (g *Graph) Code() *bytecode.Code { return g.code }

// Names holds the names of the tasks.
func (g *Graph) Names() *Names { return g.names }

// Work counts calls, moves and the like: a clock that is the same on every run.
func (g *Graph) Work() int64 { return g.work }

// NamesVary reports whether some node has given two names to its array or its children.
// Until then, the same steps in any order lead to the very same nodes.
func (g *Graph) NamesVary() bool { return g.namesVary }

// OnlyMainGetsStuck reports whether no other task has been seen to get stuck.
func (g *Graph) OnlyMainGetsStuck() bool {
	return !slices.ContainsFunc(g.nodes, func(n Node) bool { return n.Kind == Stuck && n.Owner != 0 })
}

// Bytes is the memory that the graph and its machines' cells hold.
func (g *Graph) Bytes() int64 {
	const bytesPerTerm = 200
	return g.bytes() + storage.Bytes(g.nodes) + storage.Bytes(g.facts) + storage.Bytes(g.guesses.slots) + 48*int64(len(g.forks)) +
		storage.Bytes(g.edges) + storage.Bytes(g.byInput.slots) + storage.Bytes(g.arrays) +
		storage.Bytes(g.names.tree) + storage.Bytes(g.own.stack) + int64(g.cells)*bytesPerCell +
		int64(len(g.terms)+g.comparer.Subterms())*bytesPerTerm
}

func (g *Graph) objectOf(id NodeID) object { return g.words[g.nodes[id].object:] }

func (g *Graph) operands(id NodeID) []Value {
	operands := g.objectOf(id).fields()[operandFields:]
	if g.nodes[id].hasPrivate {
		return operands[:len(operands)-1]
	}
	return operands
}

func (g *Graph) link(from, to NodeID) NodeID {
	g.edges = append(storage.Grow(g.edges, 1), Edge{from, to})
	return to
}

func (g *Graph) compute(id NodeID, input Value) NodeID { return g.link(id, g.successor(id, input)) }

// successor runs the interpreter, and adds no edge.
func (g *Graph) successor(id NodeID, input Value) NodeID {
	g.become(id)
	if g.nodes[id].isPrivate {
		input = g.stepPrivately(id)
	}
	return g.resume(g.objectOf(id).fields()[frameField], input)
}

// known is the node that has followed a load, an alloc or a join that gave
// input, or zero.
func (g *Graph) known(id NodeID, input Value) NodeID {
	n := &g.nodes[id]
	if n.operand == input || n.ignoresInput {
		return n.next[0]
	}
	if !n.branches {
		return 0
	}
	return g.byInput.get(id, input)
}

// after is known, but runs the interpreter if need be.
func (g *Graph) after(id NodeID, input Value) NodeID {
	if next := g.known(id, input); next != 0 {
		return next
	}
	next := g.compute(id, input)
	if n := &g.nodes[id]; n.next[0] == 0 {
		n.operand, n.next[0] = input, next
	} else {
		n.branches, g.namesVary = true, g.namesVary || n.Kind == Allocating
		g.byInput.put(id, input, next)
	}
	return next
}

// afterJoin is the node that follows a Joining one whose children are Done.
func (g *Graph) afterJoin(id, left, right NodeID) NodeID {
	results := Unit
	if !g.nodes[id].ignoresInput {
		results, _ = g.find(pairObject, 0, []Value{g.nodes[left].operand, g.nodes[right].operand})
	}
	return g.after(id, results)
}

// Outcomes of a move that has at most two, as indexes of Node.next.
const (
	succeeded = 0
	failed    = 1
)

// afterOutcome is the node that follows a store, a CAS or a pause.
func (g *Graph) afterOutcome(id NodeID, outcome int) NodeID {
	if next := g.nodes[id].next[outcome]; next != 0 {
		return next
	}
	return g.computeOutcome(id, outcome)
}

func (g *Graph) computeOutcome(id NodeID, outcome int) NodeID {
	input := Unit
	if g.nodes[id].Kind == Swapping {
		input = boolean(outcome == succeeded)
	}
	next := g.compute(id, input)
	g.nodes[id].next[outcome] = next
	return next
}

// halted is the node at which the task of another node stays for good.
func (g *Graph) halted(id NodeID, limit Limit) NodeID {
	g.become(id)
	if limit == NoLimit {
		return g.node(Spinning, 0, Unit, Unit)
	}
	return g.limited(limit)
}
