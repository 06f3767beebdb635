package vm

import (
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/storage"
)

// call is a frame that waits on a stack.
type call struct{ pc, base int }

// frames is the stack of a task that is running. Its oldest frames stay interned,
// as caller, until a return needs them.
type frames struct {
	stack  []Value
	calls  []call
	caller Value
}

// interpreter computes, for one task, all that needs no heap and no other task.
type interpreter struct {
	*frames
	own     frames // those of a task that is resumed from a node
	instrs  []bytecode.Instr
	task    Task
	owner   Owner
	pool    NodeID // or zero
	private []Value
	result  Value // of the oldest frame, once it has returned
	fields  []Value

	// A long computation pauses at a call, so that siblings get their turn, limits
	// are noticed, and scratch is emptied. It does so between two counts of work, or
	// when the stack and scratch have so many words.
	pauseFrom, pauseBy int64
	pauseAtWords       int
	// symbolic is set while some values may stand for unknown integers.
	symbolic bool
}

// exit says why interpret has returned.
type exit uint8

const (
	atEffect    exit = iota // before an alloc, a load, a store, a CAS or a fork
	noRule                  // before an instruction that its operands do not suit
	tooLarge                // before an operation whose result passes MaxIntegerBits
	paused                  // at the Enter of a function
	atInsertion             // at the Enter of a function that is marked enterInsertion
	returned                // from the oldest frame
)

func (g *Graph) operand(registers []Value, operand bytecode.Operand) Value {
	if operand >= 0 {
		return registers[operand]
	}
	return g.constants[^operand]
}

// start puts on the empty stack the frame of a function that takes no argument,
// all but its captured values.
func (f *frames) start(function *bytecode.Function, site Value) (pc int) {
	f.calls, f.caller = f.calls[:0], Unit
	f.reserve(function.Registers)
	f.stack[bytecode.SiteRegister] = site
	return function.Entry + 1
}

func (f *frames) reserve(words int) {
	if words > len(f.stack) {
		f.stack = storage.Extend(f.stack, words)
		f.stack = f.stack[:cap(f.stack)]
	}
}

// inflate moves the newest interned frame to the empty stack, gives it a value,
// and returns where it goes on.
func (g *Graph) inflate(input Value) (pc int) {
	pc, g.caller = g.unpack(g.caller, 0)
	g.stack[g.instrs[pc].Dest] = input
	return pc + 1
}

// unpack copies the registers of an interned frame to the stack.
func (g *Graph) unpack(frame Value, base int) (pc int, caller Value) {
	o := g.object(frame)
	pc = o.header().label()
	point, fields := &g.code.Points[pc], o.fields()
	g.reserve(base + point.Function.Registers)
	for i, register := range point.Saved {
		g.stack[base+int(register)] = fields[1+i]
	}
	return pc, fields[0]
}

// pauseAfter sets the next pause.
func (g *Graph) pauseAfter(calls int64, words int) {
	g.pauseFrom, g.pauseBy, g.pauseAtWords = g.work+calls, g.work+2*calls, words
}

