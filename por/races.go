package por

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/musketlang/musket/semantics/storage"
)

// Role says why an execution takes a step.
type Role uint8

// The roles.
const (
	Free    Role = iota // the scheduler chose it, so a race may displace it
	Enables             // a Head depends on it
	Head                // it was moved before a Free step that it races with
)

// Choice is one step of an execution.
type Choice struct {
	Task Task
	Role Role
	// Guards counts the reads just before a Free write that were moved before it.
	Guards int32
}

// Races holds the ways to go on from one complete execution to others. Between
// them, the executions that are reached this way hold each trace exactly once.
//
// A race displaces one Free step by steps that conflict with it: one write, or
// any nonempty set of reads, with all that they depend on. It belongs to this
// execution only if that takes along every Head after the displaced step.
type Races struct {
	// MayGoOn, if set, is told of the work as it is done. Once it has said no, Find
	// and Next return early, and what they give is not complete.
	MayGoOn    func(work int64) bool
	gaveUp     bool
	unreported int

	choices []Choice // by event number; joins have no Task
	heads   []int32
	races   []race
	movers  []mover
	sets    []*bitset.BitSet
	used    int // of sets
	next    int // of races
	union   bitset.BitSet
}

type race struct {
	displaced int32
	movers    int32 // the first of a list
	reads     bool
	started   bool
}

// mover is a step that can go before a displaced one.
type mover struct {
	event  int32
	next   int32 // -1 at the end of the list
	chosen bool
	past   *bitset.BitSet
}

// Find collects the races of a complete execution, whose steps are choices.
// writesBefore reports whether one event would write if it ran just before another.
func (r *Races) Find(h *History, choices []Choice, writesBefore func(later, earlier int32) bool) {
	r.choices, r.heads = append(r.choices[:0], Choice{}), r.heads[:0]
	r.races, r.movers, r.used, r.next = r.races[:0], r.movers[:0], 0, 0
	r.gaveUp = false
	r.spend(h.Len())
	for number := 1; number <= h.Len(); number++ {
		var choice Choice
		if h.events[number].Task != 0 {
			choice, choices = choices[0], choices[1:]
		}
		r.choices = append(r.choices, choice)
		if choice.Role == Head {
			r.heads = append(r.heads, int32(number))
		}
	}
	first := int32(1)
	if len(r.heads) > 0 {
		first = r.heads[len(r.heads)-1]
	}
	for number := first; int(number) <= h.Len() && !r.gaveUp; number++ {
		e := &h.events[number]
		if e.Writes && e.previous > max(e.lastWrite, e.floor) {
			r.displaceReads(h, number)
		}
		if e.lastWrite > e.floor && r.choices[number].Role == Free {
			r.displaceWrites(h, number, writesBefore)
		}
	}
	// An earlier step cannot take the last Head along, but it can join reads that do.
	for number := first - 1; number > 0 && len(r.races) > 0 && !r.gaveUp; number-- {
		if e := &h.events[number]; e.lastWrite > e.floor && r.choices[number].Role == Free && r.hasRaceOfReads(h, number) {
			r.displaceWrites(h, number, writesBefore)
		}
	}
}

// spend counts a pass over so many elements.
func (r *Races) spend(elements int) {
	r.unreported += elements + 1
	if r.unreported >= 1<<12 && r.MayGoOn != nil {
		r.gaveUp = r.gaveUp || !r.MayGoOn(int64(r.unreported/16))
		r.unreported = 0
	}
}

func (r *Races) hasRaceOfReads(h *History, step int32) bool {
	r.spend(len(r.races))
	return slices.ContainsFunc(r.races, func(other race) bool {
		return other.reads && other.displaced < step && h.events[other.displaced].Cell == h.events[step].Cell
	})
}

func (r *Races) newSet() *bitset.BitSet {
	if r.used == len(r.sets) {
		r.sets = append(r.sets, new(bitset.BitSet))
	}
	r.used++
	return r.emptied(r.sets[r.used-1])
}

