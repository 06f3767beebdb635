// Package bytecode compiles MusketLang for the register machine of package vm.
//
// A frame is a window of registers. Register 0 holds, in prelude functions, the
// user's call that led there; 1 the running closure; 2 takes results that nobody
// reads; the parameters follow. A call copies the closure's captured values into
// registers too, so that liveness sees each variable apart. An operand is a
// register or a constant, and closed functions are constants.
//
// Directly nested funs are one function of several parameters. The call f a b c
// is three Apply instructions, with 3, 2 and 1 arguments left: a callee that
// takes k of them returns to the instruction k further on.
//
// Jumps only go forward; loops are tail calls. A frame can be suspended at an
// Enter, Apply, Alloc, Load, Store, CAS or Fork. It is then nothing but that
// instruction and the registers in its Saved list, and it resumes at the next
// instruction with a value in Dest. Dead registers are thus in no state.
package bytecode

import "github.com/musketlang/musket/semantics/syntax"

// Operand is a register if it is not negative, and otherwise constant ^Operand.
type Operand int32

// The registers that every frame has.
const (
	SiteRegister Operand = iota
	SelfRegister
	DiscardRegister
	FirstParam
)

// Opcode says what an Instr does.
type Opcode uint8

// The opcodes. Those up to And are in the order of syntax.Op.
const (
	Add Opcode = iota // Dest = A + B
	Sub
	Mul
	Div
	Mod
	Eq
	Lt
	Le
	Gt
	Ge
	Or
	And
	Move       // Dest = A
	Prod       // Dest = (A, B)
	Proj1      // Dest = proj1 A
	Proj2      // Dest = proj2 A
	Length     // Dest = length A
	Assert     // assert A
	Jump       // go to B
	JumpUnless // go to B if A is false
	Close      // Dest = a closure of function A
	Return     // return A
	Enter      // the start of function A
	Apply      // Dest = A applied to the C operands from Arguments[B]; D is the frame's size
	TailApply  // Apply, whose result is returned
	Alloc      // Dest = alloc A
	Load       // Dest = A[B]
	Store      // A[B] <- C
	CAS        // Dest = CAS A B C D
	Fork       // Dest = par (function A) (function B)

	// Sequential code has these around the sides of a par, in place of Fork.
	BeginLeft
	BeginRight
	EndPar
)

// Instr is one instruction.
type Instr struct {
	Op      Opcode
	Prelude bool // the instruction is in a prelude function
	Unused  bool // nothing reads Dest
	Dest    Operand

	A, B, C, D Operand
}

// Point is what is known about an instruction besides what it does.
type Point struct {
	Expr *syntax.Expr
	// Binder is the variable of the closest let whose value is being computed.
	Binder   string
	Function *Function
	// Saved lists the registers that are live after the instruction, Dest aside.
	Saved []Operand
	// Conditions are the parts of an Assert in telling code. Their registers are Saved too.
	Conditions []Condition
}

// Function is a fun, one side of a par, or the program.
type Function struct {
	Name      string
	Source    *syntax.Expr
	Entry     int // its Enter instruction
	Arity     int
	Registers int
	Prelude   bool
	// Captures are the free variables that a closure holds, in its order.
	Captures []Binding
	// Constants are the other free variables.
	Constants []Binding

	variables []Variable // by register
}

// Binding is a free variable of a function.
type Binding struct {
	Name         string
	Outer, Inner Operand // where the enclosing function and this one keep it
}

// Constant is a literal, or else a function that captures nothing.
type Constant struct {
	Literal  *syntax.Expr
	Function int
}

// Code is a compiled program. Its last function is the program's own.
type Code struct {
	Instrs    []Instr
	Points    []Point // one for each of Instrs
	Functions []*Function
	Constants []Constant
	Arguments []Operand
	// Telling is set by CompileTelling.
	Telling bool
}

// Main is the function that the task main runs.
func (c *Code) Main() *Function { return c.Functions[len(c.Functions)-1] }

// Reads lists the operands that an instruction uses.
func (c *Code) Reads(in Instr) []Operand {
	switch in.Op {
	case Jump, Enter, BeginLeft, BeginRight, EndPar:
		return nil
	case Move, Proj1, Proj2, Length, Assert, JumpUnless, Return, Alloc:
		return []Operand{in.A}
	case Store:
		return []Operand{in.A, in.B, in.C}
	case CAS:
		return []Operand{in.A, in.B, in.C, in.D}
	case Apply, TailApply:
		return append([]Operand{in.A}, c.Arguments[in.B:in.B+in.C]...)
	case Close:
		return c.captured(in.A)
	case Fork:
		return append(c.captured(in.A), c.captured(in.B)...)
	default:
		return []Operand{in.A, in.B}
	}
}

func (c *Code) captured(function Operand) []Operand {
	var operands []Operand
	for _, capture := range c.Functions[function].Captures {
		operands = append(operands, capture.Outer)
	}
	return operands
}
