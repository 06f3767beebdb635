package least

import (
	"cmp"
	"slices"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// AsFound says why a bad schedule of a large program is not known to be least. It gives
// "" if the schedule is one step longer than main's first steps, after which no task is
// stuck. That needs no nodes, so it works for a million tasks.
func AsFound(b drive.Budget, code *bytecode.Code, bad []string) answer.Stop {
	opening := bad[:len(bad)-1]
	if slices.ContainsFunc(opening, func(task string) bool { return task != "main" }) {
		return answer.StoppedBySize
	}
	s := drive.NewSprint(b, code)
	s.Run(vm.Plan{OnlyMain: true})
	if s.CoversAll() && s.Steps() == int64(len(opening)) {
		return ""
	}
	return cmp.Or(s.Stopped, answer.StoppedBySize)
}