// emptied clears a set and gives it room for every event.
func (r *Races) emptied(set *bitset.BitSet) *bitset.BitSet {
	r.spend(len(r.choices) / 64)
	return set.Set(uint(len(r.choices))).ClearAll()
}

// displaceReads finds the reads that a write directly follows.
func (r *Races) displaceReads(h *History, write int32) {
	e := &h.events[write]
	past, lowest := r.newSet(), write
	add := func(number int32) { past.Set(uint(number)) }
	add(e.follows[0])
	for read := e.previous; read > max(e.lastWrite, e.floor); read = h.events[read].previous {
		h.Predecessors(int(read), add)
		lowest = read
	}
	h.closePast(past, write, lowest)
	r.spend(int(write - lowest))
	found := len(r.races)
	for read := e.previous; read >= lowest; read = h.events[read].previous {
		if !past.Test(uint(read)) && r.choices[read].Role == Free {
			r.addMover(r.newRace(read, false), write, past)
		}
		add(read)
	}
	if len(r.races) == found {
		r.used--
	}
}

// displaceWrites finds the writes that a step does not depend on for being ready.
func (r *Races) displaceWrites(h *History, step int32, writesBefore func(later, earlier int32) bool) {
	e := &h.events[step]
	past, closedTo := r.newSet().Set(uint(e.follows[0])), e.follows[0]
	found := len(r.movers)
	for write := e.lastWrite; write > e.floor && !r.gaveUp; write = h.events[write].lastWrite {
		guards := r.guards(write)
		lowest := write
		if len(guards) > 0 {
			lowest = guards[0]
		}
		h.closePast(past, closedTo, lowest)
		r.spend(int(max(closedTo-lowest, 0)) + len(guards))
		closedTo = min(closedTo, lowest)
		if past.Test(uint(write)) {
			break
		}
		switch {
		case r.choices[write].Role != Free:
		case writesBefore(step, write):
			if r.takesHeads(past, write, 0) {
				r.addMover(r.newRace(write, false), step, past)
			}
		// A read that follows no guard could have been moved along with them.
		case len(guards) == 0 || slices.ContainsFunc(guards, func(guard int32) bool { return past.Test(uint(guard)) }):
			r.addMover(r.raceOfReads(write), step, past)
		}
	}
	if len(r.movers) == found {
		r.used--
	}
}

// guards lists the reads that were last moved before a write.
func (r *Races) guards(write int32) []int32 {
	count := int(r.choices[write].Guards)
	if count == 0 {
		return nil
	}
	end, _ := slices.BinarySearch(r.heads, write)
	return r.heads[end-count : end]
}

// takesHeads reports whether every Head after an event is in a set, or is mover.
func (r *Races) takesHeads(set *bitset.BitSet, displaced, mover int32) bool {
	r.spend(len(r.heads))
	for i := len(r.heads) - 1; i >= 0 && r.heads[i] > displaced; i-- {
		if r.heads[i] != mover && !set.Test(uint(r.heads[i])) {
			return false
		}
	}
	return true
}

func (r *Races) newRace(displaced int32, reads bool) *race {
	r.races = append(r.races, race{displaced: displaced, movers: -1, reads: reads})
	return &r.races[len(r.races)-1]
}

func (r *Races) raceOfReads(write int32) *race {
	r.spend(len(r.races))
	for i := len(r.races) - 1; i >= 0; i-- {
		if r.races[i].reads && r.races[i].displaced == write {
			return &r.races[i]
		}
	}
	return r.newRace(write, true)
}

func (r *Races) addMover(to *race, event int32, past *bitset.BitSet) {
	r.movers = append(r.movers, mover{event, to.movers, true, past})
	to.movers = int32(len(r.movers) - 1)
}

// Bytes is the memory that r holds.
func (r *Races) Bytes() int64 {
	return storage.Bytes(r.choices) + storage.Bytes(r.races) + storage.Bytes(r.movers) + int64(len(r.sets))*(48+int64(len(r.choices))/8)
}
