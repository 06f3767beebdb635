package vm

import (
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/storage"
)

// The interpreter pauses a long silent computation at a call, so that siblings
// get their turn, limits are noticed, and scratch is emptied.
const wordsPerPause = 1 << 20

// call is a frame that waits on the interpreter's stack.
type call struct{ pc, base int }

// interpreter is the state of the one task that is running. Its oldest frames
// stay interned, as caller, until a return needs them.
type interpreter struct {
	task   Task
	owner  Owner
	caller Value
	calls  []call
	stack  []Value
	fields []Value
}

func (g *Graph) operand(registers []Value, operand bytecode.Operand) Value {
	if operand >= 0 {
		return registers[operand]
	}
	return g.constants[^operand]
}

// resume runs a task from an interned frame that receives input.
func (g *Graph) resume(task Task, owner Owner, frame, input Value) NodeID {
	g.task, g.owner, g.caller = task, owner, frame
	if frame == Unit {
		return g.node(Done, 0, Unit, Unit, input)
	}
	return g.run(g.inflate(input))
}

// enter runs a task from the start of a function that takes no argument.
func (g *Graph) enter(task Task, owner Owner, f *bytecode.Function, site Value, captured []Value) NodeID {
	g.task, g.owner, g.caller = task, owner, Unit
	g.stack = storage.Extend(g.stack, f.Registers)
	g.stack[bytecode.SiteRegister] = site
	for i, capture := range f.Captures {
		g.stack[capture.Inner] = captured[i]
	}
	return g.run(f.Entry + 1)
}

// inflate moves the newest interned frame to the empty stack, gives it a value,
// and returns where it goes on.
func (g *Graph) inflate(input Value) (pc int) {
	frame := g.object(g.caller)
	pc = frame.header().label()
	point, fields := &g.code.Points[pc], frame.fields()
	g.stack = storage.Extend(g.stack, point.Function.Registers)
	for i, register := range point.Saved {
		g.stack[register] = fields[1+i]
	}
	g.stack[g.code.Instrs[pc].Dest] = input
	g.caller = fields[0]
	return pc + 1
}

// run interprets until the task comes to a node.
func (g *Graph) run(pc int) NodeID {
	g.calls, g.scratch = g.calls[:0], g.scratch[:0]
	instrs, base, registers := g.code.Instrs, 0, g.stack
	pauseAt := g.work + g.tuned.CallsPerPause
	for {
		in := &instrs[pc]
		switch in.Op {
		case bytecode.Add, bytecode.Sub, bytecode.Mul, bytecode.Div, bytecode.Mod,
			bytecode.Lt, bytecode.Le, bytecode.Gt, bytecode.Ge:
			a, b := g.operand(registers, in.A), g.operand(registers, in.B)
			result, ok := Unit, false
			if (a & b).isSmall() {
				result, ok = smallArithmetic(in.Op, a.small(), b.small())
			}
			if !ok {
				if !g.isInteger(a) || !g.isInteger(b) {
					return g.stuck(pc, base)
				}
				if result, ok = g.bigArithmetic(in.Op, a, b); !ok {
					return g.limited(IntegerSizeLimit)
				}
			}
			registers[in.Dest] = result
		case bytecode.Eq:
			registers[in.Dest] = boolean(g.equal(g.intern(g.operand(registers, in.A)), g.intern(g.operand(registers, in.B))))
		case bytecode.Or, bytecode.And:
			a, b := g.operand(registers, in.A), g.operand(registers, in.B)
			if !a.isBool() || !b.isBool() {
				return g.stuck(pc, base)
			}
			if a == boolean(in.Op == bytecode.And) {
				a = b
			}
			registers[in.Dest] = a
		case bytecode.Move:
			registers[in.Dest] = g.operand(registers, in.A)
		case bytecode.Prod:
			registers[in.Dest] = g.allocateTwo(pairObject, g.operand(registers, in.A), g.operand(registers, in.B))
		case bytecode.Proj1, bytecode.Proj2:
			pair := g.operand(registers, in.A)
			if g.kindOf(pair) != pairObject {
				return g.stuck(pc, base)
			}
			registers[in.Dest] = g.object(pair).fields()[in.Op-bytecode.Proj1]
		case bytecode.Length:
			array := g.operand(registers, in.A)
			if g.kindOf(array) != arrayObject {
				return g.stuck(pc, base)
			}
			registers[in.Dest] = smallInt(int64(g.array(array).length))
		case bytecode.Assert:
			if condition := g.operand(registers, in.A); condition != trueValue {
				return g.stuck(pc, base)
			}
		case bytecode.Jump:
			pc = int(in.B) - 1
		case bytecode.JumpUnless:
			if condition := g.operand(registers, in.A); condition == falseValue {
				pc = int(in.B) - 1
			} else if condition != trueValue {
				return g.stuck(pc, base)
			}
		case bytecode.Close:
			captures := g.code.Functions[in.A].Captures
			registers[in.Dest] = g.allocate(closureObject, int(in.A), len(captures))
			for i := range captures {
				g.scratch = append(g.scratch, registers[captures[i].Outer])
			}
		case bytecode.Return:
			result := g.operand(registers, in.A)
			switch last := len(g.calls) - 1; {
			case last >= 0:
				pc, base, g.calls = g.calls[last].pc, g.calls[last].base, g.calls[:last]
				registers = g.stack[base:]
				registers[instrs[pc].Dest] = result
			case g.caller != Unit:
				pc = g.inflate(result) - 1
				registers = g.stack
			default:
				return g.node(Done, 0, Unit, Unit, g.intern(result))
			}
		case bytecode.Apply, bytecode.TailApply:
			callee := g.operand(registers, in.A)
			if kind := g.kindOf(callee); kind != closureObject && kind != partialObject {
				return g.stuck(pc, base)
			}
			pc, base = g.apply(pc, base, callee)
			registers = g.stack[base:]
			if g.work++; (g.work >= pauseAt || base+len(g.scratch) > wordsPerPause) && g.pausesAt(pc, base, pauseAt) {
				return g.suspend(Busy, pc, base)
			}
		default:
			if !g.doAtOnce(in, registers) {
				return g.stop(pc, base)
			}
		}
		pc++
	}
}

