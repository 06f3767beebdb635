package vm

import (
	"math/bits"
	"slices"

	"github.com/musketlang/musket/semantics/bytecode"
)

// updateFinder tells whether a load begins an update: a retry loop that adds to its
// cell, or takes a maximum or a minimum, and whose task then goes on in the same way
// whatever it loaded. It goes by what the code does. It runs a copy of the newest
// frames with an unknown integer x for the loaded value, once for each interval of x
// in which they branch alike. In each interval the copy must
//
//   - come to a CAS of that cell from x, or to none;
//   - if the CAS fails, come to a load of that cell that begins the same update;
//   - otherwise come to one and the same state, in which x is dead.
//
// On the way it may load other cells, and do nothing else to the heap.
type updateFinder struct {
	runner *Runner
	graph  *Graph

	// swaps says of the update found last whether it does a CAS on the present content,
	// and reads lists the other cells that it may load.
	swaps bool
	reads []place

	at place
	// dropsResult is set if nothing reads what the oldest copied frame returns.
	dropsResult bool
	// oldScratch is the length of scratch before the search. Nothing there holds x.
	oldScratch int
	loops      [mostLoads]loadState
	loopCount  int
	pieces     []piece
	trial      trial
	retry      trial
	// ending is the spelling of the state in which all intervals must end.
	ending, spelling []Value
	contexts         []loadContext
}

const (
	widestWindow = 5  // frames that are copied
	mostLoads    = 3  // states at the load that one loop may have
	mostPieces   = 6  // intervals
	mostEffects  = 64 // of loads and symbolic operations in one trial
	mostCalls    = 64 // between two of those
)

// trial is a copy of some frames, and where it stands.
type trial struct {
	frames
	pc, base int
}

type loadState struct {
	trial
	spelling []Value
}

// loadContext remembers how the loads at some place in the code have fared, so that
// plain ones cost little. It affects only which updates are found.
type loadContext struct {
	window   uint8 // the number of frames that was enough, or 0
	failures uint8
	skips    uint32
}

// find gives the class of the update that s is about to begin, or else loads.
func (u *updateFinder) find(s *strand, at place, content Value) class {
	g := u.graph
	if !g.isInteger(content) {
		return loads
	}
	context := u.context(s)
	if context.skips > 0 {
		context.skips--
		return loads
	}
	running, from, by := g.frames, g.pauseFrom, g.pauseBy
	u.at, u.oldScratch, g.symbolic = at, len(g.scratch), true
	c := loads
	if context.window != 0 {
		c = u.try(s, int(context.window), content)
	}
	for window := 1; c == loads && window <= min(widestWindow, len(s.calls)+1); window++ {
		c = u.try(s, window, content)
		if c != loads {
			context.window = uint8(window)
		}
	}
	g.frames, g.pauseFrom, g.pauseBy, g.symbolic, g.scratch = running, from, by, false, g.scratch[:u.oldScratch]
	if c == loads && context.window == 0 {
		context.failures = min(context.failures+1, 30)
		context.skips = 1 << context.failures >> 3
	}
	return c
}

func (u *updateFinder) context(s *strand) *loadContext {
	if u.contexts == nil {
		u.contexts = make([]loadContext, 1<<bits.Len(uint(4*len(u.graph.instrs))))
	}
	hash := uint64(s.pc)<<32 + uint64(u.graph.site(s.pc, s.stack[s.base:]))
	if len(s.calls) > 0 {
		hash += uint64(s.calls[len(s.calls)-1].pc) << 16
	}
	return &u.contexts[mix(hash)&uint64(len(u.contexts)-1)]
}

