package cause

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

const (
	// fewestRounds is how often a task must come to one place, for that to be a loop.
	fewestRounds = 8
	mostSamples  = 48
	mostLoops    = 16 // that are looked at
	mostGrowing  = 3  // that are told
)

// loop describes the busiest place at which something grows, or else the busiest. It is
// nil if the stretch made no move.
func (r *record) loop() *answer.LongLoop {
	if len(r.moves) == 0 {
		return nil
	}
	var best *answer.LongLoop
	for _, rounds := range r.busiestPlaces() {
		if loop := r.loopOf(sample(rounds)); best == nil || worth(loop) > worth(best) {
			best = loop
		}
	}
	if best == nil {
		best = r.loopAt(r.moves[len(r.moves)-1])
	}
	best.Growing = append(best.Growing, r.growingCells()...)
	if r.swells(func(m move) int { return m.arrays }) {
		best.Growing = append(best.Growing, r.count(answer.GrowingArrays, r.moves[len(r.moves)-1].arrays))
	}
	if r.swells(func(m move) int { return m.tasks }) {
		best = r.loopAt(r.lastFork())
		best.Growing = []answer.Growth{r.count(answer.GrowingTasks, r.moves[len(r.moves)-1].tasks)}
	}
	best.Growing = best.Growing[:min(len(best.Growing), mostGrowing)]
	return best
}

// worth puts a loop of the user's own above one of the prelude, which surely ends.
func worth(loop *answer.LongLoop) int {
	switch {
	case len(loop.Growing) == 0:
		return 0
	case loop.Growing[0].Kind == answer.GrowingIndex:
		return 1
	}
	return 2
}

// busiestPlaces groups the moves by task and instruction.
func (r *record) busiestPlaces() (groups [][]move) {
	type place struct {
		task     vm.Task
		at, site *bytecode.Point
	}
	numbers := map[place]int{}
	for _, m := range r.moves {
		here := place{task: m.task}
		here.at, here.site = r.Graph.Standing(m.nodes[0])
		if _, known := numbers[here]; !known {
			numbers[here], groups = len(groups), append(groups, nil)
		}
		groups[numbers[here]] = append(groups[numbers[here]], m)
	}
	groups = slices.DeleteFunc(groups, func(group []move) bool { return len(group) < fewestRounds })
	slices.SortStableFunc(groups, func(a, b []move) int { return cmp.Compare(len(b), len(a)) })
	return groups[:min(len(groups), mostLoops)]
}

func (r *record) loopAt(m move) *answer.LongLoop {
	_, site := r.Graph.Standing(m.nodes[0])
	loop := &answer.LongLoop{Task: r.Graph.Names().Name(m.task), Function: site.Function.Name, Span: site.Expr.Span}
	if site.Function == r.Graph.Code().Main() {
		loop.Function = ""
	}
	return loop
}

func (r *record) lastFork() move {
	for _, m := range slices.Backward(r.moves) {
		if m.nodes[1] != 0 {
			return move{task: r.Graph.Names().Parent(m.task), nodes: [4]vm.NodeID{m.nodes[1]}}
		}
	}
	return r.moves[len(r.moves)-1]
}

// loopOf is given the same place in many rounds. The loop is the function of the
// innermost variable that grows.
func (r *record) loopOf(rounds []move) *answer.LongLoop {
	last := rounds[len(rounds)-1]
	loop := r.loopAt(last)
	var owner *bytecode.Function
	for _, history := range r.histories(rounds) {
		growth, grows := r.growthOf(history.values)
		if !grows || len(history.values) < len(rounds) || owner != nil && (owner != history.Function || owner.Prelude) {
			continue
		}
		growth.Kind, growth.Name = answer.GrowingVariable, history.Name
		owner, loop.Function, loop.Span = history.Function, history.Function.Name, history.Site
		if owner.Prelude {
			growth.Kind, growth.Name = answer.GrowingIndex, ""
		}
		loop.Growing = append(loop.Growing, growth)
	}
	depths := make([]*big.Int, len(rounds))
	for i, m := range rounds {
		depths[i] = big.NewInt(int64(r.Graph.Depth(m.nodes[0])))
	}
	if trend(depths) > 0 {
		loop.Growing = slices.Insert(loop.Growing, 0, r.count(answer.GrowingCalls, r.Graph.Depth(last.nodes[0])))
	}
	return loop
}

