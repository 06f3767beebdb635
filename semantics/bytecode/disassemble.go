package bytecode

import (
	"fmt"
	"strings"

	"github.com/musketlang/musket/semantics/syntax"
)

func (op Opcode) String() string {
	return [...]string{
		"add", "sub", "mul", "div", "mod", "eq", "lt", "le", "gt", "ge", "or", "and",
		"move", "prod", "proj1", "proj2", "length", "assert", "jump", "unless", "close", "return",
		"enter", "apply", "tailapply", "alloc", "load", "store", "cas", "fork", "left", "right", "endpar",
	}[op]
}

// Disassemble lists the code, with each instruction's source line and, where a
// frame can be suspended, the registers that it saves.
func (c *Code) Disassemble() string {
	var out strings.Builder
	for pc, in := range c.Instrs {
		point := c.Points[pc]
		if in.Op == Enter {
			fmt.Fprintf(&out, "\n%s: %d parameters, %s\n", c.functionName(in.A), point.Function.Arity,
				syntax.Printable(point.Expr.Span.String()))
		}
		line := fmt.Sprintf("%5d  %-44s ; line %d", pc, c.instruction(in), point.Expr.Span.Line())
		if in.Op >= Enter && len(point.Saved) > 0 {
			line += ", saves " + c.operands(point.Saved)
		}
		out.WriteString(line + "\n")
	}
	return strings.TrimPrefix(out.String(), "\n")
}

func (c *Code) instruction(in Instr) string {
	words := []string{in.Op.String()}
	if in.Dest != DiscardRegister {
		words = []string{c.operand(in.Dest), "=", in.Op.String()}
	}
	switch in.Op {
	case Close:
		words = append(words, c.functionName(in.A))
	case Fork:
		words = append(words, c.functionName(in.A), c.functionName(in.B))
	}
	if reads := c.Reads(in); len(reads) > 0 {
		words = append(words, c.operands(reads))
	}
	if in.Op == Jump || in.Op == JumpUnless {
		words = append(words, fmt.Sprint("to ", in.B))
	}
	return strings.Join(words, " ")
}

func (c *Code) functionName(index Operand) string {
	return fmt.Sprintf("%s@%d", c.Functions[index].Name, c.Functions[index].Entry)
}

func (c *Code) operands(operands []Operand) string {
	texts := make([]string, len(operands))
	for i, operand := range operands {
		texts[i] = c.operand(operand)
	}
	return strings.Join(texts, " ")
}

func (c *Code) operand(operand Operand) string {
	if operand >= 0 {
		return fmt.Sprint("r", operand)
	}
	constant := c.Constants[^operand]
	if constant.Literal == nil {
		return c.functionName(Operand(constant.Function))
	}
	return syntax.Format(constant.Literal, 0)
}
