package stateful

import (
	"math"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// move is a step of the stateful search.
type move struct {
	por.Step
	fused bool // a load and the CAS after it; see vm.Updates
}

// choice says what kind of moves a chooser has added.
type choice uint8

const (
	onlyMove    choice = iota // no other task can move
	privateMove               // a seed on a cell that is not known to be contended
	draftSet                  // a seed, and the rest of its backtrack set by the futures so far
	wholeSet                  // all that is left of a backtrack set; perhaps nothing
)

// chooser picks the moves of the stateful search at its driver's present state.
type chooser struct {
	of      *drive.Driver
	planner por.Planner
	linked  int         // how many of the graph's edges the futures have
	effects []vm.Effect // one for each candidate
	seeds   []int       // the candidates that sleep
	// idle marks, by task, those that sleep or have moved at the present state.
	idle  []idleMark
	round uint32
	looks uint32
	loops drive.Loops // met so far
}

type idleMark struct {
	round  uint32
	asleep bool
}

func newChooser(d *drive.Driver) chooser {
	graph := d.Graph
	futures := por.NewTunedFutures(func(id por.Node) por.NodeInfo {
		n := graph.Node(vm.NodeID(id))
		return por.NodeInfo{
			Owner: por.Owner(n.Owner), IsStep: n.Kind.IsStep() && !d.Machine.IsSilent(n.Cell), Joins: n.Kind == vm.Joining,
			Access: por.Access{Cell: por.Cell(n.Cell), Writes: n.Kind != vm.Loading},
		}
	}, d.Tuned)
	afterLoad := func(id por.Node) (por.Node, por.Node) {
		present, cleared := d.Machine.AfterLoad(vm.NodeID(id))
		return por.Node(present), por.Node(cleared)
	}
	return chooser{of: d, loops: drive.NoLoops, planner: por.Planner{Futures: futures, AfterLoad: afterLoad}}
}

// futures are the futures with all that the VM has seen so far.
func (c *chooser) futures() *por.Futures {
	if c.linked < len(c.of.Graph.Edges()) {
		c.catchUp()
	}
	return c.planner.Futures
}

// catchUp ends early only if the search has stopped, and so concludes nothing more.
func (c *chooser) catchUp() {
	futures := c.planner.Futures
	for ; c.linked < len(c.of.Graph.Edges()) && c.of.MayGoOn(); c.linked++ {
		edge, before := c.of.Graph.Edges()[c.linked], futures.Work()
		futures.Link(por.Node(edge.From), por.Node(edge.To))
		c.of.Charge(1 + (futures.Work()-before)/4)
	}
}

func (c *chooser) contended(cell por.Cell) bool { return c.futures().Contended(cell) }

func moveOf(t vm.Task, cell vm.Cell, effect vm.Effect) move {
	return move{por.Step{Task: por.Task(t), Access: por.Access{Cell: por.Cell(cell), Writes: effect >= vm.Writes}}, effect == vm.Updates}
}

// effect is Machine.Effect, and notes a wait.
func (c *chooser) effect(t vm.Task) (vm.Cell, vm.Effect) {
	cell, effect := c.of.Machine.Effect(t)
	if effect == vm.Waits {
		c.loops = max(c.loops, drive.OnlyWaits)
	}
	return cell, effect
}

// looked counts a look at one task, and reports whether the search goes on. One
// look can run the interpreter, and there can be a million tasks.
func (c *chooser) looked() bool {
	c.looks++
	return c.looks%64 != 0 || c.of.Afford(8)
}

// unforced reports whether two tasks can move. If not, it gives the one move
// that there may be.
func (c *chooser) unforced() (only move, unforced bool) {
	m := c.of.Machine
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		if !c.looked() {
			return move{}, true
		}
		if cell, effect := c.effect(t); effect != vm.Waits {
			if only.Task != 0 {
				return move{}, true
			}
			only = moveOf(t, cell, effect)
		}
	}
	return only, false
}

// choose adds the first moves at a new state where two tasks can move.
func (c *chooser) choose(moves []move, sleep []por.Step) ([]move, choice) {
	c.markIdle(nil, sleep)
	movable, private := c.listCandidates(true)
	if private >= 0 {
		return append(moves, c.move(private)), privateMove
	}
	return c.plan(moves, movable, true)
}

// chooseMore adds moves at a state whose moves so far start at first.
func (c *chooser) chooseMore(moves []move, first int, sleep []por.Step) ([]move, choice) {
	c.markIdle(moves[first:], sleep)
	movable, _ := c.listCandidates(false)
	return c.plan(moves, movable, len(sleep) == 0)
}

