package vm

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// Site is the user's own expression at which a task stands: where the task is
// inside the prelude, the call that led there.
func (g *Graph) Site(id NodeID) syntax.Span { return g.sitePoint(id).Expr.Span }

func (g *Graph) sitePoint(id NodeID) *bytecode.Point {
	return &g.code.Points[g.objectOf(id).fields()[siteField].small()]
}

// Operands are those of the step at a node: no value for a load, one for a
// store, and the old and the new for a CAS.
func (g *Graph) Operands(id NodeID) (array Value, index int, values []Value) {
	operands := g.operands(id)
	return operands[0], int(operands[1].small()), operands[2:]
}

// Length is the length of an array.
func (g *Graph) Length(array Value) int { return int(g.array(array).length) }

// Binder is the name that the user's program gives to what the task at an
// Allocating node is about to make, or "". Where a prelude function names it too,
// as a part of what it gives the user, that name follows after a dot.
func (g *Graph) Binder(id NodeID) string {
	const nearby = 6
	o, binder, part := g.objectOf(id), g.sitePoint(id).Binder, ""
	frame := o.fields()[frameField]
	for left := nearby; frame != Unit && left > 0; frame, left = g.object(frame).fields()[0], left-1 {
		switch pc := g.object(frame).header().label(); {
		case !g.code.Instrs[pc].Prelude:
			binder = cmp.Or(binder, g.code.Points[pc].Binder)
			if binder != "" {
				left = 0
			}
		case pc != o.header().label() && part == "" && g.code.Points[pc].Binder != "":
			part = "." + g.code.Points[pc].Binder
		}
	}
	if binder == "" {
		return strings.TrimPrefix(part, ".")
	}
	return binder + part
}

// Frame is one entry of a call stack.
type Frame struct {
	Task     Task
	Function string // "" for an anonymous one
	Span     syntax.Span
}

// Access is a step that is about to be taken.
type Access struct {
	Kind  NodeKind
	Site  syntax.Span
	Array Value
	Index int
	// Before and After are the cell's contents. A CAS that fails does not write.
	Before, After Value
	Writes        bool

	site int
}

// Upcoming is the step of a task that is ready.
func (m *Machine) Upcoming(t Task) Access {
	g, id := m.graph, m.At(t)
	return g.access(m.Kind(t), g.objectOf(id).fields()[siteField], g.operands(id), m.cells)
}

func (g *Graph) access(kind NodeKind, site Value, operands, cells []Value) Access {
	a := Access{Kind: kind, site: int(site.small()), Site: g.code.Points[site.small()].Expr.Span, Array: operands[0], Index: int(operands[1].small())}
	a.Before = cells[int(g.array(a.Array).first)+a.Index]
	a.After, a.Writes = a.Before, kind == Storing || kind == Swapping && g.equal(a.Before, operands[2])
	if a.Writes {
		a.After = operands[1+kind-Loading]
	}
	return a
}

// StuckNodes lists where the task that is Stuck stands, and then the tasks that wait
// for it, up to limit.
func (m *Machine) StuckNodes(limit int) []NodeID { return m.nodesAbove(m.stuck, limit) }

func (m *Machine) nodesAbove(t Task, limit int) (nodes []NodeID) {
	for ; t != NoTask && len(nodes) < limit; t = m.graph.names.Parent(t) {
		nodes = append(nodes, m.At(t))
	}
	return nodes
}

// CallStack is Graph.CallStack for a stuck task of m.
func (m *Machine) CallStack(t Task, limit int) []Frame {
	return m.graph.CallStack(t, m.nodesAbove(t, math.MaxInt), limit)
}

