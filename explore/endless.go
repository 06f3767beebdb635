package explore

import (
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/hang"
	"github.com/musketlang/musket/explore/internal/single"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// loopOfRun is the way in and the loop of a run that diverged after so many steps, or nil.
func loopOfRun(b drive.Budget, program *syntax.Program, options RunOptions, steps int64) *Hang {
	const longestRecorded = 1 << 22
	if steps > longestRecorded {
		return nil
	}
	h, _, _ := drive.Guard(b, func() *Hang {
		graph := b.NewGraph(bytecode.Compile(program))
		tasks, loop, ok := single.Lasso(b, graph, options)
		if !ok {
			return nil
		}
		return hang.OfRun(b, graph, tasks, loop)
	})
	return h
}
