package bytecode

import (
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// Compile translates a program.
func Compile(program *syntax.Program) *Code { return compile(program, compiler{code: &Code{}}) }

// CompileSequential is Compile for the one schedule in which the left side of
// each par runs to its end before the right. The code has no Fork.
func CompileSequential(program *syntax.Program) *Code {
	return compile(program, compiler{code: &Code{}, sequential: true})
}

func compile(program *syntax.Program, c compiler) *Code {
	return c.program(program.Term())
}

func (c *compiler) program(term *syntax.Expr) *Code {
	c.literals = map[literalKey]Operand{}
	c.function(nil, &Function{Name: "main", Source: term}, "", nil, term)
	return c.code
}

type compiler struct {
	code       *Code
	literals   map[literalKey]Operand
	sequential bool
	// slots are the literals that each get a constant of their own, and where that is.
	slots map[*syntax.Expr]Operand
}

type literalKey struct {
	kind   syntax.Kind
	truth  bool
	digits string
}

// scope is a function that is being compiled. Its jumps are relative to its
// first instruction until it is appended to the Code.
type scope struct {
	*compiler
	outer  *scope
	target *Function
	names  map[string][]Operand // innermost binding last
	free   map[string]Operand
	binder string
	instrs []Instr
	points []Point
	// nesting counts the lets whose value is being compiled.
	nesting int
	evidence
}

// function compiles body as f, and returns the index of f.
func (c *compiler) function(outer *scope, f *Function, self string, params []string, body *syntax.Expr) Operand {
	f.Arity, f.Registers = len(params), int(FirstParam)
	s := &scope{compiler: c, outer: outer, target: f, names: map[string][]Operand{}, free: map[string]Operand{}}
	if outer != nil && f.Arity == 0 {
		s.binder = outer.binder
	}
	s.bind(self, SelfRegister)
	for _, param := range params {
		register := s.register()
		s.bind(param, register)
		s.nameRegister(register, Variable{Name: param, IsParameter: true})
	}
	s.emit(f.Source, Instr{Op: Enter, Dest: DiscardRegister})
	s.tail(body)

	index := Operand(len(c.code.Functions))
	s.instrs[0].A = index
	c.code.Functions = append(c.code.Functions, f)
	c.code.markLive(s.instrs, s.points)
	f.Entry = len(c.code.Instrs)
	for i := range s.instrs {
		switch in := &s.instrs[i]; in.Op {
		case Jump, JumpUnless:
			in.B += Operand(f.Entry)
		case Apply, TailApply:
			in.D = Operand(f.Registers)
		}
	}
	c.code.Instrs = append(c.code.Instrs, s.instrs...)
	c.code.Points = append(c.code.Points, s.points...)
	return index
}

func (c *compiler) constant(value Constant) Operand {
	c.code.Constants = append(c.code.Constants, value)
	return ^Operand(len(c.code.Constants) - 1)
}

func (c *compiler) literal(e *syntax.Expr) Operand {
	if _, isSlot := c.slots[e]; isSlot {
		c.slots[e] = c.constant(Constant{Literal: e})
		return c.slots[e]
	}
	key := literalKey{kind: e.Kind, truth: e.Bool}
	if e.Kind == syntax.Int {
		key.digits = e.Int.Text(16)
	}
	if _, known := c.literals[key]; !known {
		c.literals[key] = c.constant(Constant{Literal: e})
	}
	return c.literals[key]
}

func (s *scope) register() Operand {
	s.target.Registers++
	return Operand(s.target.Registers - 1)
}

func (s *scope) bind(name string, at Operand) { s.names[name] = append(s.names[name], at) }
func (s *scope) unbind(name string)           { s.names[name] = s.names[name][:len(s.names[name])-1] }

func (s *scope) lookup(name string) Operand {
	if bound := s.names[name]; len(bound) > 0 {
		return bound[len(bound)-1]
	}
	if inner, known := s.free[name]; known {
		return inner
	}
	outer := s.outer.lookup(name)
	if outer < 0 {
		s.free[name] = outer
		s.target.Constants = append(s.target.Constants, Binding{name, outer, outer})
	} else {
		s.free[name] = s.register()
		s.target.Captures = append(s.target.Captures, Binding{name, outer, s.free[name]})
		s.nameRegister(s.free[name], Variable{Name: name, IsParameter: s.outer.target.Variable(outer).IsParameter})
	}
	return s.free[name]
}

func (s *scope) emit(e *syntax.Expr, in Instr) int {
	in.Prelude = s.target.Prelude
	s.instrs = append(s.instrs, in)
	s.points = append(s.points, Point{Expr: e, Binder: s.binder, Function: s.target})
	return len(s.instrs) - 1
}

// land makes an earlier jump go to the next instruction.
func (s *scope) land(jump int) { s.instrs[jump].B = Operand(len(s.instrs)) }

// tail compiles e so that the function returns its value.
func (s *scope) tail(e *syntax.Expr) {
	switch e.Kind {
	case syntax.Let:
		s.define(e)
		s.tail(e.Args[1])
		s.unbind(e.Name)
	case syntax.If:
		skip := s.branch(e)
		s.tail(e.Args[1])
		s.land(skip)
		s.tail(e.Args[2])
	case syntax.Call:
		s.emit(e, Instr{Op: Return, Dest: DiscardRegister, A: s.call(e, TailApply)})
	default:
		s.emit(e, Instr{Op: Return, Dest: DiscardRegister, A: s.value(e)})
	}
}

func (s *scope) define(let *syntax.Expr) {
	enclosing := s.binder
	if let.Name != syntax.ArrayLiteralName {
		s.binder = syntax.Spelling(let.Name)
		if syntax.Hidden(let.Name) {
			s.binder = ""
		}
	}
	s.nesting++
	value := s.value(let.Args[0])
	s.nesting--
	s.binder = enclosing
	// The term holds the value until here, even if nothing reads it. Two configurations
	// that differ in it must not pass for one, or a loop would seem to close a round early.
	if value >= 0 && endsInVariable(let.Args[0]) && (let.Name == "" || !mentionsSoon(let.Args[1], let.Name)) {
		s.emit(let, Instr{Op: Move, Dest: DiscardRegister, A: value})
	}
	s.nameRegister(value, Variable{Name: let.Name, nesting: s.nesting})
	s.bind(let.Name, value)
}

func endsInVariable(e *syntax.Expr) bool {
	for e.Kind == syntax.Let {
		e = e.Args[1]
	}
	return e.Kind == syntax.Var
}

// mentionsSoon looks only at the start of e, so that a long chain of lets compiles in linear time.
func mentionsSoon(e *syntax.Expr, name string) bool {
	left := 256
	var mentions func(e *syntax.Expr) bool
	mentions = func(e *syntax.Expr) bool {
		left--
		if e.Kind == syntax.Var {
			return e.Name == name
		}
		for i, arg := range e.Args {
			if left > 0 && !e.Binds(name, i) && mentions(arg) {
				return true
			}
		}
		return false
	}
	return mentions(e)
}

func (s *scope) branch(e *syntax.Expr) int {
	return s.emit(e, Instr{Op: JumpUnless, Dest: DiscardRegister, A: s.value(e.Args[0])})
}

// value compiles e and returns where its value is.
func (s *scope) value(e *syntax.Expr) Operand {
	at := s.compute(e)
	if s.code.Telling {
		s.noteValue(e, at)
	}
	return at
}

func (s *scope) compute(e *syntax.Expr) Operand {
	switch e.Kind {
	case syntax.Unit, syntax.Bool, syntax.Int:
		return s.literal(e)
	case syntax.Var:
		return s.lookup(e.Name)
	case syntax.Let:
		s.define(e)
		result := s.value(e.Args[1])
		s.unbind(e.Name)
		return result
	case syntax.If:
		return s.conditional(e)
	case syntax.Fun:
		return s.closure(e)
	case syntax.Call:
		return s.call(e, Apply)
	case syntax.Par:
		return s.par(e)
	default:
		return s.operation(e)
	}
}

func (s *scope) conditional(e *syntax.Expr) Operand {
	result := s.register()
	skip := s.branch(e)
	s.emit(e, Instr{Op: Move, Dest: result, A: s.value(e.Args[1])})
	done := s.emit(e, Instr{Op: Jump, Dest: DiscardRegister})
	s.land(skip)
	s.emit(e, Instr{Op: Move, Dest: result, A: s.value(e.Args[2])})
	s.land(done)
	return result
}

func (s *scope) closure(e *syntax.Expr) Operand {
	f := &Function{Name: s.binder, Source: e, Prelude: e.Span.Source.Prelude}
	if f.Name == "" {
		f.Name = e.Self
	}
	params, body := e.Params()
	index := s.function(s, f, e.Self, params, body)
	if len(f.Captures) == 0 {
		return s.constant(Constant{Function: int(index)})
	}
	result := s.register()
	s.emit(e, Instr{Op: Close, Dest: result, A: index})
	return result
}

func (s *scope) par(e *syntax.Expr) Operand {
	in := Instr{Op: Fork, Dest: s.register()}
	if s.sequential {
		boundary := func(op Opcode) { s.emit(e, Instr{Op: op, Dest: DiscardRegister}) }
		boundary(BeginLeft)
		in.Op, in.A = Prod, s.value(e.Args[0])
		boundary(BeginRight)
		in.B = s.value(e.Args[1])
		boundary(EndPar)
	} else {
		in.A, in.B = s.task(e.Args[0]), s.task(e.Args[1])
	}
	s.emit(e, in)
	return in.Dest
}

func (s *scope) task(e *syntax.Expr) Operand {
	return s.function(s, &Function{Name: s.target.Name, Source: e, Prelude: s.target.Prelude}, "", nil, e)
}

func (s *scope) operands(args []*syntax.Expr) []Operand {
	operands := make([]Operand, len(args))
	for i, arg := range slices.Backward(args) {
		operands[i] = s.value(arg)
	}
	return operands
}

func (s *scope) call(e *syntax.Expr, op Opcode) Operand {
	function, args := e.Spine()
	operands := s.operands(args)
	callee, result := s.value(function), s.register()
	first := len(s.code.Arguments)
	s.code.Arguments = append(s.code.Arguments, operands...)
	for taken := range args {
		s.emit(e, Instr{Op: op, Dest: result, A: callee, B: Operand(first + taken), C: Operand(len(args) - taken)})
		callee = result
	}
	return result
}

var opcodes = map[syntax.Kind]Opcode{
	syntax.Prod: Prod, syntax.Proj1: Proj1, syntax.Proj2: Proj2, syntax.Length: Length, syntax.Assert: Assert,
	syntax.Alloc: Alloc, syntax.Load: Load, syntax.Store: Store, syntax.CAS: CAS,
}

func (s *scope) operation(e *syntax.Expr) Operand {
	var operands [4]Operand
	start := len(s.instrs)
	copy(operands[:], s.operands(e.Args))
	in := Instr{Op: opcodes[e.Kind], Dest: DiscardRegister, A: operands[0], B: operands[1], C: operands[2], D: operands[3]}
	if e.Kind == syntax.Prim {
		in.Op = Opcode(e.Op)
	}
	if in.Op == Assert || in.Op == Store {
		s.emit(e, in)
		if in.Op == Assert && s.code.Telling {
			s.noteConditions(e, start)
		}
		return s.literal(&syntax.Expr{Kind: syntax.Unit})
	}
	in.Dest = s.register()
	s.emit(e, in)
	return in.Dest
}
