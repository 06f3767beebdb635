package vm

import (
	"slices"

	"github.com/musketlang/musket/semantics/bytecode"
)

// strand is a task that a Runner has forked and not yet joined.
type strand struct {
	frames
	strandLife
}

// strandLife is what starts afresh when a strand is used for another task.
type strandLife struct {
	pc, base int // of the instruction to run next
	state    strandState
	side     uint8 // 1 for a right child
	// dropped is set if nothing will read the task's result.
	dropped bool
	// preferred is set if the task is the one that a Plan prefers, or an ancestor of it.
	preferred bool
	// holdsStuck is set on a blocked ancestor of the first task that got stuck.
	holdsStuck bool
	depth      uint32
	task       Task // NoTask until it is asked for
	result     Value
	parent     *strand
	children   [2]*strand
	// since is the number of steps after which all its silent moves so far were possible.
	since int64
	// forkedAt is the number of steps before its latest par.
	forkedAt int64
	// checkpoint and pauses find a loop, by Brent's method.
	checkpoint uint64
	pauses     uint32
}

type strandState uint8

const (
	runnable strandState = iota
	ready                // before a step that it may not take by itself
	waiting              // for its children
	finished
	stuck
	looping // it has come back to an earlier state
	limited
	blocked // waiting for a child that will never finish
	unused
)

func (r *Runner) newStrand() *strand {
	r.strands++
	if len(r.spare) == 0 {
		return new(strand)
	}
	s := r.spare[len(r.spare)-1]
	r.spare = r.spare[:len(r.spare)-1]
	s.strandLife = strandLife{}
	return s
}

func (r *Runner) release(s *strand) {
	r.strands--
	s.state = unused
	if r.running == s {
		r.running = nil
	}
	if int(s.task) < len(r.byTask) {
		r.byTask[s.task] = nil
	}
	r.spare = append(r.spare, s)
}

// fork starts the two sides of the par at which s stands.
func (r *Runner) fork(s *strand, in *bytecode.Instr, registers []Value) {
	g := r.graph
	site, dropped := g.site(s.pc, registers), g.dropsValue(s, s.pc, len(s.calls))
	for side, index := range [...]bytecode.Operand{in.A, in.B} {
		function, child := g.code.Functions[index], r.newStrand()
		child.pc = child.start(function, site)
		for i := range function.Captures {
			child.stack[function.Captures[i].Inner] = registers[function.Captures[i].Outer]
		}
		child.parent, child.side, child.depth, child.dropped, child.since = s, uint8(side), s.depth+1, dropped, s.since
		child.preferred = s.preferred && int(s.depth) < len(r.plan.Prefer) && r.plan.Prefer[s.depth] == "LR"[side]
		s.children[side] = child
	}
	s.state, s.forkedAt = waiting, r.steps
	r.forks++
	r.deepest = max(r.deepest, int(s.depth)+1)
	g.work++
}

// join resumes a task whose children have finished.
func (r *Runner) join(s *strand) {
	g, left, right := r.graph, s.children[0], s.children[1]
	if in := &g.instrs[s.pc]; !in.Unused {
		s.stack[s.base+int(in.Dest)] = g.allocateTwo(pairObject, left.result, right.result)
	}
	s.state, s.pc, s.since, s.children = runnable, s.pc+1, max(left.since, right.since), [2]*strand{}
	r.release(right)
	r.release(left)
}

// dropsValue reports whether nothing reads the value of the instruction at pc, in
// the frame of s that has so many calls below it.
func (g *Graph) dropsValue(s *strand, pc, below int) bool {
	const nearby = 8
	for range nearby {
		switch {
		case g.instrs[pc].Unused:
			return true
		case !g.returnsAtOnce(pc):
			return false
		case below == 0:
			return s.caller == Unit && s.dropped
		}
		below--
		pc = s.calls[below].pc
	}
	return false
}

// name is the task that s is, or NoTask if there are too many names.
func (r *Runner) name(s *strand) Task {
	r.lineage = r.lineage[:0]
	for ; s.task == NoTask; s = s.parent {
		r.lineage = append(r.lineage, s)
	}
	t := s.task
	for _, below := range slices.Backward(r.lineage) {
		left := r.graph.names.fork(t)
		if left == NoTask {
			return NoTask
		}
		t = left + Task(below.side)
		below.task = t
	}
	return t
}

// eachStrand visits a task and all below it.
func eachStrand(root *strand, visit func(*strand)) {
	for pending := []*strand{root}; len(pending) > 0; {
		s := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if s.children[0] != nil {
			pending = append(pending, s.children[1], s.children[0])
		}
		visit(s)
	}
}

// internFrames makes the live values of s lasting, and returns their hash.
func (g *Graph) internFrames(s *strand) (hash uint64) {
	keep := func(pc, base int, live []bytecode.Operand) {
		hash = mix(hash + uint64(pc))
		for _, register := range live {
			v := &s.stack[base+int(register)]
			*v = g.intern(*v)
			hash = mix(hash + uint64(*v))
		}
	}
	for _, below := range s.calls {
		keep(below.pc, below.base, g.code.Points[below.pc].Saved)
	}
	keep(s.pc, s.base, g.liveBefore(s.pc))
	return hash
}

// sweep empties scratch, once that is worth a walk of every frame.
func (r *Runner) sweep() {
	g := r.graph
	if int64(len(g.scratch)) < 16*(g.tuned.CallsPerPause+r.strands+r.framesSwept) {
		return
	}
	r.framesSwept = 0
	eachStrand(r.root, func(s *strand) {
		r.framesSwept += int64(len(s.calls))
		if s.state == finished {
			s.result = g.intern(s.result)
		} else {
			g.internFrames(s)
		}
	})
	g.scratch = g.scratch[:0]
}

// loops reports whether a paused task and the cells are as at an earlier pause.
func (r *Runner) loops(s *strand) bool {
	const deepest = 64 // a deeper stack would cost too much to look at
	if len(s.calls) > deepest {
		return false
	}
	hash := mix(r.graph.internFrames(s)+uint64(s.caller)) + r.cellsHash
	if s.pauses > 0 && hash == s.checkpoint {
		return true
	}
	s.pauses++
	if s.pauses&(s.pauses-1) == 0 {
		s.checkpoint, r.stepsAtCheckpoint = hash, r.steps
	}
	return false
}