// apply makes the call at pc. It returns the instruction after which to go on,
// and its frame.
func (g *Graph) apply(pc, base int, callee Value) (nextPC, nextBase int) {
	in := &g.code.Instrs[pc]
	args := g.code.Arguments[in.B : in.B+in.C]
	closure, o, held := callee, g.object(callee), 0
	for ; o.header().kind() == partialObject; o = g.object(closure) {
		closure = o.fields()[0]
		held++
	}
	f := g.code.Functions[o.header().label()]
	taken := f.Arity - held
	if len(args) < taken {
		for _, arg := range args {
			callee = g.allocateTwo(partialObject, callee, g.operand(g.stack[base:], arg))
		}
		g.stack[base+int(in.Dest)] = callee
		return pc + len(args) - 1, base
	}

	nextBase = base + int(in.D)
	g.stack = storage.Extend(g.stack, nextBase+f.Registers)
	registers, frame := g.stack[base:], g.stack[nextBase:]
	frame[bytecode.SiteRegister], frame[bytecode.SelfRegister] = g.site(pc, registers), closure
	params := frame[bytecode.FirstParam:]
	for i := held - 1; i >= 0; i-- {
		fields := g.object(callee).fields()
		callee, params[i] = fields[0], fields[1]
	}
	for i, arg := range args[:taken] {
		params[held+i] = g.operand(registers, arg)
	}
	if in.Op == bytecode.TailApply && taken == len(args) {
		for i, v := range frame[:int(bytecode.FirstParam)+f.Arity] {
			registers[i] = v
		}
		nextBase, frame = base, registers
	} else {
		g.calls = append(g.calls, call{pc + taken - 1, base})
	}
	for i, captured := range o.fields() {
		frame[f.Captures[i].Inner] = captured
	}
	return f.Entry, nextBase
}

// site is the user's own instruction behind the one at pc.
func (g *Graph) site(pc int, registers []Value) Value {
	if g.code.Instrs[pc].Prelude {
		return registers[bytecode.SiteRegister]
	}
	return smallInt(int64(pc))
}

// pausesAt picks the call at which an overdue task pauses. It prefers calls by
// their arguments, so that the rounds of a long cycle pause at the same states
// and the cycle is seen.
func (g *Graph) pausesAt(pc, base int, pauseAt int64) bool {
	if g.code.Instrs[pc].Op != bytecode.Enter {
		return false
	}
	hash := uint64(pc)
	for _, arg := range g.stack[base+int(bytecode.FirstParam):][:g.code.Points[pc].Function.Arity] {
		if arg.isSmall() {
			hash = mix(hash) + uint64(arg)
		}
	}
	return mix(hash)%uint64(g.tuned.CallsPerPause/4) == 0 || g.work >= pauseAt+g.tuned.CallsPerPause || base+len(g.scratch) > wordsPerPause
}