func (c *chooser) markIdle(made []move, sleep []por.Step) {
	if tasks := c.of.Graph.Names().Count(); tasks > len(c.idle) || c.round == math.MaxUint32 {
		c.idle, c.round = make([]idleMark, 2*tasks), 0
	}
	c.round++
	for _, step := range made {
		c.idle[step.Task] = idleMark{c.round, false}
	}
	for _, step := range sleep {
		c.idle[step.Task] = idleMark{c.round, true}
	}
}

// listCandidates looks ahead for each task, and counts those that are not idle.
// With stopAtPrivate it stops at the first of them whose cell is not contended,
// so that a million tasks without races cost nothing.
func (c *chooser) listCandidates(stopAtPrivate bool) (movable, private int) {
	m := c.of.Machine
	c.planner.Candidates, c.effects, c.seeds = c.planner.Candidates[:0], c.effects[:0], c.seeds[:0]
	private = -1
	for t := m.Next(vm.NoTask); t != vm.NoTask && private < 0; t = m.Next(t) {
		cell, effect := c.effect(t)
		if !c.looked() {
			break
		}
		mark := c.idle[t]
		if mark.round == c.round && mark.asleep {
			c.seeds = append(c.seeds, len(c.effects))
		}
		idle := effect == vm.Waits || mark.round == c.round
		c.planner.Candidates = storage.Extend(c.planner.Candidates, len(c.effects)+1)
		candidate := &c.planner.Candidates[len(c.effects)]
		candidate.Task, candidate.Cell, candidate.Writes = por.Task(t), por.Cell(cell), effect >= vm.Writes
		candidate.Node, candidate.Idle = por.Node(m.At(t)), idle
		c.effects = append(c.effects, effect)
		if idle {
			continue
		}
		movable++
		if stopAtPrivate && !c.contended(por.Cell(cell)) {
			private = len(c.effects) - 1
		}
	}
	return movable, private
}

func (c *chooser) move(candidate int) move {
	return move{c.planner.Candidates[candidate].Step, c.effects[candidate] == vm.Updates}
}

// plan looks for the seed whose backtrack set has the fewest moves left. If that
// seed sleeps, its set is final. If it is awake, the futures may yet grow while
// it is explored, so its set is a draft. Making every move is always sound.
func (c *chooser) plan(moves []move, movable int, mayWake bool) ([]move, choice) {
	c.futures()
	if c.of.Stopped != "" {
		return c.addMoves(moves, false), wholeSet
	}
	p := &c.planner
	p.Prepare()
	maxSeeds := c.of.Tuned.Seeds
	first, least, last := len(moves), movable, por.Access{Cell: math.MaxUint32}
	for _, seed := range c.seeds[:min(len(c.seeds), maxSeeds)] {
		if least == 0 || p.Candidates[seed].Access == last {
			continue
		}
		last = p.Candidates[seed].Access
		if cost := c.close(seed, least); cost < least {
			least, moves = cost, c.addMoves(moves[:first], true)
		}
	}
	how := wholeSet
	for seed, tried := 0, 0; mayWake && seed < len(c.effects) && tried < maxSeeds && least > 1; seed++ {
		if p.Candidates[seed].Idle || p.Candidates[seed].Access == last {
			continue
		}
		last = p.Candidates[seed].Access
		tried++
		if cost := c.close(seed, least); cost < least {
			p.Candidates[seed].Member = false
			least, moves, how = cost, c.addMoves(append(moves[:first], c.move(seed)), true), draftSet
		}
	}
	if least == movable {
		moves = c.addMoves(moves, false)
	}
	return moves, how
}

// close is Planner.Close, within the budget.
func (c *chooser) close(seed, limit int) (cost int) {
	p := &c.planner
	if c.of.Stopped != "" {
		return limit
	}
	cost = p.Close(seed, limit)
	if work := p.Work + p.BitsetWork; work >= 512 {
		p.Work, p.BitsetWork = 0, 0
		c.of.Afford(work / 8)
	}
	return cost
}

func (c *chooser) addMoves(moves []move, onlyMembers bool) []move {
	for i := range c.planner.Candidates {
		if candidate := &c.planner.Candidates[i]; !candidate.Idle && (candidate.Member || !onlyMembers) {
			moves = append(moves, c.move(i))
		}
	}
	return moves
}
