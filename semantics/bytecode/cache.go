package bytecode

import (
	"slices"
	"sync"

	"github.com/musketlang/musket/semantics/syntax"
)

// Cache compiles the programs of one file, with one set of params, for many choices of its
// inputs. Choices whose arrays have the same lengths share all but their constants. It is
// safe for concurrent use, and the zero Cache is empty.
type Cache struct {
	mutex     sync.Mutex
	templates map[string]*template // by syntax.Program.InputShape
	instrs    int
}

// template is code with a constant for each scalar of the inputs.
type template struct {
	code  *Code
	slots []Operand
}

// maxCachedInstrs bounds the memory of a Cache whose inputs have many lengths.
const maxCachedInstrs = 1 << 16

// Compile is the package's Compile. A nil Cache keeps nothing.
func (c *Cache) Compile(program *syntax.Program) *Code {
	if c == nil {
		return Compile(program)
	}
	term, scalars := program.TermAndScalars()
	t := c.template(program.InputShape(), term, scalars)
	code := *t.code
	code.Constants = slices.Clone(code.Constants)
	for i, slot := range t.slots {
		code.Constants[^slot].Literal = scalars[i]
	}
	return &code
}

func (c *Cache) template(shape string, term *syntax.Expr, scalars []*syntax.Expr) *template {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if known := c.templates[shape]; known != nil {
		return known
	}
	compiling := &compiler{code: &Code{}, slots: map[*syntax.Expr]Operand{}}
	for _, scalar := range scalars {
		compiling.slots[scalar] = 0
	}
	t := &template{code: compiling.program(term)}
	for _, scalar := range scalars {
		t.slots = append(t.slots, compiling.slots[scalar])
	}
	if c.templates == nil || c.instrs > maxCachedInstrs {
		c.templates, c.instrs = map[string]*template{}, 0
	}
	c.templates[shape], c.instrs = t, c.instrs+len(t.code.Instrs)
	return t
}
