package hang

import (
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/semantics/vm"
)

// tighten ends the way in at its first state that is on the loop, and starts the loop
// there. It gives h itself if that takes more than a fixed amount of work.
func tighten(b drive.Budget, nodes *vm.Graph, h *answer.Hang) *answer.Hang {
	onLoop := map[hashing.Fingerprint]int{} // the steps of the loop before each is first met
	visitStates(b, nodes, b.Tuned.ShortHang, slices.Concat(h.Tasks, h.Loop), func(d *drive.Driver, steps int, _ vm.Task) bool {
		if _, met := onLoop[d.Fingerprint()]; !met && steps >= len(h.Tasks) {
			onLoop[d.Fingerprint()] = steps - len(h.Tasks)
		}
		return true
	})
	tight := h
	visitStates(b, nodes, b.Tuned.ShortHang, h.Tasks, func(d *drive.Driver, steps int, _ vm.Task) bool {
		at, met := onLoop[d.Fingerprint()]
		if met {
			tight = &answer.Hang{Kind: h.Kind, Tasks: h.Tasks[:steps:steps], Loop: slices.Concat(h.Loop[at:], h.Loop[:at])}
		}
		return !met
	})
	return tight
}

// visitStates shows the state before each step of a schedule, for as long as visit asks.
func visitStates(b drive.Budget, nodes *vm.Graph, work int64, tasks []string, visit func(d *drive.Driver, steps int, next vm.Task) bool) {
	d := drive.NewDriver(b, nodes, vm.Collect)
	d.Forgetful = true
	d.Allow(work)
	for steps, t := range d.Numbers(tasks) {
		if !d.Settle() || !d.MayGoOn() || !d.Machine.Kind(t).IsStep() || !visit(d, steps, t) {
			return
		}
		d.Machine.Forget()
		d.Machine.Step(t)
	}
}
