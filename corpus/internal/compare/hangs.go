package compare

import (
	"errors"
	"fmt"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

// hangs holds the four properties of endless runs to the reference, and replays the
// hang. Only what was not asked for may be unknown.
func (c comparison) hangs(report *explore.Report, options explore.Options) error {
	verdict := func(what syntax.Property, got explore.Verdict, holds, isDue bool) error {
		if got == explore.Unknown && !isDue {
			return nil
		}
		return differ(string(what), got, map[bool]explore.Verdict{true: explore.Yes, false: explore.No}[holds])
	}
	asked := options.Exhaustive || c.program.Claimed(syntax.LockFree)
	isDue := asked || report.Safe == explore.Yes
	errs := []error{
		verdict(syntax.DeadlockFree, report.DeadlockFree, c.facts.DeadlockFree, isDue),
		verdict(syntax.Live, report.Live, c.facts.Live, isDue),
		verdict(syntax.LockFree, report.LockFree, c.facts.LockFree, asked),
		verdict(syntax.SILive, report.SILive, c.facts.SILive(), isDue && report.Terminates != explore.Unknown),
		differ("having a hang", report.Hang != nil, report.Live == explore.No),
		differ("having a run that ends beside it", report.Ending != nil, report.SILive == explore.No),
	}
	if h := report.Hang; h != nil {
		errs = append(errs, c.loop(h), differ("the hang being fair", h.Kind != explore.UnfairLoop, true),
			differ("the hang being a deadlock", h.Kind == explore.Deadlock, report.DeadlockFree == explore.No))
	}
	if report.Ending != nil {
		end, _, err := reference.Replay(c.program, report.Ending.Tasks)
		_, finished := end.Result()
		errs = append(errs, err, differ("the run beside the hang being good", finished, true))
	}
	return errors.Join(errs...)
}

// loop replays an endless run, which must be of its kind.
func (c comparison) loop(h *explore.Hang) error {
	loop, err := reference.ReplayLoop(c.program, h.Tasks, h.Loop)
	if err != nil {
		return fmt.Errorf("%s %v %v: %w", h.Kind, h.Tasks, h.Loop, err)
	}
	kind := explore.Deadlock
	switch {
	case !loop.Fair:
		kind = explore.UnfairLoop
	case loop.Changes:
		kind = explore.Livelock
	}
	return differ("the kind of the loop", h.Kind, kind)
}

// claimedHangs asks about hangs by a claim, after a search that stops at its verdicts.
func (c comparison) claimedHangs() error {
	if c.facts.Safe {
		return nil // its search is complete anyway
	}
	c.program = c.program.WithClaims(syntax.Claim{Property: syntax.LockFree})
	return c.check(explore.Options{Minimize: explore.AsFound})
}

// hangLabels says how a program can go on forever.
func hangLabels(facts *reference.Facts) map[string]bool {
	return map[string]bool{
		"with a deadlock": !facts.DeadlockFree, "with only livelocks": facts.DeadlockFree && !facts.Live,
		"with only unfair endless runs": facts.Live && !facts.LockFree, "refuting silive": !facts.SILive(),
	}
}
