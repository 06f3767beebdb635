package drive

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// Sprint is a vm.Runner within a budget.
type Sprint struct {
	*vm.Runner
	Stopped    answer.Stop
	PeakBytes  int64
	OnProgress func(answer.Progress)
	// GivesUp, if set, is asked at each poll.
	GivesUp func() bool

	budget   Budget
	polledAt int64
	meter    Meter
}

// NewSprint starts a program.
func NewSprint(b Budget, code *bytecode.Code) *Sprint {
	s := &Sprint{Runner: vm.NewRunner(code, b.MaxBytes, b.Tuned), budget: b}
	s.Runner.MayGoOn = s.MayGoOn
	return s
}

// MayGoOn reports whether the budget lasts.
func (s *Sprint) MayGoOn() bool {
	if work := s.Graph().Work() - s.polledAt; work >= s.budget.Tuned.WorkPerPoll && s.Stopped == "" {
		bytes := s.Graph().Bytes() + s.Bytes()
		s.polledAt, s.PeakBytes, s.Stopped = s.polledAt+work, max(s.PeakBytes, bytes), s.budget.Spend(work, bytes)
		if s.Stopped == "" {
			s.meter.Tick(s.OnProgress, answer.Explored{States: s.Steps(), Steps: s.Steps()}, bytes, nil)
		}
	}
	return s.Stopped == "" && (s.GivesUp == nil || !s.GivesUp())
}

// Witness is the schedule that the sprint has recorded, or nil if that is not known.
func (s *Sprint) Witness() *Witness {
	turns, known := s.Turns()
	if !known {
		return nil
	}
	return NewWitness(s, turns, s.ArrayName)
}
