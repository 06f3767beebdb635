package stateless

import (
	"sync"
	"sync/atomic"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/por"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// assignment is the start of an execution, in a form that does not depend on
// how one worker numbers its tasks.
type assignment struct {
	choices []por.Choice
	tasks   []string
}

// crew spreads the stateless search over workers. The executions that one start
// leads to depend on nothing else, so workers share only starts and findings.
type crew struct {
	assignments chan assignment
	hungry      atomic.Int32 // workers that wait and have been promised nothing
	unfinished  atomic.Int32
	aborted     atomic.Bool
	fault       atomic.Pointer[answer.Fault]
	helpers     sync.WaitGroup
	// The helpers' counts as last published, for the progress report.
	executions, steps atomic.Int64
}

// Search is the reduction DPOR.
func Search(b drive.Budget, p *drive.Problem) drive.Conclusion {
	c := p.Search(b, vm.Keep, func(s *drive.Search) { ExploreTraces(s, p.Code, p.Workers) })
	c.CollisionChance = 0   // it keeps no table
	c.Loops = drive.NoLoops // it would have stopped at one
	return c
}

// ExploreTraces runs one execution for each trace from the search's present state.
func ExploreTraces(s *drive.Search, code *bytecode.Code, workers int) {
	c := &crew{assignments: make(chan assignment, max(workers, 1))}
	first := newStateless(s)
	s.Explored.States++
	var helpers []*stateless
	first.share = func() {
		if helpers == nil && workers > 1 && s.Explored.Executions >= s.Tuned.ExecutionsAlone {
			s.MaxBytes /= int64(workers)
			for range workers - 1 {
				helpers = append(helpers, c.startHelper(s, code))
			}
		}
		c.share(first)
	}
	if report := s.OnProgress; report != nil {
		s.OnProgress = func(p answer.Progress) {
			p.Executions, p.Steps, p.States = p.Executions+c.executions.Load(), p.Steps+c.steps.Load(), p.States+c.steps.Load()
			report(p)
		}
	}
	c.unfinished.Store(1)
	c.assignments <- assignment{}
	c.work(first)
	c.helpers.Wait()
	if fault := c.fault.Load(); fault != nil {
		panic(fault)
	}

	s.Bytes()
	for _, helper := range helpers {
		s.Explored = s.Explored.Plus(helper.Explored)
		s.PeakBytes += helper.PeakBytes
		s.VMLimit = max(s.VMLimit, helper.VMLimit, helper.Machine.Limit())
		if helper.Stopped != "" && (s.Stopped == "" || s.Stopped == drive.StoppedByOther) {
			s.Stopped = helper.Stopped
		}
	}
}

// try keeps a worker's fault from ending the process, or leaving the others waiting.
func (c *crew) try(worker *stateless, job func()) {
	if fault := drive.Catch(job); fault != nil {
		c.fault.Store(fault)
		worker.Stopped = answer.StoppedByFault
	}
}

func (c *crew) startHelper(first *drive.Search, code *bytecode.Code) *stateless {
	b, cancel := first.Detached()
	helper := newStateless(drive.NewSearch(drive.NewDriver(b, b.NewGraph(code), vm.Keep), first.Found))
	helper.Blind = first.Blind
	var published answer.Explored
	helper.share = func() {
		if now := helper.Explored; now.Executions-published.Executions >= 1<<10 {
			c.executions.Add(now.Executions - published.Executions)
			c.steps.Add(now.Steps - published.Steps)
			published = now
		}
		c.share(helper)
	}
	c.helpers.Go(func() {
		defer cancel()
		c.try(helper, func() { helper.ToFirstChoice() })
		c.hungry.Add(1)
		c.work(helper)
	})
	return helper
}

func (c *crew) work(worker *stateless) {
	for next := range c.assignments {
		for i, name := range next.tasks {
			next.choices[i].Task = por.Task(worker.Graph.Names().Task(name))
		}
		if worker.Stopped == "" {
			c.try(worker, func() { worker.run(next.choices) })
		}
		if worker.Stopped != "" {
			c.aborted.Store(true)
		}
		c.hungry.Add(1)
		if c.unfinished.Add(-1) == 0 {
			close(c.assignments)
		}
	}
}

// share gives a hungry worker the oldest start that is left, which tends to lead
// to the most executions.
func (c *crew) share(worker *stateless) {
	if c.aborted.Load() && worker.Stopped == "" {
		worker.Stopped = drive.StoppedByOther
	}
	for i := 0; i < worker.height && worker.Stopped == ""; i++ {
		hungry := c.hungry.Load()
		if hungry == 0 || !c.hungry.CompareAndSwap(hungry, hungry-1) {
			return
		}
		start := worker.races[i].Next(nil)
		if start == nil {
			c.hungry.Add(1)
			continue
		}
		tasks := make([]vm.Task, len(start))
		for j, choice := range start {
			tasks[j] = vm.Task(choice.Task)
		}
		c.unfinished.Add(1)
		c.assignments <- assignment{start, worker.Names(tasks)}
	}
}
