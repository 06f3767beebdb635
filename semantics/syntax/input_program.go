package syntax

import "slices"

// HasInputs reports whether the file has an `input` header. It then stands for one program
// for each of its Choices.
func (p *Program) HasInputs() bool { return len(p.inputs) > 0 }

// HasInput reports whether one of its inputs has this name.
func (p *Program) HasInput(name string) bool { return p.input(name) != nil }

// InputNames lists its inputs in order.
func (p *Program) InputNames() (names []string) {
	for _, in := range p.inputs {
		names = append(names, in.name)
	}
	return names
}

// IsOneProgram reports whether every input, if there is any, is fixed.
func (p *Program) IsOneProgram() bool { return len(p.fixed) == len(p.inputs) }

// Fixed is the values that WithInputs has given.
func (p *Program) Fixed() Choice { return slices.Clone(p.fixed) }

func (p *Program) input(name string) *input {
	if at := slices.IndexFunc(p.inputs, func(in *input) bool { return in.name == name }); at >= 0 {
		return p.inputs[at]
	}
	return nil
}

// WithInputs returns the program with some of its inputs fixed. Whether the values are in
// their domains depends on the params, and Choices tells.
func (p *Program) WithInputs(choice Choice) (*Program, error) {
	for _, setting := range choice {
		if !p.HasInput(setting.Name) {
			err := p.Sources[0].At(0).Errorf("the program has no input %s", setting.Name)
			if p.Params[setting.Name] != nil {
				err.Hint = setting.Name + " is a param; set it with --param"
			}
			return nil, err
		}
	}
	return p.For(choice), nil
}

// For is WithInputs that passes over the settings of other programs' inputs.
func (p *Program) For(choice Choice) *Program {
	chosen := *p
	chosen.fixed = make(Choice, 0, len(p.inputs))
	for _, in := range p.inputs {
		value, isFixed := choice.value(in.name)
		if !isFixed {
			value, isFixed = p.fixed.value(in.name)
		}
		if isFixed {
			chosen.fixed = append(chosen.fixed, Setting{in.name, value})
		}
	}
	return &chosen
}

// termValues is the choice that Term takes.
func (p *Program) termValues() Choice {
	if p.IsOneProgram() {
		return p.fixed
	}
	first, _ := p.FirstChoice() // with none there is no program, and any term will do
	return first
}

// InputShape is equal for two choices of one file if their terms differ only in the
// scalars that TermAndScalars lists.
func (p *Program) InputShape() string {
	var shape []byte
	for _, setting := range p.termValues() {
		shape = setting.Value.appendShape(shape)
	}
	return string(shape)
}

// TypeCases lists programs of the file, in order, that are all typed only if every one is.
// MiniDet does not look at the value of a scalar or the length of an array, but it knows only
// arrays of integers. So there is the first choice, and the first with any other element.
func (p *Program) TypeCases() (cases []*Program, err error) {
	defer catch(&err)
	first, err := p.FirstChoice()
	if err != nil {
		return nil, err
	}
	cases = []*Program{p.For(first)}
	axes := axesOf(p)
	var others []int
	for i, a := range axes {
		if a.domain.kind == arrayKind && a.domain.element.kind != intKind {
			others = append(others, i)
		}
	}
	hasOther := func(c Choice) bool {
		return slices.ContainsFunc(others, func(i int) bool { return len(c[i].Value.elements) > 0 })
	}
	if len(others) == 0 || hasOther(first) {
		return cases, nil
	}
	// Only the bounds bear on a length.
	w := newWalk(axes)
	w.onlyBounds = true
	for choice := range w.all {
		if hasOther(choice) {
			return append(cases, p.For(choice)), nil
		}
	}
	return cases, nil
}
