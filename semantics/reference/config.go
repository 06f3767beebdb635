package reference

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/musketlang/musket/semantics/syntax"
)

// ErrTooLarge means that a program is beyond what the reference can follow.
var ErrTooLarge = errors.New("too large for the reference semantics")

// Bounds on the reductions between two steps, and on the terms and arrays that they make.
const (
	maxSilentSteps = 200_000
	maxTermSize    = 1 << 14
	maxArrayLength = 1 << 20
)

// spinning stands for a task that loops silently forever: a term with no rule
// that, unlike any other, is not stuck.
var spinning = &syntax.Expr{Kind: syntax.Var, Name: "(spinning)"}

// Config is a configuration in which no silent reduction is left to do.
type Config struct {
	term  *syntax.Expr
	store store
}

// Start is the configuration of a program before its first step.
func Start(program *syntax.Program) (Config, error) {
	s := settler{}
	term := s.settle(program.Term())
	return Config{term, s.store}, s.err
}

// settler applies the silent rules of Figure 5.
type settler struct {
	store store
	steps int
	err   error
}

// settle reduces a task, and those it forks, until each is a value, is stuck,
// is about to take a step, or is seen to come back to an earlier term.
func (s *settler) settle(task *syntax.Expr) *syntax.Expr {
	var earlier string
	for count := 1; !task.IsValue(); count++ {
		if s.steps++; s.steps > maxSilentSteps {
			s.err = ErrTooLarge
			return spinning
		}
		next, moved := s.silentStep(task)
		if !moved {
			return next
		}
		task = next
		if count < 64 {
			continue
		}
		// Silent rules read no cell, so the term alone decides what follows.
		switch key := termKey(task, s.store, false); {
		case len(key) > maxTermSize:
			s.steps = maxSilentSteps
		case key == earlier:
			return spinning
		case count&(count-1) == 0:
			earlier = key
		}
	}
	return task
}

func (s *settler) silentStep(e *syntax.Expr) (next *syntax.Expr, moved bool) {
	if i := hole(e); i >= 0 { // StepCtx
		next, moved = s.silentStep(e.Args[i])
		return e.With(i, next), moved
	}
	if e.Kind == syntax.RunPar { // StepParL, StepParR
		e = e.With(0, s.settle(e.Args[0])).With(1, s.settle(e.Args[1]))
		if !e.Args[0].IsValue() || !e.Args[1].IsValue() {
			return e, false
		}
	}
	if _, isStep := s.store.cellOf(e); isStep {
		return e, false
	}
	if e.Kind == syntax.Alloc && e.Args[0].Kind == syntax.Int && e.Args[0].Int.Cmp(big.NewInt(maxArrayLength)) > 0 {
		s.err = ErrTooLarge
		return spinning, true
	}
	next, s.store = headStep(e, s.store) // StepHead
	if next == nil {
		return e, false
	}
	return next, true
}

// eachTask visits the redex of each task that is neither finished nor waiting.
func eachTask(e *syntax.Expr, path string, visit func(task string, redex *syntax.Expr)) {
	if e.IsValue() {
		return
	}
	switch e = redexOf(e); {
	case e.Kind == syntax.RunPar:
		eachTask(e.Args[0], path+"L", visit)
		eachTask(e.Args[1], path+"R", visit)
	case path == "":
		visit("main", e)
	default:
		visit(path, e)
	}
}

// access is what a step does to its cell.
type access struct {
	task   string
	cell   cell
	writes bool
	// changes is set for a write of a value that is not equal to the one in the cell.
	changes bool
}

func (a access) dependsOn(b access) bool {
	return a.task == b.task || a.cell == b.cell && (a.writes || b.writes)
}

// ready lists the steps that can be taken, from left to right.
func (c Config) ready() []access {
	var steps []access
	eachTask(c.term, "", func(task string, redex *syntax.Expr) {
		if at, isStep := c.store.cellOf(redex); isStep {
			succeeds := redex.Kind == syntax.CAS && equal(c.store[at.loc][at.index], redex.Args[2])
			writes := redex.Kind == syntax.Store || succeeds
			steps = append(steps, access{task, at, writes, writes && !equal(c.store[at.loc][at.index], redex.Args[len(redex.Args)-1])})
		}
	})
	return steps
}

