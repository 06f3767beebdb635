// Package por is the partial-order reduction: which steps depend on each other,
// which happen before which, and so which tasks a search must try at a state.
// It knows steps, not the VM. docs/search.md gives the arguments.
//
// The stateful search uses [Futures], a [Planner] or [Forecaster], and [SleepSets]. The stateless
// one uses [History] and [Races].
package por

// Task numbers a task. Zero is none.
type Task uint32

// Cell numbers a memory cell.
type Cell uint32

// Access is what a step does to memory.
type Access struct {
	Cell   Cell
	Writes bool
}

// Conflicts reports whether two tasks' accesses are dependent.
func (a Access) Conflicts(b Access) bool { return a.Cell == b.Cell && (a.Writes || b.Writes) }

// Step is an access by a task.
type Step struct {
	Task Task
	Access
}
