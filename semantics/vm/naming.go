package vm

import (
	"slices"
	"strings"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// Naming says how well a name fits an array, from worst to best.
type Naming uint8

// The values of Naming.
const (
	Nameless Naming = iota
	// ByParameter is a parameter through which some step reaches the array.
	ByParameter
	// ByMaker is a let that the array is only a part of, or one in a function that returns it.
	ByMaker
	// ByOwner is the variable that holds it where it is used.
	ByOwner
)

// ArrayName is the name that the user's program gives to what the task at an
// Allocating node is about to make. It follows the array out of the calls that return it.
func (g *Graph) ArrayName(id NodeID) (name string, fit Naming) {
	const nearby = 12
	o := g.objectOf(id)
	carried := flow{returned: true}
	for frame, left := o.fields()[frameField], nearby; frame != Unit && left > 0 && carried.returned; left-- {
		carried = g.flowAfter(g.object(frame).header().label(), carried.path)
		if carried.name != "" {
			name = carried.name
		}
		frame = g.object(frame).fields()[0]
	}
	switch {
	case carried.name != "" && !carried.returned:
		return name, ByOwner
	case name == "":
		name = g.Binder(id)
	}
	if name == "" {
		return "", Nameless
	}
	return name, ByMaker
}

// flow is what a frame does with a value that holds an array. A path is the way from a
// value to the array, with a 1 or a 2 for each projection.
type flow struct {
	name     string // of the user's first variable that is the array itself
	returned bool
	path     string // within what is returned
}

type flowKey struct {
	pc   int
	path string
}

// flowAfter follows the value that the instruction at pc gives.
func (g *Graph) flowAfter(pc int, path string) flow {
	f, known := g.flows[flowKey{pc, path}]
	if !known {
		if g.flows == nil {
			g.flows = map[flowKey]flow{}
		}
		const calls = 2
		f = g.follow(pc, g.code.Instrs[pc].Dest, path, calls)
		g.flows[flowKey{pc, path}] = f
	}
	return f
}

// follow reads on from pc, through all branches, and so many calls deep.
func (g *Graph) follow(pc int, register bytecode.Operand, path string, calls int) (f flow) {
	const reach, longestPath = 512, 16
	function, paths := g.code.Points[pc].Function, map[bytecode.Operand]string{}
	hold := func(register bytecode.Operand, path string) {
		if len(path) <= longestPath {
			paths[register] = path
		}
		if path == "" && f.name == "" && !function.Prelude {
			f.name = function.Variable(register).Name
		}
	}
	hold(register, path)
	for at := pc + 1; at < min(pc+reach, len(g.code.Instrs)) && g.code.Points[at].Function == function; at++ {
		in := g.code.Instrs[at]
		for i, operand := range g.code.Reads(in) {
			path, holds := paths[operand]
			switch {
			case !holds:
			case in.Op == bytecode.Move:
				hold(in.Dest, path)
			case in.Op == bytecode.Prod:
				hold(in.Dest, "12"[i:i+1]+path)
			case in.Op == bytecode.Proj1 && strings.HasPrefix(path, "1"), in.Op == bytecode.Proj2 && strings.HasPrefix(path, "2"):
				hold(in.Dest, path[1:])
			case in.Op == bytecode.Return:
				f.returned, f.path = true, path
			case calls > 0 && i > 0 && g.knownCallee(in) != nil:
				if inner := g.follow(g.knownCallee(in).Entry, bytecode.FirstParam+bytecode.Operand(i-1), path, calls-1); inner.returned {
					hold(in.Dest, inner.path)
				}
			}
		}
	}
	// What main gives goes to no other line.
	f.returned = f.returned && function != g.code.Main()
	return f
}

// knownCallee is the closed function that an instruction calls with all its arguments, or nil.
func (g *Graph) knownCallee(in bytecode.Instr) *bytecode.Function {
	if in.Op != bytecode.Apply && in.Op != bytecode.TailApply || in.A >= 0 || g.code.Constants[^in.A].Literal != nil {
		return nil
	}
	if callee := g.code.Functions[g.code.Constants[^in.A].Function]; callee.Arity == int(in.C) {
		return callee
	}
	return nil
}

// onOneArray lists the prelude's functions whose steps are all on their first argument.
var onOneArray = []string{"get", "set", "atomic_add", "fetch_add", "swap", "pread", "pwrite", "fill", "lock", "unlock"}

// NameAt is the variable by which the user's line names the array of a step.
func (g *Graph) NameAt(step Access) (name string, fit Naming) {
	in, point := &g.code.Instrs[step.site], &g.code.Points[step.site]
	array, operand := point.Expr, in.A
	if point.Expr.Kind == syntax.Call {
		function, args := point.Expr.Spine()
		if function.Kind != syntax.Var || !slices.Contains(onOneArray, function.Name) || len(args) != int(in.C) {
			return "", Nameless
		}
		array, operand = args[0], g.code.Arguments[in.B]
	} else if len(array.Args) > 0 {
		array = array.Args[0]
	}
	switch {
	case array.Kind != syntax.Var || syntax.Hidden(array.Name):
		return "", Nameless
	case point.Function.Variable(operand).IsParameter:
		return syntax.Spelling(array.Name), ByParameter
	}
	return syntax.Spelling(array.Name), ByOwner
}