// history is the values of one variable, round by round.
type history struct {
	vm.Local
	values []vm.Value
}

// histories follows the parameters of loops, since only those last from one round to the next.
func (r *record) histories(rounds []move) (all []*history) {
	type variable struct {
		function *bytecode.Function
		name     string
	}
	byVariable := map[variable]*history{}
	for round, m := range rounds {
		for _, local := range r.locals(m) {
			key := variable{local.Function, local.Name}
			if byVariable[key] == nil {
				byVariable[key] = &history{Local: local}
				all = append(all, byVariable[key])
			}
			if h := byVariable[key]; len(h.values) == round {
				h.values = append(h.values, local.Value)
			}
		}
	}
	// A function that calls itself is more likely the loop than one that it calls.
	rank := func(h *history) int { return map[bool]int{true: 1}[h.Function.Source.Self == ""] }
	slices.SortStableFunc(all, func(a, b *history) int { return cmp.Compare(rank(a), rank(b)) })
	return all
}

// locals lists the user's parameters, and the index of the prelude's sequential loop.
func (r *record) locals(m move) (locals []vm.Local) {
	for _, node := range m.nodes {
		if node != 0 {
			locals = append(locals, r.Graph.Locals(node)...)
		}
	}
	return slices.DeleteFunc(locals, func(l vm.Local) bool {
		return !l.IsParameter || l.Function.Prelude && (l.Function.Name != "seqfor" || l.Name != "i")
	})
}

func (r *record) growingCells() (growing []answer.Growth) {
	for _, use := range r.inOrder {
		if growth, grows := r.growthOf(sample(use.written)); grows && len(growing) < mostGrowing {
			growth.Kind, growth.Name = answer.GrowingCell, use.name()
			growing = append(growing, growth)
		}
	}
	return growing
}

func (r *record) growthOf(values []vm.Value) (growth answer.Growth, grows bool) {
	if len(values) < fewestRounds {
		return growth, false
	}
	sizes := make([]*big.Int, len(values))
	for i, v := range values {
		sizes[i] = r.Graph.Size(v, r.heights)
	}
	direction := trend(sizes)
	return answer.Growth{Reached: r.Graph.Brief(values[len(values)-1], r.arrays.Name), Falls: direction < 0}, direction != 0
}

func (r *record) count(kind answer.GrowthKind, n int) answer.Growth {
	return answer.Growth{Kind: kind, Reached: strconv.Itoa(n)}
}

// swells reports whether a count has become large, and has risen in each quarter of the stretch.
func (r *record) swells(count func(move) int) bool {
	const large = 64
	at := func(quarter int) int { return count(r.moves[(len(r.moves)-1)*quarter/4]) }
	return at(4) >= large && at(0) < at(1) && at(1) < at(2) && at(2) < at(3) && at(3) < at(4)
}

// trend is 1 for sizes that never fall and are still rising in their second half, -1 for
// the converse, and otherwise 0.
func trend(sizes []*big.Int) int {
	first, middle, last := sizes[0], sizes[len(sizes)/2], sizes[len(sizes)-1]
	direction := last.Cmp(middle)
	for i := 1; i < len(sizes); i++ {
		if sizes[i].Cmp(sizes[i-1]) == -direction {
			return 0
		}
	}
	if middle.Cmp(first) != direction {
		return 0
	}
	return direction
}

// sample picks evenly spaced items, the first and the last among them.
func sample[T any](items []T) []T {
	if len(items) <= mostSamples {
		return items
	}
	picked := make([]T, mostSamples)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(mostSamples-1)]
	}
	return picked
}
