package drive

import (
	"iter"

	"github.com/musketlang/musket/explore/internal/answer"
)

// StoppedByOther is the stop of a job whose answer is no longer needed.
const StoppedByOther answer.Stop = "another method"

// ShortcutShare is how much more work a shortcut gets than the method it may save.
const ShortcutShare = 16

// bytesPerWork lets memory count as work, since a new node costs many times a step.
const bytesPerWork = 16

// Alongside runs a shortcut that may never end beside a method that is sure, in
// turns on one core. After a head start, the shortcut gets a fixed multiple of the
// other's work, so it can waste only in proportion to what it might have saved.
// Turns are counted in work, so they fall the same way on every run.
//
// Each reports whether it has the answer, and the first that has ends the other.
// The shortcut leaves the other a quarter of the time.
func Alongside(b Budget, shortcut, sure func(Budget) bool) (byShortcut bool) {
	var sureWork, sureBytes, shortcutWork int64
	var started, ended, answered bool
	resume, abandon := iter.Pull(func(pause func(struct{}) bool) {
		paced := b
		paced.turns = func(work, bytes int64) answer.Stop {
			sureWork, sureBytes = sureWork+work, bytes
			if !pause(struct{}{}) {
				return StoppedByOther
			}
			return ""
		}
		answered = sure(paced)
		ended = true
	})
	defer abandon()
	allowance := func() int64 { return b.Tuned.HeadStart + ShortcutShare*(sureWork+sureBytes/bytesPerWork) }
	leading := b.AllBut(4)
	leading.turns = func(work, _ int64) answer.Stop {
		shortcutWork += work
		for !ended && shortcutWork > allowance() {
			started = true
			resume()
		}
		if answered || ended && shortcutWork > allowance() {
			return StoppedByOther
		}
		return ""
	}
	if shortcut(leading) && !answered {
		return true
	}
	if !started {
		sure(b)
	}
	for started && !ended {
		resume()
	}
	return false
}

// QuickOrSure is Alongside for a job that is nearly always small. The sure method
// first gets a head start alone, so that it gives the answer wherever that is cheap.
func QuickOrSure(b Budget, shortcut, sure func(Budget) bool) (byShortcut bool) {
	brief, spent := b, int64(0)
	brief.turns = func(work, _ int64) answer.Stop {
		spent += work
		if spent > b.Tuned.HeadStart {
			return StoppedByWork
		}
		return ""
	}
	return !sure(brief) && b.Expired() == "" && Alongside(b, shortcut, sure)
}

// Yield counts extra work against the driver's share, if it is taking turns.
func (d *Driver) Yield(work int64) {
	if d.turns != nil && d.Stopped == "" {
		d.Stopped = d.turns(work, d.Bytes())
	}
}
