package vm

import (
	"math/big"

	"github.com/musketlang/musket/semantics/syntax"
)

// equal is `==` on interned values. Interning decides it except for functions,
// since closures of different code can stand for one term.
func (g *Graph) equal(a, b Value) bool { return a == b || (a|b)&1 == 0 && g.equalTerms(a, b) }

func (g *Graph) equalTerms(a, b Value) bool {
	if !g.holds(a, holdsFunction) || !g.holds(b, holdsFunction) {
		return false
	}
	if g.terms == nil {
		g.terms = map[Value]*syntax.Expr{}
	}
	before := g.comparer.Subterms()
	same := g.comparer.Equal(g.term(a, g.terms, nil), g.term(b, g.terms, nil))
	g.work += 16 * int64(g.comparer.Subterms()-before)
	return same
}

// term turns a value back into the term that it stands for, without recursion.
// It records terms in known, and passes each new array to met.
func (g *Graph) term(root Value, known map[Value]*syntax.Expr, met func(*array)) *syntax.Expr {
	for stack := []Value{root}; len(stack) > 0; {
		height := len(stack)
		v := stack[height-1]
		if known[v] != nil {
			stack = stack[:height-1]
			continue
		}
		for _, part := range g.parts(v) {
			if known[part] == nil {
				stack = append(stack, part)
			}
		}
		if len(stack) == height {
			known[v] = g.termFromParts(v, known)
			if met != nil && g.kindOf(v) == arrayObject {
				met(g.array(v))
			}
		}
	}
	return known[root]
}

// parts lists the values that the term of v is made from.
func (g *Graph) parts(v Value) []Value {
	switch g.kindOf(v) {
	case pairObject, partialObject:
		return g.object(v).fields()
	case closureObject:
		o := g.object(v)
		parts := append([]Value(nil), o.fields()...)
		for _, constant := range g.code.Functions[o.header().label()].Constants {
			parts = append(parts, g.constants[^constant.Outer])
		}
		return parts
	default:
		return nil
	}
}

func (g *Graph) termFromParts(v Value, known map[Value]*syntax.Expr) *syntax.Expr {
	parts := g.parts(v)
	switch kind := g.kindOf(v); {
	case v == Unit:
		return &syntax.Expr{Kind: syntax.Unit}
	case v.isBool():
		return &syntax.Expr{Kind: syntax.Bool, Bool: v == trueValue}
	case g.isInteger(v):
		return &syntax.Expr{Kind: syntax.Int, Int: g.toBig(v, new(big.Int))}
	case kind == arrayObject:
		return &syntax.Expr{Kind: syntax.Loc, Loc: int(g.object(v).note())}
	case kind == pairObject:
		return &syntax.Expr{Kind: syntax.Pair, Args: []*syntax.Expr{known[parts[0]], known[parts[1]]}}
	case kind == partialObject:
		f := known[parts[0]]
		return evaluated(f.Args[0].Substitute(f.Name, known[parts[1]]).Substitute(f.Self, f))
	}
	f := g.code.Functions[g.object(v).header().label()]
	term := f.Source
	for i, capture := range f.Captures {
		term = term.Substitute(capture.Name, known[parts[i]])
	}
	for i, constant := range f.Constants {
		term = term.Substitute(constant.Name, known[parts[len(f.Captures)+i]])
	}
	return evaluated(term)
}

func evaluated(function *syntax.Expr) *syntax.Expr {
	closure := *function
	closure.Kind = syntax.Closure
	return &closure
}

// Value is what main gave, once the machine has Finished.
func (m *Machine) Value() Value { return m.graph.nodes[m.At(Main)].operand }

// ReachesArrays reports whether the Result of v depends on the cells.
func (g *Graph) ReachesArrays(v Value) bool { return g.holds(v, holdsArray) }

// Result is a value as a term, with the present contents of the arrays it reaches.
func (m *Machine) Result(v Value) syntax.Result {
	g, known := m.graph, map[Value]*syntax.Expr{}
	var arrays []*array
	met := func(a *array) { arrays = append(arrays, a) }
	result := syntax.Result{Value: g.term(v, known, met), Arrays: map[int][]*syntax.Expr{}}
	for i := 0; i < len(arrays); i++ {
		a := arrays[i]
		cells := make([]*syntax.Expr, a.length)
		for j := range cells {
			if content := m.cells[int(a.first)+j]; content.isSmall() && uint64(content.small()) > 1<<10 {
				cells[j] = g.termFromParts(content, nil) // seldom shared, so not worth a place in known
			} else {
				cells[j] = g.term(content, known, met)
			}
		}
		result.Arrays[known[a.value].Loc] = cells
		g.work += int64(a.length)
	}
	g.work += 16 * int64(len(known))
	return result
}
