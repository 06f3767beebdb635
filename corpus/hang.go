package corpus

import (
	"context"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/syntax"
)

// Hangs is what a record says of endless runs. A record from before these were
// decided has each verdict unknown.
type Hangs struct {
	DeadlockFree explore.Verdict `json:"deadlock_free"`
	Live         explore.Verdict `json:"live"`
	LockFree     explore.Verdict `json:"lock_free"`
	SILive       explore.Verdict `json:"silive"`
	HangsStopped explore.Stop    `json:"hangs_stopped,omitempty"`
	Hang         *Hang           `json:"hang,omitempty"`
	Ending       *Schedule       `json:"ending_schedule,omitempty"`
}

// Hang is an explore.Hang, as JSON.
type Hang struct {
	Kind  explore.HangKind `json:"kind"`
	Tasks []string         `json:"tasks"`
	Loop  []string         `json:"loop"`
	// Looping tells of up to maxLoopingTasks, for reports that are made without the program.
	Looping []LoopingTask `json:"looping,omitempty"`
}

const maxLoopingTasks = 100

// LoopingTask is an explore.LoopingTask, as JSON.
type LoopingTask struct {
	Task     string           `json:"task"`
	Round    string           `json:"round,omitempty"`
	Activity explore.Activity `json:"activity"`
	Place
	Caller *Place              `json:"caller,omitempty"`
	Sees   []explore.CellValue `json:"sees,omitempty"`
}

func newHangs(ctx context.Context, program *syntax.Program, report *explore.Report) Hangs {
	hangs := Hangs{
		DeadlockFree: report.DeadlockFree, Live: report.Live, LockFree: report.LockFree, SILive: report.SILive,
		HangsStopped: report.HangsStopped, Hang: NewHang(ctx, program, report.Hang), Ending: NewSchedule(report.Ending),
	}
	hangs.fillUnknown()
	return hangs
}

func (h *Hangs) verdicts() []*explore.Verdict {
	return []*explore.Verdict{&h.DeadlockFree, &h.Live, &h.LockFree, &h.SILive}
}

func (h *Hangs) fillUnknown() {
	for _, verdict := range h.verdicts() {
		if *verdict == "" {
			*verdict = explore.Unknown
		}
	}
}

// isWhole reports whether what was read has all that reports rely on.
func (h *Hangs) isWhole(c Coverage) bool {
	for _, verdict := range h.verdicts() {
		if verdict.Not().Not() != *verdict {
			return false
		}
	}
	isElsewhere := h.Hang == nil && c.HasSeveralChoices() // the hang is another choice's
	return ((h.Hang != nil) == (h.Live == explore.No) || isElsewhere) && (h.Hang == nil || h.Hang.Kind == explore.Deadlock || h.Hang.Kind == explore.Livelock)
}

// HangKind is the worse kind of hang, where Live is No.
func (h *Hangs) HangKind() explore.HangKind {
	if h.DeadlockFree == explore.No {
		return explore.Deadlock
	}
	return explore.Livelock
}

// HidesHang reports whether the single run reached a value although another hangs.
func (a *Answer) HidesHang() bool {
	return a.SingleRun.Outcome == explore.ReachedValue && a.Hang != nil
}

// NewHang converts an endless run of a program. It is nil for nil.
func NewHang(ctx context.Context, program *syntax.Program, hang *explore.Hang) *Hang {
	if hang == nil {
		return nil
	}
	converted := &Hang{Kind: hang.Kind, Tasks: append([]string{}, hang.Tasks...), Loop: append([]string{}, hang.Loop...)}
	account, err := converted.Explain(ctx, program)
	if err != nil {
		return converted
	}
	for _, task := range account.Tasks[:min(len(account.Tasks), maxLoopingTasks)] {
		told := LoopingTask{Task: task.Task, Round: task.Round, Activity: task.Activity, Place: newPlace(program, task.Span), Sees: task.Sees}
		if task.Caller.Source != nil {
			told.Caller = new(newPlace(program, task.Caller))
		}
		converted.Looping = append(converted.Looping, told)
	}
	return converted
}

// Explain is explore.ExplainHang, with a moment's grace after ctx ends.
func (h *Hang) Explain(ctx context.Context, program *syntax.Program) (*explore.HangAccount, error) {
	return guard.Await(ctx, func(ctx context.Context) (*explore.HangAccount, error) {
		return explore.ExplainHang(ctx, program, &explore.Hang{Kind: h.Kind, Tasks: h.Tasks, Loop: h.Loop})
	})
}
