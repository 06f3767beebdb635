package stateful

import (
	"cmp"
	"math"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/vm"
)

// move is a step of the stateful search.
type move struct {
	por.Step
	effect vm.Effect
	// stores counts the steps of store that come just before this one.
	stores uint8
	// store is a storer, if set. If it is the step's own task, the move is its whole group.
	store vm.Task
}

// choice says what kind of moves a chooser has added.
type choice uint8

const (
	onlyMove choice = iota // no other task can move
	loneMove               // a seed that nothing is known to conflict with
	draftSet               // a seed, and the rest of its backtrack set by the futures so far
	wholeSet               // all that is left of a backtrack set; perhaps nothing
)

// chooser picks the moves of the stateful search at its driver's present state. Tasks at
// one node are interchangeable, so it looks at only the first of them.
type chooser struct {
	knowledge
	planner por.Forecaster
	effects []vm.Effect // one for each candidate
	seeds   []int       // the candidates that sleep
	notes   []nodeNote  // by node
	round   uint32
	looks   uint32
	loops   drive.Loops // met so far
	// near is a task that has moved of late.
	near vm.Task
	// isPrepared is set once the planner has read the futures of the present candidates.
	isPrepared bool
	finalStores
}

// nodeNote is what the chooser knows of the tasks at one node.
type nodeNote struct {
	// In which round they were last listed, had moved, and slept.
	listed, moved, asleep uint32
	// doubt grows each time that the node is no good as a seed, and skips counts the
	// states at which it will not be tried.
	doubt, skips uint16
	// isHopeless is set if it last gave no set smaller than all moves.
	isHopeless bool
}

func (c *chooser) start(d *drive.Driver) {
	c.knowledge, c.loops = newKnowledge(d), drive.NoLoops
	c.sizes = map[group]int{}
	c.planner.Futures, c.planner.Values = c.known, c
}