// try looks for an update within the newest frames of s.
func (u *updateFinder) try(s *strand, window int, content Value) class {
	g, below := u.graph, max(len(s.calls)+1-window, 0)
	u.dropsResult = s.caller == Unit && s.dropped
	if below > 0 {
		u.dropsResult = g.dropsValue(s, s.calls[below-1].pc, below-1)
	}
	u.reads, u.ending, u.loopCount = u.reads[:0], u.ending[:0], 1
	first := &u.loops[0]
	u.copy(&first.trial, &s.frames, below, s.pc, s.base)
	first.spelling, _ = u.spell(first.spelling, &first.trial)
	var found update
	for i := 0; i < u.loopCount; i++ {
		if !u.cover(&u.loops[i].trial) {
			return loads
		}
		if i == 0 {
			found, u.swaps = updateOf(u.pieces), u.pieceOf(content).swaps
		} else if updateOf(u.pieces) != found {
			return loads
		}
	}
	return found.class
}

func (u *updateFinder) pieceOf(content Value) *piece {
	x := content.small()
	if !content.isSmall() {
		x = unboundedX
		if u.graph.isNegative(content) {
			x = lowestX
		}
	}
	i := 0
	for u.pieces[i].last < x {
		i++
	}
	return &u.pieces[i]
}

// copy takes all but the oldest frames.
func (u *updateFinder) copy(to *trial, from *frames, oldest, pc, base int) {
	bottom := base
	if oldest < len(from.calls) {
		bottom = from.calls[oldest].base
	}
	to.calls = to.calls[:0]
	for _, waiting := range from.calls[oldest:] {
		to.calls = append(to.calls, call{waiting.pc, waiting.base - bottom})
	}
	words := from.stack[bottom : base+u.graph.code.Points[pc].Function.Registers]
	to.reserve(len(words))
	copy(to.stack, words)
	to.pc, to.base = pc, base-bottom
}

// give completes the instruction at which t stands.
func (u *updateFinder) give(t *trial, v Value) {
	t.stack[t.base+int(u.graph.instrs[t.pc].Dest)] = v
	t.pc++
}

// cover finds the pieces of the update that begins at a load, from low to high.
func (u *updateFinder) cover(load *trial) bool {
	u.pieces = u.pieces[:0]
	for first := int64(lowestX); len(u.pieces) < mostPieces; {
		u.pieces = append(u.pieces, piece{interval: interval{first, unboundedX}, leaves: linear{slope: 1}})
		p := &u.pieces[len(u.pieces)-1]
		if !u.followPiece(load, p) {
			return false
		}
		if p.last == unboundedX {
			return true
		}
		first = p.last + 1
	}
	return false
}

func (u *updateFinder) followPiece(load *trial, p *piece) bool {
	g, t := u.graph, &u.trial
	u.copy(t, &load.frames, 0, load.pc, load.base)
	u.give(t, unknownX)
	why := u.follow(t, &p.interval, false)
	if in := &g.instrs[t.pc]; why == atEffect && in.Op == bytecode.CAS && u.isOnCell(t) && g.operand(t.stack[t.base:], in.C) == unknownX {
		p.leaves, p.swaps = g.operand(t.stack[t.base:], in.D).linear()
		if !p.swaps || !u.retries(t, &p.interval) {
			return false
		}
		u.give(t, trueValue)
		why = u.follow(t, &p.interval, false)
	}
	return u.endsAlike(t, why)
}

// retries reports whether the failure of the CAS at t leads to a load of the cell
// with x dead. It adds the state there to those that must be covered.
func (u *updateFinder) retries(cas *trial, in *interval) bool {
	t := &u.retry
	u.copy(t, &cas.frames, 0, cas.pc, cas.base)
	u.give(t, falseValue)
	if u.follow(t, in, true) != atEffect || u.graph.instrs[t.pc].Op != bytecode.Load || !u.isOnCell(t) {
		return false
	}
	var holdsX bool
	u.spelling, holdsX = u.spell(u.spelling, t)
	if holdsX {
		return false
	}
	for i := range u.loopCount {
		if slices.Equal(u.loops[i].spelling, u.spelling) {
			return true
		}
	}
	if u.loopCount == mostLoads {
		return false
	}
	next := &u.loops[u.loopCount]
	u.loopCount++
	u.copy(&next.trial, &t.frames, 0, t.pc, t.base)
	next.spelling = append(next.spelling[:0], u.spelling...)
	return true
}

