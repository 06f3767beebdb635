package answer

import (
	"cmp"
	"strconv"

	"github.com/musketlang/musket/semantics/syntax"
)

// StepKind is what a step does.
type StepKind string

// The kinds of step.
const (
	LoadStep      StepKind = "load"
	StoreStep     StepKind = "store"
	CASStep       StepKind = "cas"
	FailedCASStep StepKind = "failed cas"
	// ChoiceStep is any step of a call of choose. Its Task is the caller, and not the
	// child that the schedule names. After is the value, or "" if the schedule ends first.
	ChoiceStep StepKind = "choice"
)

// Step is one step of a schedule, in the user's terms.
type Step struct {
	Task string
	// Round gives the index of each parfor that the task works for, as in "i=1, j=0", or is "".
	Round string
	Kind  StepKind
	// Span is the user's expression; for a step inside the prelude, the call.
	Span  syntax.Span
	Array *Array
	Index int
	// Before and After are the cell's contents.
	Before, After string
	Preempts      bool
	// Folded is set on each step of a choice but its last, which stands for them all.
	Folded bool
}

// Array is an array that a schedule makes.
type Array struct {
	// Name is the variable that the program knows it by, with a number if need be.
	Name   string
	Length int
	// Since is the number of steps that came before it.
	Since int
}

// Cell names the cell of a step: x for a reference, a[2] in a longer array.
func (s Step) Cell() string {
	if s.Array.Length == 1 {
		return s.Array.Name
	}
	return s.Array.Name + "[" + strconv.Itoa(s.Index) + "]"
}

// Effect says in a few words what a step did, as in "x ← 1" or "x is 0".
func (s Step) Effect() string {
	switch s.Kind {
	case LoadStep:
		return s.Cell() + " is " + s.Before
	case StoreStep:
		return s.Cell() + " ← " + s.After
	case ChoiceStep:
		return "chooses " + cmp.Or(s.After, "a value")
	case CASStep:
		return "CAS " + s.Cell() + " " + s.Before + " → " + s.After
	default:
		return "CAS fails: " + s.Cell() + " is " + s.Before
	}
}

// Account is a schedule told step by step.
type Account struct {
	Steps       []Step
	Arrays      []*Array
	Preemptions int
	Stuck       *Stuck // if the schedule is bad
	Value       string // if it is good
}