func moveOf(t vm.Task, cell vm.Cell, effect vm.Effect) move {
	return move{Step: por.Step{Task: por.Task(t), Access: por.Access{Cell: por.Cell(cell), Writes: effect >= vm.Writes}}, effect: effect}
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

// first looks for a move that needs no plan: the only one, if there is any, or among many
// tasks a lone one that is near the last. With sleepers it takes no lone move.
func (c *chooser) first(hasSleepers bool) (found move, how choice) {
	m := c.of.Machine
	t, hasMany := m.Next(vm.NoTask), m.Active() >= c.of.Tuned.ManyTasks && !hasSleepers
	if hasMany && m.Kind(c.near).IsStep() {
		t = c.near
	}
	var mover, last vm.NodeID
	for range m.Active() {
		if at := m.At(t); at != last && at != mover {
			if !c.looked() {
				return move{}, wholeSet
			}
			if cell, effect := c.effect(t); effect != vm.Waits {
				if mover != 0 {
					return move{}, wholeSet
				}
				found, mover = moveOf(t, cell, effect), at
				if hasMany && c.isLone(found) {
					c.near = cmp.Or(m.Next(t), t)
					return found, loneMove
				}
			}
			last = at
		}
		t = cmp.Or(m.Next(t), m.Next(vm.NoTask))
	}
	c.of.Charge(int64(m.Active() / 64))
	return found, onlyMove
}

// isLone reports whether no other task has been seen to make an access that conflicts
// with a move. On a cell with few accesses that takes no futures.
func (c *chooser) isLone(candidate move) bool {
	if int(candidate.Cell) < len(c.accesses) && c.accesses[candidate.Cell].isCrowded {
		return false
	}
	g, t := c.of.Graph, vm.Task(candidate.Task)
	list, owner := c.accessesOf(vm.Cell(candidate.Cell)), g.Node(c.of.Machine.At(t)).Owner
	isLone := list.length <= fewAccesses
	for at := list.first; at != 0 && isLone; at = c.entries[at].next {
		other := c.entries[at].node
		isLone = g.Node(other).Owner == owner && !g.HasTwins() || !c.conflicts(other, t, candidate.effect)
	}
	if isLone || !c.futures().Contended(candidate.Cell) {
		return c.of.Stopped == ""
	}
	c.accesses[candidate.Cell].isCrowded = list.length > fewAccesses
	return false
}

func (c *chooser) conflicts(other vm.NodeID, t vm.Task, effect vm.Effect) bool {
	commutation := c.of.Machine.Commutation(other, t, effect)
	if commutation == vm.WaitsForIt {
		c.loops = max(c.loops, drive.PerhapsWaits)
	}
	return commutation == vm.Conflicts
}

// Conflicts is for the planner.
func (c *chooser) Conflicts(n por.Node, member int) bool {
	step := c.planner.Candidates[member].Step
	return por.Cell(c.of.Graph.Node(vm.NodeID(n)).Cell) == step.Cell && c.conflicts(vm.NodeID(n), vm.Task(step.Task), c.effects[member])
}

// Foresee is for the planner.
func (c *chooser) Foresee(n por.Node) (next por.Node, writes, sure bool) {
	after, writes, sure := c.of.Machine.Foresee(vm.NodeID(n))
	return por.Node(after), writes, sure
}

// choose adds the first moves at a new state where two tasks can move.
func (c *chooser) choose(moves []move, sleep []por.Step) ([]move, choice) {
	movable := c.listCandidates(nil, sleep)
	for i := range c.planner.Candidates {
		if !c.planner.Candidates[i].Idle && c.isLone(c.move(i)) {
			return append(moves, c.move(i)), loneMove
		}
	}
	return c.plan(moves, movable, true)
}

// chooseMore adds moves at a state whose moves so far start at first.
func (c *chooser) chooseMore(moves []move, first int, sleep []por.Step) ([]move, choice) {
	return c.plan(moves, c.listCandidates(moves[first:], sleep), len(sleep) == 0)
}

func (c *chooser) note(id vm.NodeID) *nodeNote {
	if int(id) >= len(c.notes) {
		c.notes = storage.Extend(c.notes, int(id)+1)
	}
	return &c.notes[id]
}

// listCandidates looks ahead for each node that a task is at, and counts those that are not idle.
func (c *chooser) listCandidates(made []move, sleep []por.Step) (movable int) {
	m, p := c.of.Machine, &c.planner
	if c.round == math.MaxUint32 {
		clear(c.notes)
		c.round = 0
	}
	c.round++
	for _, step := range made {
		c.note(m.At(vm.Task(step.Task))).moved = c.round
	}
	for _, step := range sleep {
		c.note(m.At(vm.Task(step.Task))).asleep = c.round
	}
	p.Candidates, c.effects, c.seeds = p.Candidates[:0], c.effects[:0], c.seeds[:0]
	for t := m.Next(vm.NoTask); t != vm.NoTask; t = m.Next(t) {
		note := c.note(m.At(t))
		if note.listed == c.round {
			continue
		}
		note.listed = c.round
		sleeps, moved := note.asleep == c.round, note.moved == c.round
		cell, effect := c.effect(t)
		if !c.looked() {
			break
		}
		if sleeps {
			c.seeds = append(c.seeds, len(c.effects))
		}
		p.Candidates = storage.Extend(p.Candidates, len(c.effects)+1)
		candidate := &p.Candidates[len(c.effects)]
		candidate.Step, candidate.Node, candidate.Idle = moveOf(t, cell, effect).Step, por.Node(m.At(t)), effect == vm.Waits || sleeps || moved
		c.effects = append(c.effects, effect)
		if !candidate.Idle {
			movable++
		}
	}
	c.of.Charge(int64(m.Active() / 64))
	return movable
}

func (c *chooser) move(candidate int) move {
	return move{Step: c.planner.Candidates[candidate].Step, effect: c.effects[candidate]}
}

// plan looks for the seed whose backtrack set has the fewest moves left. If that
// seed sleeps, its set is final. If it is awake, the futures may yet grow while
// it is explored, so its set is a draft. Making every move is always sound.
func (c *chooser) plan(moves []move, movable int, mayWake bool) ([]move, choice) {
	if c.findFinalStores() {
		return c.addMovesAroundFinalStores(moves), wholeSet
	}
	p := &c.planner
	c.isPrepared = false
	first, least, how := len(moves), movable, wholeSet
	for _, seed := range c.seeds[:min(len(c.seeds), c.of.Tuned.Seeds)] {
		if least == 0 {
			break
		}
		if cost := c.close(seed, least, movable); cost < least {
			least, moves = cost, c.addMoves(moves[:first], true)
		}
	}
	for seed, tried := 0, 0; mayWake && seed < len(c.effects) && tried < c.of.Tuned.Seeds && least > 1; seed++ {
		if p.Candidates[seed].Idle {
			continue
		}
		tried++
		if cost := c.close(seed, least, movable); cost < least {
			p.Candidates[seed].Member = false
			least, moves, how = cost, c.addMoves(append(moves[:first], c.move(seed)), true), draftSet
		}
	}
	if least == movable {
		moves = c.addMoves(moves, false)
	}
	return moves, how
}

// close is the planner's Close, within the budget. A node that has seldom given a smaller
// set is seldom tried, so that planning costs little where it saves little.
func (c *chooser) close(seed, limit, movable int) (cost int) {
	const trust, mostSkips = 4, 250
	p := &c.planner
	id := vm.NodeID(p.Candidates[seed].Node)
	isNeeded := limit == movable // no set has been found yet
	if note := c.note(id); note.skips > 0 && (!isNeeded || note.isHopeless && movable < c.of.Tuned.ManyTasks) {
		note.skips--
		return limit
	}
	if !c.isPrepared || c.linked < len(c.of.Graph.Edges()) {
		c.futures()
		if c.of.Stopped != "" {
			return limit
		}
		p.Prepare()
		c.isPrepared = true
	}
	cost = p.Close(seed, limit)
	note := c.note(id)
	if cost < limit {
		note.doubt, note.skips, note.isHopeless = note.doubt/4, 0, false
	} else {
		note.isHopeless = note.isHopeless || isNeeded
		note.doubt = min(note.doubt+1, mostSkips)
		note.skips = max(note.doubt, trust) - trust
	}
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
