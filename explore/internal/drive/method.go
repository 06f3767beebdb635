package drive

import (
	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/hashing"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

// Problem is one program that is being decided. Methods share it.
type Problem struct {
	Program *syntax.Program
	Code    *bytecode.Code
	Graph   *vm.Graph
	// KeepsGraph forbids a search to use a pooled graph in its place.
	KeepsGraph bool
	Found      *Findings
	Workers    int
	// Sidelines keep up with the search.
	Sidelines  []Sideline
	OnProgress func(answer.Progress)
	// OnStep is told of each step that the search has taken and settled.
	OnStep func(*Driver)
	// Prepare, if set, may change a search before its first step.
	Prepare func(*Search)
	// Straight is what the straight run has shown, for the methods after it.
	Straight StraightRun
	// Futures is set by a complete stateful search that met a stuck task or a cycle. It
	// then holds all that can happen on Graph.
	Futures *por.Futures
	// Races is set by a complete search of the races alone.
	Races *Races
	// WorkOnTwins is the work of a stateful search that has met tasks that are alike, or 0.
	WorkOnTwins int64

	telling *bytecode.Code
}

// TellingCode is the program compiled for runs that are told to a person.
func (p *Problem) TellingCode() *bytecode.Code {
	if p.telling == nil {
		p.telling = bytecode.CompileTelling(p.Program)
	}
	return p.telling
}

// Races is the cells on which the order of steps matters.
type Races struct {
	Cells *vm.RacingCells
	// Graph is empty, and has the names by which Cells knows the arrays.
	Graph *vm.Graph
	// Work is what the complete search of them took.
	Work int64
}

// NewDriver starts a sparse machine, on a graph of its own.
func (r *Races) NewDriver(b Budget) *Driver {
	d := NewDriver(b, r.Graph.Emptied(), vm.Collect)
	d.Machine.MakeSparse(r.Cells, d.MayGoOn)
	return d
}

// StraightRun is a run with the left side of each par before the right.
type StraightRun struct {
	vm.Survey
	// Outcome is "" unless the run ended, and Conflict nil unless it had a race.
	Outcome  answer.Outcome
	Conflict *answer.Conflict
	// CoversAll means that it came to the end of every task that does not loop.
	CoversAll bool
	// IsLarge means that it had too many tasks to give each one nodes.
	IsLarge bool
}

// NewProblem compiles a program. The cache may be nil.
func NewProblem(b Budget, program *syntax.Program, cache *bytecode.Cache, found *Findings) *Problem {
	code := cache.Compile(program)
	return &Problem{Program: program, Code: code, Graph: b.NewGraph(code), Found: found}
}

// Method is a way to decide. It adds each bad schedule and each result that it
// sees to the problem's findings, and says whether those are all.
type Method func(Budget, *Problem) Conclusion

// Conclusion is how far a method got.
type Conclusion struct {
	// Method is "" for the search of the chosen reduction.
	Method answer.Method
	// Complete means that no schedule is bad, or has a result, unless the findings say so.
	Complete bool
	// Stopped is the limit that it met, or "".
	Stopped answer.Stop
	// Lost means that it may have been following a task that never ends.
	Lost bool
	// Finite means that every schedule is finite and that each maximal one has ended:
	// main is a value or a task is stuck. The program then has no endless run.
	Finite bool
	// Loops is what a complete search has met of them.
	Loops Loops

	Explored        answer.Explored
	PeakBytes       int64
	CollisionChance float64
}

// Sideline is work that is done now and then beside a search.
type Sideline interface {
	// KeepUp is called at each poll of the search, and Finish at its end.
	KeepUp(*Search)
	Finish(*Search)
}

// Search takes the steps that all schedules share, and leaves the rest to reduce.
func (p *Problem) Search(b Budget, garbage vm.Garbage, reduce func(*Search)) Conclusion {
	s := NewSearch(NewDriver(b, p.Graph, garbage), p.Found)
	s.sidelines, s.OnProgress = p.Sidelines, p.OnProgress
	if p.OnStep != nil {
		s.OnStep = func() { p.OnStep(s.Driver) }
	}
	if p.Prepare != nil {
		p.Prepare(s)
	}
	s.runWithSidelines(reduce)
	c := Conclusion{
		Complete: s.Limit() == "", Stopped: s.Limit(), Lost: s.IsLost(), Loops: s.Loops,
		Explored: s.Explored, PeakBytes: s.PeakBytes, CollisionChance: hashing.CollisionChance(s.Explored.States),
	}
	if c.Stopped == ReachedGoal {
		c.Stopped = ""
	}
	return c
}

// After adds to c the effort of an earlier attempt.
func (c Conclusion) After(earlier Conclusion) Conclusion {
	c.Explored = c.Explored.Plus(earlier.Explored)
	c.PeakBytes = max(c.PeakBytes, earlier.PeakBytes)
	return c
}