// interpret runs from an instruction of the frame at base, and returns where it stands.
func (g *Graph) interpret(pc, base int) (exit, int, int) {
	instrs, f := g.instrs, g.frames
	registers := f.stack[base:]
	for ; ; pc++ {
		in := &instrs[pc]
		switch in.Op {
		case bytecode.Add, bytecode.Sub, bytecode.Mul, bytecode.Div, bytecode.Mod,
			bytecode.Lt, bytecode.Le, bytecode.Gt, bytecode.Ge:
			a, b := g.operand(registers, in.A), g.operand(registers, in.B)
			result, ok := Unit, (a & b).isSmall()
			switch {
			case !ok:
			case in.Op == bytecode.Add:
				result, ok = smallInt(a.small()+b.small()), fitsSmall(a.small()+b.small())
			case in.Op == bytecode.Sub:
				result, ok = smallInt(a.small()-b.small()), fitsSmall(a.small()-b.small())
			case in.Op == bytecode.Le:
				result = boolean(int64(a) <= int64(b))
			default:
				result, ok = smallArithmetic(in.Op, a.small(), b.small())
			}
			if !ok {
				if !g.isInteger(a) || !g.isInteger(b) {
					return noRule, pc, base
				}
				result, ok = g.bigArithmetic(in.Op, a, b)
				if !ok {
					return tooLarge, pc, base
				}
			}
			registers[in.Dest] = result
		case bytecode.Eq:
			switch a, b := g.operand(registers, in.A), g.operand(registers, in.B); {
			case (a & b).isSmall():
				registers[in.Dest] = boolean(a == b)
			case g.symbolic && (!a.isLasting() || !b.isLasting()):
				return noRule, pc, base
			default:
				registers[in.Dest] = boolean(g.equal(g.intern(a), g.intern(b)))
			}
		case bytecode.Or, bytecode.And:
			a, b := g.operand(registers, in.A), g.operand(registers, in.B)
			if !a.isBool() || !b.isBool() {
				return noRule, pc, base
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
				return noRule, pc, base
			}
			registers[in.Dest] = g.object(pair)[objectOverhead+in.Op-bytecode.Proj1]
		case bytecode.Length:
			array := g.operand(registers, in.A)
			if g.kindOf(array) != arrayObject {
				return noRule, pc, base
			}
			registers[in.Dest] = smallInt(int64(g.array(array).length))
		case bytecode.Assert:
			if g.operand(registers, in.A) != trueValue {
				return noRule, pc, base
			}
		case bytecode.Jump:
			pc = int(in.B) - 1
		case bytecode.JumpUnless:
			if condition := g.operand(registers, in.A); condition == falseValue {
				pc = int(in.B) - 1
			} else if condition != trueValue {
				return noRule, pc, base
			}
		case bytecode.Close:
			captures := g.code.Functions[in.A].Captures
			registers[in.Dest] = g.allocate(closureObject, int(in.A), len(captures))
			for i := range captures {
				g.scratch = append(g.scratch, registers[captures[i].Outer])
			}
		case bytecode.Return:
			result := g.operand(registers, in.A)
			switch last := len(f.calls) - 1; {
			case last >= 0:
				pc, base, f.calls = f.calls[last].pc, f.calls[last].base, f.calls[:last]
				registers = f.stack[base:]
				registers[instrs[pc].Dest] = result
			case f.caller != Unit:
				pc = g.inflate(result) - 1
				registers = f.stack
			default:
				g.result = result
				return returned, pc, base
			}
		case bytecode.Apply, bytecode.TailApply:
			callee := g.operand(registers, in.A)
			if kind := g.kindOf(callee); kind != closureObject && kind != partialObject {
				return noRule, pc, base
			}
			pc, base = g.apply(pc, base, callee)
			registers = f.stack[base:]
			g.work++
			if instrs[pc].Op == enterInsertion {
				return atInsertion, pc, base
			}
			if (g.work >= g.pauseFrom || base+len(g.scratch) > g.pauseAtWords) && g.pausesAt(pc, base) {
				return paused, pc, base
			}
		default:
			return atEffect, pc, base
		}
	}
}

// apply makes the call at pc. It returns the instruction after which to go on,
// and its frame.
func (g *Graph) apply(pc, base int, callee Value) (nextPC, nextBase int) {
	in, f := &g.instrs[pc], g.frames
	args := g.code.Arguments[in.B : in.B+in.C]
	closure, o, held := callee, g.object(callee), 0
	for ; o.header().kind() == partialObject; o = g.object(closure) {
		closure = o.fields()[0]
		held++
	}
	function := g.code.Functions[o.header().label()]
	taken := function.Arity - held
	if len(args) < taken {
		for _, arg := range args {
			callee = g.allocateTwo(partialObject, callee, g.operand(f.stack[base:], arg))
		}
		f.stack[base+int(in.Dest)] = callee
		return pc + len(args) - 1, base
	}

	nextBase = base + int(in.D)
	f.reserve(nextBase + function.Registers)
	registers, frame := f.stack[base:], f.stack[nextBase:]
	site, params := g.site(pc, registers), frame[bytecode.FirstParam:][:function.Arity]
	for i := held - 1; i >= 0; i-- {
		fields := g.object(callee).fields()
		callee, params[i] = fields[0], fields[1]
	}
	for i, arg := range args[:taken] {
		params[held+i] = g.operand(registers, arg)
	}
	if in.Op == bytecode.TailApply && taken == len(args) {
		nextBase, frame = base, registers
		for i, v := range params {
			frame[int(bytecode.FirstParam)+i] = v
		}
	} else {
		f.calls = append(f.calls, call{pc + taken - 1, base})
	}
	frame[bytecode.SiteRegister], frame[bytecode.SelfRegister] = site, closure
	for i := range function.Captures {
		frame[function.Captures[i].Inner] = o[objectOverhead+i]
	}
	return function.Entry, nextBase
}

// site is the user's own instruction behind the one at pc.
func (g *Graph) site(pc int, registers []Value) Value {
	if g.instrs[pc].Prelude {
		return registers[bytecode.SiteRegister]
	}
	return smallInt(int64(pc))
}

// pausesAt picks the call at which an overdue task pauses. It prefers calls by
// their arguments, so that the rounds of a long cycle pause at the same states
// and the cycle is seen.
func (g *Graph) pausesAt(pc, base int) bool {
	if g.instrs[pc].Op != bytecode.Enter {
		return false
	}
	hash := uint64(pc)
	for _, arg := range g.stack[base+int(bytecode.FirstParam):][:g.code.Points[pc].Function.Arity] {
		if arg.isSmall() {
			hash = mix(hash) + uint64(arg)
		}
	}
	return mix(hash)&uint64(g.tuned.CallsPerPause/4-1) == 0 || g.work >= g.pauseBy || base+len(g.scratch) > g.pauseAtWords
}
