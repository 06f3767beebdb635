package explore

import (
	"cmp"
	"math/big"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/spread"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// prepareChoices gives the workers that each program may use.
func (m *measurer) prepareChoices() (workers int, err error) {
	if !m.program.HasInputs() {
		return m.options.Workers, nil
	}
	m.choices, err = m.program.Choices()
	if err != nil {
		return 0, err
	}
	m.cache = &bytecode.Cache{}
	m.done.Store(int64(m.choices.Len()))
	return Options{Workers: m.options.Workers}.forOneChoice(m.choices).Workers, nil
}

// overChoices takes a measure of each choice of the inputs, and passes each to add in order.
// One that has met a limit ends it, since the sum is then out of reach.
func overChoices[T any](m *measurer, b drive.Budget, measure func(drive.Budget, *syntax.Program) T, stopOf func(T) Stop, add func(T) bool) Stop {
	var stopped Stop
	done := 0
	stop := spread.Job[T]{
		Choices: m.choices, Workers: m.options.Workers, OnProgress: m.options.OnProgress,
		Do:          func(b drive.Budget, choice syntax.Choice) T { return measure(b, m.program.For(choice)) },
		NeedsMemory: func(one T) bool { return stopOf(one) == StoppedByMemory },
		Take: func(_ int, _ syntax.Choice, one T) bool {
			stopped = stopOf(one)
			if stopped == "" {
				done++
			}
			return add(one) && stopped == ""
		},
	}.Run(b)
	stop = cmp.Or(stopped, stop)
	if stop != "" {
		m.done.Store(min(m.done.Load(), int64(done)))
	}
	return stop
}

func (m *measurer) sumCounts(b drive.Budget, count func(drive.Budget, *syntax.Program) *Count) *Count {
	if m.choices == nil {
		return count(b, m.program)
	}
	var last *Count
	sum := new(big.Int)
	stop := overChoices(m, b, count, func(c *Count) Stop { return c.Stopped }, func(c *Count) bool {
		sum.Add(sum, cmp.Or(c.Exact, big.NewInt(c.AtLeast)))
		last = c
		return !c.Infinite
	})
	switch {
	case last != nil && (last.Infinite || m.choices.Len() == 1):
		return last
	case stop == "":
		return &Count{Exact: sum}
	case sum.IsInt64():
		return &Count{Stopped: stop, AtLeast: sum.Int64()}
	}
	return &Count{Stopped: stop}
}

func (m *measurer) sumEfforts(b drive.Budget, search func(drive.Budget, *syntax.Program) drive.Conclusion) (sum drive.Conclusion) {
	if m.choices == nil {
		return search(b, m.program)
	}
	stop := overChoices(m, b, search, func(c drive.Conclusion) Stop { return c.Stopped }, func(c drive.Conclusion) bool {
		sum = c.After(sum)
		return true
	})
	sum.Stopped = stop
	return sum
}
