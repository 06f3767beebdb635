package vm

import (
	"slices"

	"github.com/musketlang/musket/semantics/bytecode"
)

// wordsPerPause bounds the stack and scratch of a task between two nodes.
const wordsPerPause = 1 << 20

// resume runs the running task from an interned frame that receives input.
func (g *Graph) resume(frame, input Value) NodeID {
	g.frames = &g.own
	if frame == Unit {
		return g.node(Done, 0, Unit, Unit, input)
	}
	g.calls, g.caller = g.calls[:0], frame
	return g.run(g.inflate(input))
}

// enter runs the running task from the start of a function that takes no argument.
func (g *Graph) enter(f *bytecode.Function, site Value, captured []Value) NodeID {
	g.frames = &g.own
	pc := g.own.start(f, site)
	for i, capture := range f.Captures {
		g.stack[capture.Inner] = captured[i]
	}
	return g.run(pc)
}

// run interprets until the task comes to a node.
func (g *Graph) run(pc int) NodeID {
	g.scratch = g.scratch[:0]
	g.pauseAfter(g.tuned.CallsPerPause, wordsPerPause)
	why, pc, base := g.interpret(pc, 0)
	for why == atEffect && g.allocatePrivately(pc, base) {
		why, pc, base = g.interpret(pc+1, base)
	}
	return g.nodeAt(why, pc, base)
}

// nodeAt interns the running task where the interpreter has left it.
func (g *Graph) nodeAt(why exit, pc, base int) NodeID {
	switch why {
	case atEffect:
		return g.stop(pc, base)
	case noRule:
		return g.stuck(pc, base)
	case tooLarge:
		return g.limited(IntegerSizeLimit)
	case returned:
		return g.node(Done, 0, Unit, Unit, g.intern(g.result))
	default:
		return g.suspend(Busy, pc, base)
	}
}

// thaw is the converse of stop: it puts a task that is about to take a step, to
// fork or to insert back on the stack, with a few of its callers.
func (g *Graph) thaw(id NodeID) (pc, base int) {
	o := g.objectOf(id)
	pc, frame := o.header().label(), o.fields()[frameField]
	top := Unit
	if !g.returnsAtOnce(pc) {
		top, frame = frame, g.object(frame).fields()[0]
	}
	var callers [widestWindow]Value
	count := 0
	for ; count < len(callers) && frame != Unit; count++ {
		callers[count], frame = frame, g.object(frame).fields()[0]
	}
	g.calls, g.caller = g.calls[:0], frame
	for count--; count >= 0; count-- {
		at, _ := g.unpack(callers[count], base)
		g.calls = append(g.calls, call{at, base})
		base += g.code.Points[at].Function.Registers
	}
	g.reserve(base + g.code.Points[pc].Function.Registers)
	if top != Unit {
		g.unpack(top, base)
	}
	g.stack[base+int(bytecode.SiteRegister)] = o.fields()[siteField]
	for i, operand := range g.code.Reads(g.code.Instrs[pc]) {
		if operand >= 0 {
			g.stack[base+int(operand)] = g.operands(id)[i]
		}
	}
	return pc, base
}

// liveBefore lists the registers that are read at or after an instruction.
func (g *Graph) liveBefore(pc int) []bytecode.Operand {
	if g.liveness == nil {
		g.liveness = make([][]bytecode.Operand, len(g.instrs))
	}
	if g.liveness[pc] == nil {
		live := append([]bytecode.Operand{}, g.code.Points[pc].Saved...)
		for _, operand := range g.code.Reads(g.code.Instrs[pc]) {
			if operand >= 0 && !slices.Contains(live, operand) {
				live = append(live, operand)
			}
		}
		g.liveness[pc] = live
	}
	return g.liveness[pc]
}