// endsAlike reports whether t has ended without x, and as the other intervals did.
func (u *updateFinder) endsAlike(t *trial, why exit) bool {
	var holdsX bool
	switch {
	case why == atEffect:
		u.spelling, holdsX = u.spell(u.spelling, t)
	case why != returned:
		return false
	case u.dropsResult:
		u.spelling = append(u.spelling[:0], Unit)
	default:
		u.spelling, holdsX = u.spellValue(append(u.spelling[:0], Unit), u.graph.result, 0)
	}
	if len(u.ending) == 0 {
		u.ending = append(u.ending, u.spelling...)
	}
	return !holdsX && slices.Equal(u.ending, u.spelling)
}

// follow runs t until it returns, or comes to an effect other than a load that it can
// pass: one of another cell, while it is retrying or x is live.
func (u *updateFinder) follow(t *trial, in *interval, retrying bool) (why exit) {
	g := u.graph
	g.frames = &t.frames
	for range mostEffects {
		g.pauseFrom, g.pauseBy = g.work+mostCalls, g.work+mostCalls
		why, t.pc, t.base = g.interpret(t.pc, t.base)
		instr, registers := &g.instrs[t.pc], t.stack[t.base:]
		switch {
		case why == noRule && instr.Op <= bytecode.Ge:
			result, ok := in.compute(instr.Op, g.operand(registers, instr.A), g.operand(registers, instr.B))
			if !ok {
				return noRule
			}
			u.give(t, result)
		case why == atInsertion:
			t.pc++
		case why == atEffect && instr.Op == bytecode.Load && !u.isOnCell(t) && (retrying || u.holdsX(t)):
			other, inRange := u.placeOf(t)
			if m := u.runner.machine; !inRange || m != nil && m.sparse.isRacing(g.cell(other)) {
				return noRule
			}
			u.reads = append(u.reads, other)
			u.give(t, u.runner.cells[g.cell(other)])
		default:
			return why
		}
	}
	return paused
}

func (u *updateFinder) placeOf(t *trial) (at place, inRange bool) {
	g := u.graph
	in, registers := &g.instrs[t.pc], t.stack[t.base:]
	array, index := g.operand(registers, in.A), g.operand(registers, in.B)
	if !g.inRange(array, index) {
		return at, false
	}
	return place{arrayID(g.object(array).note()), uint32(index.small())}, true
}

func (u *updateFinder) isOnCell(t *trial) bool {
	at, inRange := u.placeOf(t)
	return inRange && at == u.at
}

func (u *updateFinder) holdsX(t *trial) (holds bool) {
	u.spelling, holds = u.spell(u.spelling, t)
	return holds
}

// spell writes out the live registers of t, so that equal spellings mean equal states.
func (u *updateFinder) spell(words []Value, t *trial) (_ []Value, holdsX bool) {
	words = words[:0]
	for i := 0; i <= len(t.calls); i++ {
		pc, base := t.pc, t.base
		live := u.graph.liveBefore(pc)
		if i < len(t.calls) {
			pc, base = t.calls[i].pc, t.calls[i].base
			live = u.graph.code.Points[pc].Saved
		}
		words = append(words, smallInt(int64(pc)))
		for _, register := range live {
			var holds bool
			words, holds = u.spellValue(words, t.stack[base+int(register)], 0)
			holdsX = holdsX || holds
		}
	}
	return words, holdsX
}

// spellValue goes into the objects that the search has made. It takes one that is
// too large to spell for one that holds x.
func (u *updateFinder) spellValue(words []Value, v Value, depth int) (_ []Value, holdsX bool) {
	const deepest, longest = 8, 1 << 10
	if !v.isScratch() || v.offset() < u.oldScratch {
		return append(words, v), v.isSymbolic()
	}
	o := u.graph.object(v)
	words = append(words, tagSymbolic, Value(o.header())) // no value looks like the first
	if o.header().kind() == bigObject {
		return append(words, o.fields()...), false
	}
	for _, field := range o.fields() {
		if holdsX || depth == deepest || len(words) > longest {
			return words, true
		}
		words, holdsX = u.spellValue(words, field, depth+1)
	}
	return words, holdsX
}
