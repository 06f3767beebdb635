package explore

import (
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// problem is one program that is being decided. Methods share it.
type problem struct {
	program *syntax.Program
	code    *bytecode.Code
	graph   *vm.Graph
	found   *findings
	workers int
	// sidelines keep up with the search.
	sidelines  []sideline
	onProgress func(Progress)
	// onStep is told of each step that the search has taken and settled.
	onStep func(*driver)
	// futures is set by a complete stateful search, and then holds all that can happen.
	futures *por.Futures
}

// newProblem compiles a program.
func newProblem(b budget, program *syntax.Program, found *findings) *problem {
	code := bytecode.Compile(program)
	return &problem{program: program, code: code, graph: b.newGraph(code), found: found}
}

// method is a way to decide. It adds each bad schedule and each result that it
// sees to the problem's findings, and says whether those are all.
type method func(budget, *problem) conclusion

// conclusion is how far a method got.
type conclusion struct {
	// complete means that no schedule is bad, or has a result, unless the findings say so.
	complete bool
	// stopped is the limit that it met, or "".
	stopped Stop
	// lost means that it may have been following a task that never ends.
	lost bool

	explored        Explored
	peakBytes       int64
	collisionChance float64
}

// sideline is work that is done now and then beside a search.
type sideline interface {
	// keepUp is called at each poll of the search, and finish at its end.
	keepUp(*search)
	finish(*search)
}

// search takes the steps that all schedules share, and leaves the rest to reduce.
func (p *problem) search(b budget, garbage vm.Garbage, reduce func(*search)) conclusion {
	s := newSearch(newDriver(b, p.graph, garbage), p.found)
	s.sidelines, s.onProgress = p.sidelines, p.onProgress
	if p.onStep != nil {
		s.onStep = func() { p.onStep(s.driver) }
	}
	s.runWithSidelines(reduce)
	c := conclusion{
		complete: s.limit() == "", stopped: s.limit(), lost: s.isLost(),
		explored: s.explored, peakBytes: s.peakBytes, collisionChance: hashing.CollisionChance(s.explored.States),
	}
	if c.stopped == reachedGoal {
		c.stopped = ""
	}
	return c
}
