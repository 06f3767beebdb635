package bytecode

import "github.com/musketlang/musket/semantics/syntax"

// Variable is the name that the program gives to a register.
type Variable struct {
	Name string // "" if it has none
	// IsParameter is also set where a function captures another's parameter.
	IsParameter bool
	// nesting counts the lets whose value it helps to compute.
	nesting int
}

// Variable names a register of f.
func (f *Function) Variable(register Operand) Variable {
	if register < 0 || int(register) >= len(f.variables) {
		return Variable{}
	}
	return f.variables[register]
}

// nameRegister keeps the first of the outermost names, so that the array in
// `let seq = (let a = alloc n in a) in let b = seq` is seq.
func (s *scope) nameRegister(register Operand, v Variable) {
	old := s.target.Variable(register)
	if register < FirstParam || v.Name == "" || syntax.Hidden(v.Name) || old.Name != "" && old.nesting <= v.nesting {
		return
	}
	if missing := int(register) + 1 - len(s.target.variables); missing > 0 {
		s.target.variables = append(s.target.variables, make([]Variable, missing)...)
	}
	v.Name = syntax.Spelling(v.Name)
	s.target.variables[register] = v
}
