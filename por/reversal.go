package por

import (
	"math"
	"math/rand/v2"
)

// Next appends to buffer the start of the next execution to explore. It returns
// nil when there is none.
func (r *Races) Next(buffer []Choice) []Choice {
	for ; r.next < len(r.races) && !r.gaveUp; r.next++ {
		current := &r.races[r.next]
		if !current.started {
			current.started = true
			if r.gather(current) {
				return r.reversal(current, buffer)
			}
		} else if current.reads && r.nextSubset(current, current.movers) {
			return r.reversal(current, buffer)
		}
	}
	return nil
}

// gather sets union to what the chosen movers depend on, and reports whether
// they make a race of this execution.
func (r *Races) gather(current *race) bool {
	r.emptied(&r.union)
	var last int32
	for at := current.movers; at >= 0 && !r.gaveUp; at = r.movers[at].next {
		r.spend(len(r.choices) / 64)
		if m := &r.movers[at]; m.chosen {
			r.union.InPlaceUnion(m.past)
			last = m.event
		}
	}
	return last != 0 && !r.gaveUp && r.takesHeads(&r.union, current.displaced, last)
}

// nextSubset counts down through the sets of movers from at on, as a binary
// number. A superset of a valid set is valid, so no invalid stretch is entered.
// When it is through, it leaves those movers all chosen.
func (r *Races) nextSubset(current *race, at int32) bool {
	if at < 0 {
		return false
	}
	m := &r.movers[at]
	if r.nextSubset(current, m.next) {
		return true
	}
	if m.chosen {
		m.chosen = false
		if r.gather(current) {
			return true
		}
	}
	m.chosen = true
	return false
}

// reversal spells out the race that was gathered last.
func (r *Races) reversal(current *race, start []Choice) []Choice {
	for _, choice := range r.choices[:current.displaced] {
		if choice.Task != 0 {
			start = append(start, choice)
		}
	}
	for number, more := r.union.NextSet(uint(current.displaced) + 1); more; number, more = r.union.NextSet(number + 1) {
		if task := r.choices[number].Task; task != 0 {
			start = append(start, Choice{Task: task, Role: Enables})
		}
	}
	var heads int32
	for at := current.movers; at >= 0; at = r.movers[at].next {
		if m := &r.movers[at]; m.chosen {
			start = append(start, Choice{Task: r.choices[m.event].Task, Role: Head})
			heads++
		}
	}
	if current.reads {
		start = append(start, Choice{Task: r.choices[current.displaced].Task, Guards: heads})
	}
	return start
}

// Done counts the races that Next is through with, and all of them.
func (r *Races) Done() (done, of int) { return r.next, len(r.races) }

// Sample draws one of the reversals, for Knuth's estimator: each comes with
// probability 1/weight. It may draw none, and then returns nil.
func (r *Races) Sample(random *rand.Rand, buffer []Choice) (start []Choice, weight float64) {
	var drawn *race
	for i := range r.races {
		current := &r.races[i]
		if !r.gather(current) {
			continue
		}
		subsets := 0.0
		for at := current.movers; at >= 0; at = r.movers[at].next {
			subsets = math.Min(2*subsets+1, math.MaxFloat64/1e6)
		}
		if weight += subsets; random.Float64()*weight < subsets {
			drawn = current
		}
	}
	if drawn == nil {
		return nil, 0
	}
	for some := false; !some; {
		for at := drawn.movers; at >= 0; at = r.movers[at].next {
			r.movers[at].chosen = random.IntN(2) == 0
			some = some || r.movers[at].chosen
		}
	}
	if !r.gather(drawn) {
		return nil, 0
	}
	return r.reversal(drawn, buffer), weight
}
