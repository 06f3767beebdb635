package hang

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/vm"
)

// Tighten ends the way in at its first state that is on the loop, and starts the loop
// there. It gives h itself if the budget runs out.
func Tighten(b drive.Budget, nodes *vm.Graph, h *answer.Hang) *answer.Hang {
	var onLoop hashing.Stack
	visitStates(b, nodes, slices.Concat(h.Tasks, h.Loop), func(steps int, state hashing.Fingerprint) bool {
		if steps >= len(h.Tasks) {
			onLoop.Push(state)
		}
		return true
	})
	tight := h
	visitStates(b, nodes, h.Tasks, func(steps int, state hashing.Fingerprint) bool {
		at := onLoop.Position(state)
		if at >= 0 {
			tight = &answer.Hang{Kind: h.Kind, Tasks: h.Tasks[:steps:steps], Loop: slices.Concat(h.Loop[at:], h.Loop[:at])}
		}
		return at < 0
	})
	return tight
}

// visitStates shows the state before each step of a schedule, for as long as visit asks.
func visitStates(b drive.Budget, nodes *vm.Graph, tasks []string, visit func(steps int, state hashing.Fingerprint) bool) {
	d := drive.NewDriver(b, nodes, vm.Collect)
	d.Forgetful = true
	for steps, t := range d.Numbers(tasks) {
		if !d.Settle() || !d.MayGoOn() || !d.Machine.Kind(t).IsStep() || !visit(steps, d.Fingerprint()) {
			return
		}
		d.Machine.Forget()
		d.Machine.Step(t)
	}
}