// StuckTasks lists the tasks to which no rule applies. The configuration is
// Notstuck, in the sense of Figure 6, when there is none.
func (c Config) StuckTasks() []string {
	var stuck []string
	eachTask(c.term, "", func(task string, redex *syntax.Expr) {
		if _, isStep := c.store.cellOf(redex); !isStep && redex != spinning {
			stuck = append(stuck, task)
		}
	})
	return stuck
}

// Result is the value of main, if it has one.
func (c Config) Result() (syntax.Result, bool) {
	arrays := map[int][]*syntax.Expr{}
	for loc, cells := range c.store {
		arrays[loc] = cells
	}
	return syntax.Result{Value: c.term, Arrays: arrays}, c.term.IsValue()
}

// step lets a ready task take its step. goesOn reports that the task is then
// ready again without having forked or finished.
func (c Config) step(task string) (next Config, goesOn bool, err error) {
	s := settler{store: c.store}
	var stepAt func(e *syntax.Expr, path string) *syntax.Expr
	stepAt = func(e *syntax.Expr, path string) *syntax.Expr {
		if i := hole(e); i >= 0 {
			return e.With(i, stepAt(e.Args[i], path))
		}
		if path == "" {
			e, s.store = headStep(e, s.store)
			return e
		}
		side := strings.IndexByte("LR", path[0])
		return e.With(side, stepAt(e.Args[side], path[1:]))
	}
	path := strings.TrimPrefix(task, "main")
	term := stepAt(c.term, path)
	goesOn = reachesStepAlone(subtask(term, path), s.store)
	term = s.settle(term)
	return Config{term, s.store}, goesOn, s.err
}

func redexOf(e *syntax.Expr) *syntax.Expr {
	for !e.IsValue() && hole(e) >= 0 {
		e = e.Args[hole(e)]
	}
	return e
}

func subtask(e *syntax.Expr, path string) *syntax.Expr {
	for _, side := range path {
		e = redexOf(e).Args[strings.IndexRune("LR", side)]
	}
	return e
}

// reachesStepAlone reports whether a task comes to a step before any fork.
func reachesStepAlone(task *syntax.Expr, heap store) bool {
	s := settler{store: heap}
	if settled := s.settle(task); settled == spinning || settled.IsValue() {
		return false
	}
	for moved := true; moved; task, moved = s.silentStep(task) {
		if redexOf(task).Kind == syntax.Par {
			return false
		}
	}
	_, isStep := s.store.cellOf(redexOf(task))
	return isStep
}

// Replay takes the steps of a schedule, and counts its preemptions.
func Replay(program *syntax.Program, schedule []string) (end Config, preemptions int, err error) {
	end, err = Start(program)
	running := ""
	for i := 0; i < len(schedule) && err == nil; i++ {
		task, isReady := schedule[i], false
		for _, step := range end.ready() {
			isReady = isReady || step.task == task
		}
		if !isReady {
			return end, preemptions, fmt.Errorf("step %d: task %s is not ready", i+1, task)
		}
		if running != "" && running != task {
			preemptions++
		}
		var goesOn bool
		if end, goesOn, err = end.step(task); goesOn {
			running = task
		} else {
			running = ""
		}
	}
	return end, preemptions, err
}

// termKey spells out a term with its locations renamed in order of appearance,
// and then the arrays it reaches: their cells, or only their lengths.
func termKey(term *syntax.Expr, s store, withCells bool) string {
	var key []byte
	var order []int
	numbers := map[int]int{}
	var spell func(e *syntax.Expr)
	spell = func(e *syntax.Expr) {
		key = append(key, byte(e.Kind))
		switch e.Kind {
		case syntax.Loc:
			if _, met := numbers[e.Loc]; !met {
				numbers[e.Loc] = len(order)
				order = append(order, e.Loc)
			}
			key = binary.AppendUvarint(key, uint64(numbers[e.Loc]))
		case syntax.Int:
			key = append(e.Int.Append(key, 16), 0)
		case syntax.Bool:
			key = fmt.Append(key, e.Bool)
		case syntax.Prim:
			key = append(key, byte(e.Op))
		case syntax.Var, syntax.Let, syntax.Fun, syntax.Closure:
			key = append(append(append(append(key, e.Name...), 0), e.Self...), 0)
		}
		for _, arg := range e.Args {
			spell(arg)
		}
	}
	spell(term)
	for i := 0; i < len(order); i++ {
		key = binary.AppendUvarint(key, uint64(len(s[order[i]])))
		for j := 0; withCells && j < len(s[order[i]]); j++ {
			spell(s[order[i]][j])
		}
	}
	return string(key)
}
