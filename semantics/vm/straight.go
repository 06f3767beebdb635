package vm

import (
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/thresholds"
)

// Straight runs a program with the left side of each par before the right, on a
// [Runner]. It can tell nothing but the value.
type Straight struct {
	MaxBytes int64
	// MayGoOn is asked now and then, and told the memory in use and the work done.
	MayGoOn func(bytes, work int64) bool
	// RaceFree gives up at the first race. If the run then reaches a value, every
	// schedule is a reordering of its independent steps.
	RaceFree bool
}

// Run reports whether it reached a value. If not, a Machine has to tell why.
func (s Straight) Run(program *syntax.Program) (result syntax.Result, steps int64, ok bool) {
	r := NewRunner(bytecode.Compile(program), s.MaxBytes, thresholds.Shipped())
	r.MayGoOn = func() bool { return s.MayGoOn(r.graph.Bytes()+r.Bytes(), r.graph.work) }
	if !r.Run(Plan{Watch: s.RaceFree, Strict: true}) || !r.Finished() {
		return result, 0, false
	}
	return r.Result(), r.steps, true
}