// CallStack lists up to limit frames of a stuck task and then of the tasks that
// wait for it, which stand at nodes, innermost first. Tail calls leave no frame, but
// for the user's call into the prelude.
func (g *Graph) CallStack(t Task, nodes []NodeID, limit int) []Frame {
	var frames []Frame
	add := func(point *bytecode.Point) {
		frame := Frame{t, point.Function.Name, point.Expr.Span}
		switch last := len(frames) - 1; {
		case last < 0 || frames[last].Span != frame.Span:
			frames = append(frames, frame)
		case last > 0:
			frames[last].Task = t // a parfor is one frame, of the task that called it
		}
	}
	for ; len(nodes) > 0 && len(frames) < limit; t, nodes = g.names.Parent(t), nodes[1:] {
		o := g.objectOf(nodes[0])
		if len(frames) == 0 {
			add(&g.code.Points[o.header().label()])
		}
		add(g.sitePoint(nodes[0]))
		for frame := o.fields()[frameField]; frame != Unit && len(frames) < limit; frame = g.object(frame).fields()[0] {
			pc := g.object(frame).header().label()
			if saved := g.code.Points[pc].Saved; !g.code.Instrs[pc].Prelude {
				add(&g.code.Points[pc])
			} else if len(saved) > 0 && saved[0] == bytecode.SiteRegister {
				add(&g.code.Points[g.object(frame).fields()[1].small()])
			}
		}
	}
	return frames
}

// Reason says why the task at a Stuck node has no rule, and gives the operands
// there. arrayName names an array.
func (g *Graph) Reason(id NodeID, arrayName func(Value) string) (reason string, values []string) {
	operands := g.operands(id)
	for _, v := range operands {
		values = append(values, g.Brief(v, arrayName))
	}
	switch op := g.code.Instrs[g.objectOf(id).header().label()].Op; op {
	case bytecode.Assert:
		if operands[0] == falseValue {
			return "assertion failed", values
		}
		return "assertion failed: " + values[0] + " is not a Boolean", values
	case bytecode.JumpUnless:
		return "the condition " + values[0] + " is not a Boolean", values
	case bytecode.Proj1, bytecode.Proj2:
		return values[0] + " is not a pair", values
	case bytecode.Apply, bytecode.TailApply:
		return "call of " + values[0] + ", which is not a function", values
	case bytecode.Alloc:
		return "alloc needs an integer that is not negative, not " + values[0], values
	case bytecode.Or, bytecode.And:
		return fmt.Sprintf("%s needs Booleans, not %s and %s", syntax.Op(op), values[0], values[1]), values
	case bytecode.Length, bytecode.Load, bytecode.Store, bytecode.CAS:
		switch {
		case g.kindOf(operands[0]) != arrayObject:
			return values[0] + " is not an array", values
		case !g.isInteger(operands[1]):
			return "the index " + values[1] + " is not an integer", values
		}
		return fmt.Sprintf("index %s out of range: %s has length %d", values[1], values[0], g.Length(operands[0])), values
	default:
		return fmt.Sprintf("%s needs integers, not %s and %s", syntax.Op(op), values[0], values[1]), values
	}
}

// Brief prints a value within about a line.
func (g *Graph) Brief(v Value, arrayName func(Value) string) string {
	if v.isSmall() {
		return strconv.FormatInt(v.small(), 10)
	}
	const room = 48
	var out strings.Builder
	var write func(v Value)
	write = func(v Value) {
		switch kind := g.kindOf(v); {
		case v.isSmall():
			out.WriteString(strconv.FormatInt(v.small(), 10))
		case kind == notAnObject:
			out.WriteString(map[Value]string{Unit: "()", falseValue: "false", trueValue: "true"}[v])
		case out.Len() > room:
			out.WriteString("…")
		case kind == bigObject:
			if n := g.toBig(v, new(big.Int)); n.BitLen() > 4*room {
				fmt.Fprintf(&out, "<an integer of %d bits>", n.BitLen())
			} else {
				out.WriteString(n.String())
			}
		case kind == arrayObject:
			out.WriteString(arrayName(v))
		case kind == pairObject:
			out.WriteString("(")
			write(g.object(v).fields()[0])
			out.WriteString(", ")
			write(g.object(v).fields()[1])
			out.WriteString(")")
		default:
			for g.kindOf(v) == partialObject {
				v = g.object(v).fields()[0]
			}
			out.WriteString(strings.TrimSpace("<fun "+g.code.Functions[g.object(v).header().label()].Name) + ">")
		}
	}
	write(v)
	return out.String()
}
