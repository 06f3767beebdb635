package explore

import (
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// A run is long enough to be worth a look for races from so many steps. The look
// is bounded, since an endless task would keep the search from its siblings.
const (
	longRun        = 1000
	workOnRaceFree = 1 << 26
)

// decideRaceFree settles a large program by one straight run, if that has no race
// and so stands for the only trace. It returns nil otherwise.
func (c *checker) decideRaceFree() *Report {
	b, peak := c.budget.share(4), int64(0)
	result, steps, ok := vm.Straight{MaxBytes: b.maxBytes, RaceFree: true, MayGoOn: func(bytes, work int64) bool {
		peak = max(peak, bytes)
		return work < workOnRaceFree && b.exceeded(bytes) == ""
	}}.Run(c.program)
	if !ok {
		return nil
	}
	return &Report{
		Safe: Yes, Terminates: Yes, SISafe: Yes, Deterministic: Yes, Complete: true, SingleRun: ReachedValue,
		Results: []syntax.ResultKey{result.Key()}, Value: result.String(),
		Explored: Explored{Executions: 1, States: steps + 1, Steps: steps}, PeakBytes: peak,
	}
}
