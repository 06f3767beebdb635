package straight

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// Allows reports whether Execute may be able to follow the options.
func Allows(options answer.RunOptions) bool {
	return options.Policy != answer.Random && len(options.Schedule) == 0 && len(options.Loop) == 0
}

// Execute makes the run that options ask for, and is nil if it takes a machine to tell
// how that ends. The policy Fair is Left wherever the order is shown to make no difference.
func Execute(b drive.Budget, code *bytecode.Code, options answer.RunOptions) *answer.Execution {
	s := drive.NewSprint(b, code)
	s.OnProgress, s.GivesUp = options.OnProgress, s.HasRaced
	plan := vm.Plan{RightFirst: options.Policy == answer.Right, Watch: options.Policy == answer.Fair, Record: options.Record}
	if whole := s.Run(plan); plan.Watch && (!whole || s.HasRaced()) || !s.Finished() && s.Stuck() == vm.NoTask {
		return nil
	}
	steps, settled := s.Settle()
	w := s.Witness()
	if !settled || w == nil {
		return nil
	}
	schedule := w.Schedule()
	e := &answer.Execution{Outcome: answer.GotStuck, Stuck: schedule.Stuck, Steps: steps}
	if s.Finished() {
		e.Outcome, e.Value = answer.ReachedValue, s.Result().String()
	}
	if options.Record {
		e.Schedule = schedule.Tasks[:steps]
	}
	return e
}
