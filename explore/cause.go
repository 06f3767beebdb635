package explore

import (
	"time"

	"github.com/musketlang/musket/explore/internal/cause"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// graceToFindCause is the time past the end of the budget by which the trials must end.
const graceToFindCause = 450 * time.Millisecond

// likelyCause guesses why a limit was reached. It is nil for a stop that speaks for itself.
func likelyCause(b drive.Budget, program *syntax.Program, stop Stop, canEnd bool) *Cause {
	b = b.WithGrace(graceToFindCause)
	if stop == "" || stop == StoppedByCycle || stop == StoppedByFault || b.Expired() != "" {
		return nil
	}
	found, _, _ := drive.Guard(b, func() *Cause { return cause.Find(b, bytecode.CompileTelling(program), canEnd) })
	return found
}

func (c *checker) addCause() { c.report.Cause = c.report.likelyCause(c.budget, c.program) }

func (r *Report) likelyCause(b drive.Budget, program *syntax.Program) *Cause {
	return likelyCause(b, program, r.Stopped, r.Terminates == Yes || r.SingleRun == GotStuck)
}

// likelyCauseOfRun leaves out races, which do not make one run long.
func likelyCauseOfRun(b drive.Budget, program *syntax.Program, stop Stop) *Cause {
	found := likelyCause(b, program, stop, false)
	if found == nil || found.Loop == nil {
		return nil
	}
	return &Cause{Loop: found.Loop}
}
