package compare

import (
	"errors"
	"fmt"
	"slices"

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
		errs = append(errs, c.loop(h), c.replayedHang(h), differ("the hang being fair", h.Kind != explore.UnfairLoop, true),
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
	if h == nil {
		return errors.New("an endless run has no loop")
	}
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

// replayedHang follows the command that is printed for a hang, and tells its loop.
func (c comparison) replayedHang(h *explore.Hang) error {
	run, err := explore.Run(c.ctx, c.program, explore.RunOptions{Schedule: explore.Turns(h.Tasks), Loop: explore.Turns(h.Loop)})
	if err != nil {
		return err
	}
	if run.Hang == nil {
		return fmt.Errorf("the replay of the hang has the outcome %s, and no loop", run.Outcome)
	}
	account, err := explore.ExplainHang(c.ctx, c.program, h)
	if err != nil {
		return err
	}
	writes := slices.ContainsFunc(account.Tasks, func(t explore.LoopingTask) bool { return t.Activity == explore.Writes })
	return errors.Join(c.loop(run.Hang), differ("the kind of the replayed hang", run.Hang.Kind, h.Kind),
		differ("the hang having a task to tell of", len(account.Tasks) > 0, true), differ("a task writing in the loop", writes, h.Kind == explore.Livelock))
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
