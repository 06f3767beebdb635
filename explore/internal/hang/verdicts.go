package hang

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
)

// Verdicts is what is known of a program's endless runs.
type Verdicts struct {
	DeadlockFree, Live, LockFree answer.Verdict
	// Hang is there when Live is No. It is a deadlock when DeadlockFree is No.
	Hang *answer.Hang
	// Stopped is the limit that the last search met, or "".
	Stopped answer.Stop
}

// Undecided knows nothing.
func Undecided() Verdicts {
	return Verdicts{DeadlockFree: answer.Unknown, Live: answer.Unknown, LockFree: answer.Unknown}
}

// Settled reports whether all that is wanted is known.
func (v *Verdicts) Settled(wantsLockFree bool) bool {
	return v.DeadlockFree != answer.Unknown && v.Live != answer.Unknown && (!wantsLockFree || v.LockFree != answer.Unknown)
}

func (v *Verdicts) refute(h *answer.Hang) {
	v.Live, v.LockFree, v.Hang = answer.No, answer.No, h
	if h.Kind == answer.Deadlock {
		v.DeadlockFree = answer.No
	}
}

// Infer adds what follows from a safety search with no more work.
func (v *Verdicts) Infer(c drive.Conclusion, seen drive.Seen) {
	switch {
	case seen.DeadEnd != nil:
		v.refute(seen.DeadEnd.Deadlock())
	case !c.Complete:
	case c.Finite || c.Loops == drive.NoLoops:
		v.DeadlockFree, v.Live, v.LockFree = answer.Yes, answer.Yes, answer.Yes
	case c.Loops == drive.PerhapsWaits || c.Loops == drive.OnlyWaits:
		v.DeadlockFree, v.Live = answer.Yes, answer.Yes
	}
	// Where a task can get stuck, the loop may have come after the run's end.
	if c.Complete && c.Loops >= drive.OnlyWaits && seen.Bad == nil {
		v.LockFree = answer.No
	}
}
