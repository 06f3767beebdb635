package hang

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/vm"
)

// OfRun gives the loop of a single run its kind, and leaves out the rounds within it
// that add no task. It is nil if the budget runs out.
func OfRun(b drive.Budget, nodes *vm.Graph, tasks, loop []string) *answer.Hang {
	h := &answer.Hang{Kind: answer.Deadlock, Tasks: tasks}
	var states []hashing.Fingerprint
	var ready []string
	visitStates(b, nodes, Unbounded, slices.Concat(tasks, loop), func(d *drive.Driver, steps int, next vm.Task) bool {
		if steps == len(tasks) {
			for t := d.Machine.Next(vm.NoTask); t != vm.NoTask; t = d.Machine.Next(t) {
				ready = append(ready, nodes.Names().Name(t))
			}
		}
		if steps >= len(tasks) {
			states = append(states, d.Fingerprint())
			if d.Machine.Changes(next) {
				h.Kind = answer.Livelock
			}
		}
		return true
	})
	if len(states) < len(loop) {
		return nil
	}
	if counts := countSteps(loop); slices.ContainsFunc(ready, func(task string) bool { return counts[task] == 0 }) {
		h.Kind = answer.UnfairLoop
	}
	h.Loop = loop
	if h.Kind != answer.UnfairLoop {
		h.Loop = withoutSpareRounds(loop, states)
	}
	return tighten(b, nodes, h)
}

func countSteps(steps []string) map[string]int {
	counts := map[string]int{}
	for _, task := range steps {
		counts[task]++
	}
	return counts
}

// withoutSpareRounds drops each short stretch that comes back to its own first state,
// if its tasks all step elsewhere too. states has the one before each step.
func withoutSpareRounds(loop []string, states []hashing.Fingerprint) (kept []string) {
	const longestRound = 64
	counts := countSteps(loop)
	for i := 0; i < len(loop); {
		round := loop[i:][:1+slices.Index(states[i+1:min(i+1+longestRound, len(loop))], states[i])]
		within := countSteps(round)
		if len(round) == 0 || slices.ContainsFunc(round, func(task string) bool { return within[task] == counts[task] }) {
			kept = append(kept, loop[i])
			i++
			continue
		}
		for _, task := range round {
			counts[task]--
		}
		i += len(round)
	}
	return kept
}
