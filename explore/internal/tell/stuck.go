package tell

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// StuckAfter replays a bad schedule on telling code, and describes the task that it is
// known to leave stuck. It is nil if the budget runs out, or another task is stuck first.
func StuckAfter(b drive.Budget, code *bytecode.Code, tasks []string, stuck string) *answer.Stuck {
	tell := func(s stage) *answer.Stuck {
		arrays := NameArrays(s)
		t := vm.NoTask
		for i, name := range tasks {
			if i == 0 || name != tasks[i-1] {
				t = s.Graph().Names().Task(name)
			}
			if !s.Await(t) || !s.MayGoOn() {
				return nil
			}
			arrays.Touched(s.Upcoming(t))
			s.Step(t)
		}
		s.SettleUntilStuck()
		if s.Stuck() == vm.NoTask || s.Graph().Names().Name(s.Stuck()) != stuck {
			return nil
		}
		return drive.DescribeStuck(s, arrays.Name)
	}
	if told := tell(runnerStage{drive.NewSprint(b, code)}); told != nil {
		return told
	}
	return tell(onMachine(b, b.NewGraph(code)))
}
