package explore

import (
	"sync"
	"sync/atomic"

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
	fault       atomic.Pointer[Fault]
	helpers     sync.WaitGroup
	// The helpers' counts as last published, for the progress report.
	executions, steps atomic.Int64
}

// searchStateless is the reduction DPOR.
func searchStateless(b budget, p *problem) conclusion {
	c := p.search(b, vm.Keep, func(s *search) { exploreTraces(s, p.code, p.workers) })
	c.collisionChance = 0 // it keeps no table
	return c
}

// exploreTraces runs one execution for each trace from the search's present state.
func exploreTraces(s *search, code *bytecode.Code, workers int) {
	c := &crew{assignments: make(chan assignment, max(workers, 1))}
	first := newStateless(s)
	s.explored.States++
	var helpers []*stateless
	first.share = func() {
		if helpers == nil && workers > 1 && s.explored.Executions >= s.tuned.ExecutionsAlone {
			s.maxBytes /= int64(workers)
			for range workers - 1 {
				helpers = append(helpers, c.startHelper(s, code))
			}
		}
		c.share(first)
	}
	if report := s.onProgress; report != nil {
		s.onProgress = func(p Progress) {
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

	s.bytes()
	for _, helper := range helpers {
		addExplored(&s.explored, helper.explored)
		s.peakBytes += helper.peakBytes
		s.vmLimit = max(s.vmLimit, helper.vmLimit, helper.machine.Limit())
		if helper.stopped != "" && (s.stopped == "" || s.stopped == stoppedByOther) {
			s.stopped = helper.stopped
		}
	}
}

func addExplored(sum *Explored, more Explored) {
	sum.Executions += more.Executions
	sum.States += more.States
	sum.Steps += more.Steps
	sum.Stored += more.Stored
}

// try keeps a worker's fault from ending the process, or leaving the others waiting.
func (c *crew) try(worker *stateless, job func()) {
	if fault := catch(job); fault != nil {
		c.fault.Store(fault)
		worker.stopped = StoppedByFault
	}
}

func (c *crew) startHelper(first *search, code *bytecode.Code) *stateless {
	b, cancel := first.detached()
	helper := newStateless(newSearch(newDriver(b, b.newGraph(code), vm.Keep), first.found))
	helper.blind = first.blind
	var published Explored
	helper.share = func() {
		if now := helper.explored; now.Executions-published.Executions >= 1<<10 {
			c.executions.Add(now.Executions - published.Executions)
			c.steps.Add(now.Steps - published.Steps)
			published = now
		}
		c.share(helper)
	}
	c.helpers.Go(func() {
		defer cancel()
		c.try(helper, func() { helper.toFirstChoice() })
		c.hungry.Add(1)
		c.work(helper)
	})
	return helper
}

func (c *crew) work(worker *stateless) {
	for next := range c.assignments {
		for i, name := range next.tasks {
			next.choices[i].Task = por.Task(worker.graph.Names().Task(name))
		}
		if worker.stopped == "" {
			c.try(worker, func() { worker.run(next.choices) })
		}
		if worker.stopped != "" {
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
	if c.aborted.Load() && worker.stopped == "" {
		worker.stopped = stoppedByOther
	}
	for i := 0; i < worker.height && worker.stopped == ""; i++ {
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
		c.assignments <- assignment{start, worker.names(tasks)}
	}
}
