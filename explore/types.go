package explore

import "github.com/musketlang/musket/explore/internal/answer"

// These types are shared with the methods. `go doc ./explore/internal/answer NAME`
// lists the fields of each.

// Verdict says whether a property holds.
type Verdict = answer.Verdict

// The verdicts.
const (
	Yes     = answer.Yes
	No      = answer.No
	Unknown = answer.Unknown
)

// Stop names what ended a search early. Besides the constants it can name a
// limit of the VM: "array length", "integer size", "stack depth" or "tasks".
type Stop = answer.Stop

// The stops.
const (
	StoppedByTimeout   = answer.StoppedByTimeout
	StoppedByMemory    = answer.StoppedByMemory
	StoppedByInterrupt = answer.StoppedByInterrupt // the context was cancelled
	StoppedByCycle     = answer.StoppedByCycle     // a state repeats, and DPOR keeps no table
	StoppedBySize      = answer.StoppedBySize      // too many tasks to look for a least schedule
	StoppedByFault     = answer.StoppedByFault     // see Fault
)

// Fault is a mistake in musket itself. What was known before it still holds.
type Fault = answer.Fault

// Limits bounds a search or a run. Zero means no bound, except that no search
// holds more than vm.MaxBytes.
type Limits = answer.Limits

// Schedule is a list of the tasks that take each step.
type Schedule = answer.Schedule

// Race is a pair of dependent steps that two schedules take in opposite orders.
// The schedules agree on their first BadStep steps. Then the bad one takes step
// BadStep, while the good one holds that task back until after step GoodStep.
// Steps count from 0.
type Race = answer.Race

// Difference is two good schedules with different results, and the Race at which they part.
type Difference = answer.Difference

// GoodRun is a good schedule and its result, in source syntax.
type GoodRun = answer.GoodRun

// Cause is what a few trial runs suggest has kept a search from finishing. It is a
// guess, and no verdict rests on it.
type Cause = answer.Cause

// LongLoop is a loop or a recursion that a trial run did not leave.
type LongLoop = answer.LongLoop

// Contention is the cell on which the most tasks raced in a trial run.
type Contention = answer.Contention

// Growth is something that moved only one way in a trial run, and how far it got.
type Growth = answer.Growth

// GrowthKind says what grows.
type GrowthKind = answer.GrowthKind

// The kinds.
const (
	GrowingVariable = answer.GrowingVariable
	GrowingCell     = answer.GrowingCell
	GrowingIndex    = answer.GrowingIndex  // of a loop in the prelude, which has a bound
	GrowingCalls    = answer.GrowingCalls  // that have not returned
	GrowingArrays   = answer.GrowingArrays // that are still reachable
	GrowingTasks    = answer.GrowingTasks
)

// Hang is an endless run: after Tasks, the steps of Loop come back to the same
// configuration. Loop is empty if no task is ready.
type Hang = answer.Hang

// HangKind says how a run goes on forever.
type HangKind = answer.HangKind

// The kinds.
const (
	Deadlock   = answer.Deadlock   // a fair loop that changes no cell
	Livelock   = answer.Livelock   // a fair loop that changes one
	UnfairLoop = answer.UnfairLoop // no hang, since it passes over a ready task; only from Run
)

// HangAccount is a Hang told step by step: its way in, and one round of its loop.
type HangAccount = answer.HangAccount

// LoopingTask is a task of an endless run that is not just waiting for its children.
type LoopingTask = answer.LoopingTask

// CellValue is a cell and a value that it holds, in the user's terms.
type CellValue = answer.CellValue

// Activity is what a task does while a run goes round its loop.
type Activity = answer.Activity

// The activities.
const (
	Waits         = answer.Waits         // its steps change no cell
	Writes        = answer.Writes        // one of its steps does
	LoopsSilently = answer.LoopsSilently // it takes no step ever again
	IsPassedOver  = answer.IsPassedOver  // it is ready, but the loop is unfair
)

// Stuck is a task to which no rule applies.
type Stuck = answer.Stuck

// Condition is a part of an assertion that failed, with the values that it compared.
type Condition = answer.Condition

// Term is an expression and the value that it had.
type Term = answer.Term

// Frame is one entry of a call stack.
type Frame = answer.Frame

// Turn is some consecutive steps of one task.
type Turn = answer.Turn

// Minimize is the measure by which a bad schedule is made as small as it can be.
type Minimize = answer.Minimize

// The measures.
const (
	FewestPreemptions = answer.FewestPreemptions // and then fewest steps
	FewestSteps       = answer.FewestSteps       // and then fewest preemptions
	AsFound           = answer.AsFound
)

// Policy picks the task that takes each step of a single run.
type Policy = answer.Policy

// The policies.
const (
	// Fair runs the leftmost task, but gives every task a step whenever a state
	// repeats or much time has passed. It ends wait loops that Left never leaves.
	Fair   = answer.Fair
	Left   = answer.Left
	Right  = answer.Right
	Random = answer.Random
)

// Outcome is how a single run ends.
type Outcome = answer.Outcome

// The outcomes.
const (
	ReachedValue = answer.ReachedValue
	GotStuck     = answer.GotStuck
	Diverges     = answer.Diverges // it is known to go on forever
	HitLimit     = answer.HitLimit
)

// RunOptions steers Run. The zero value is the Fair policy with no limits.
type RunOptions = answer.RunOptions

// Execution is what Run saw.
type Execution = answer.Execution

// StepKind is what a step does.
type StepKind = answer.StepKind

// The kinds of step.
const (
	LoadStep      = answer.LoadStep
	StoreStep     = answer.StoreStep
	CASStep       = answer.CASStep
	FailedCASStep = answer.FailedCASStep
	ChoiceStep    = answer.ChoiceStep // a step inside choose; see Step.Folded
)

// Step is one step of a schedule, in the user's terms.
type Step = answer.Step

// Array is an array that a schedule makes.
type Array = answer.Array

// Account is a schedule told step by step.
type Account = answer.Account

// Explored is the size of a search.
type Explored = answer.Explored

// Progress is the state of a search that is under way.
type Progress = answer.Progress

// Count is a size. At most one of Exact, Infinite and Stopped is set.
type Count = answer.Count

// MaxGraphStates is the size of the largest graph that StateGraph gives.
const MaxGraphStates = answer.MaxGraphStates

// State is a node of the state graph.
type State = answer.State

// Edge is a step from one state to another.
type Edge = answer.Edge

// Method names the way in which the verdicts were reached. Besides the constants it
// can be the name of a reduction.
type Method = answer.Method

// The methods that take the place of a search.
const (
	// OneRun is a run in which all parallel accesses commute, so that it stands for every schedule.
	OneRun = answer.OneRun
	// ReversedRace is runs that take the two steps of a race in either order.
	ReversedRace = answer.ReversedRace
	// RaceSearch is a search over the orders of the racing steps alone.
	RaceSearch = answer.RaceSearch
)

// Conflict is two parallel accesses that do not commute, and so kept one run from
// standing for all.
type Conflict = answer.Conflict
