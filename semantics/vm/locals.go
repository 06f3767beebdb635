package vm

import (
	"math/big"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// Local is a variable that a task still needs.
type Local struct {
	bytecode.Variable
	Function *bytecode.Function
	// Site is the user's own expression at which its frame stands.
	Site  syntax.Span
	Value Value
}

// Locals lists the named variables in a few of the newest frames of a node, innermost first.
func (g *Graph) Locals(id NodeID) (locals []Local) {
	const nearby = 12
	for frame, left := g.objectOf(id).fields()[frameField], nearby; frame != Unit && left > 0; left-- {
		point := &g.code.Points[g.object(frame).header().label()]
		site := point.Expr.Span
		if at := g.saved(frame, bytecode.SiteRegister); at.isSmall() {
			site = g.code.Points[at.small()].Expr.Span
		}
		for _, register := range point.Saved {
			if v := point.Function.Variable(register); v.Name != "" {
				locals = append(locals, Local{v, point.Function, site, g.saved(frame, register)})
			}
		}
		frame = g.object(frame).fields()[0]
	}
	return locals
}

// Depth counts the frames of a node.
func (g *Graph) Depth(id NodeID) int { return int(g.depth(g.objectOf(id).fields()[frameField])) }

// Standing is the instruction at which a task stands, and the user's own behind that.
func (g *Graph) Standing(id NodeID) (at, site *bytecode.Point) {
	return &g.code.Points[g.objectOf(id).header().label()], g.sitePoint(id)
}

// LiveArrays counts those that have not been collected.
func (m *Machine) LiveArrays() int { return len(m.live) }

// Size is an integer's value, an array's length, or how deeply pairs and closures nest
// in a value. heights keeps the last of these from one call to the next.
func (g *Graph) Size(v Value, heights map[Value]int64) *big.Int {
	switch {
	case g.isInteger(v):
		return new(big.Int).Set(g.toBig(v, new(big.Int)))
	case g.kindOf(v) == arrayObject:
		return big.NewInt(int64(g.Length(v)))
	}
	return big.NewInt(g.height(v, heights))
}

// height adds the integers in a value, so that a counter is seen inside a pair.
func (g *Graph) height(v Value, heights map[Value]int64) int64 {
	kind := g.kindOf(v)
	switch {
	case v.isSmall():
		return v.small()
	case kind != pairObject && kind != closureObject && kind != partialObject:
		return 0
	}
	height, known := heights[v]
	if !known {
		for _, part := range g.object(v).fields() {
			height = max(height, 1+g.height(part, heights))
		}
		heights[v] = height
	}
	return height
}
