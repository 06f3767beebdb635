// Package spread does one job for each choice of a file's inputs, on several cores.
//
// Results are taken in the order of the choices, whichever is ready first. So what is made
// of them, and where it stops, does not depend on the number of workers.
package spread

import (
	"runtime"
	"sync"
	"time"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/semantics/storage"
	"github.com/musketlang/musket/semantics/syntax"
)

// lookahead is how many results may wait for an earlier, slower one.
const lookahead = 1024

// Job is the work for all choices, each of which gives a T.
type Job[T any] struct {
	Choices    *syntax.Choices
	Workers    int
	OnProgress func(answer.Progress)
	// Do is called on any goroutine.
	Do func(drive.Budget, syntax.Choice) T
	// NeedsMemory has a choice done again, alone in all of the memory.
	NeedsMemory func(T) bool
	// Take is called on the caller's goroutine, and says whether to go on. Once the budget
	// has ended, index may skip some choices.
	Take func(index int, choice syntax.Choice, result T) bool
}

// item is a choice on its way. Its other fields are set before done is closed.
type item[T any] struct {
	index  int
	choice syntax.Choice
	done   chan struct{}
	result *T // nil if the budget had ended
	fault  *answer.Fault
}

// Run names the limit that kept some choices from being taken, if one did.
func (j Job[T]) Run(whole drive.Budget) answer.Stop {
	j.Workers = min(max(j.Workers, 1), j.Choices.Len())
	defer runtime.KeepAlive(storage.Ballast(j.Choices.Len(), whole.MaxBytes))
	b, cancel := whole.Detached()
	todo, inOrder := make(chan *item[T], lookahead), make(chan *item[T], lookahead)
	var running sync.WaitGroup
	defer func() {
		cancel()
		for range inOrder { //nolint:revive // it frees the goroutine that deals
		}
		running.Wait()
	}()
	running.Go(func() { j.deal(b, todo, inOrder) })
	var memory sync.RWMutex
	for range j.Workers {
		running.Go(func() {
			for it := range todo {
				it.fault = drive.Catch(func() { j.do(b, it, &memory) })
				close(it.done)
			}
		})
	}
	if j.take(inOrder) {
		return ""
	}
	return whole.Expired()
}

func (j Job[T]) deal(b drive.Budget, todo, inOrder chan<- *item[T]) {
	defer close(inOrder)
	defer close(todo)
	index := 0
	for choice := range j.Choices.All() {
		if index > 0 && b.Expired() != "" {
			return
		}
		it := &item[T]{index: index, choice: choice, done: make(chan struct{})}
		inOrder <- it
		todo <- it
		index++
	}
}

func (j Job[T]) do(b drive.Budget, it *item[T], memory *sync.RWMutex) {
	within := func(lock sync.Locker, sharers int) {
		lock.Lock()
		defer lock.Unlock()
		if (it.index > 0 || it.result != nil) && b.Expired() != "" {
			return
		}
		own := b
		own.MaxBytes /= int64(sharers)
		if it.index < j.Choices.Len()-1 {
			own = own.AllBut(8) // one that never ends must not hide a failure after it
		}
		it.result = new(j.Do(own, it.choice))
	}
	within(memory.RLocker(), j.Workers)
	if j.Workers > 1 && it.result != nil && j.NeedsMemory(*it.result) {
		within(memory, 1)
	}
}

// take reports whether it has had all the results that are wanted.
func (j Job[T]) take(inOrder <-chan *item[T]) bool {
	started, taken := time.Now(), 0
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for it := range inOrder {
		for ready := false; !ready; {
			select {
			case <-it.done:
				ready = true
			case <-ticker.C:
				j.showProgress(taken, started)
			}
		}
		if it.fault != nil {
			panic(it.fault)
		}
		if it.result == nil {
			continue
		}
		taken++
		if !j.Take(it.index, it.choice, *it.result) {
			return true
		}
	}
	return taken == j.Choices.Len()
}

// showProgress leaves a single choice to tell of its own.
func (j Job[T]) showProgress(taken int, started time.Time) {
	if total := j.Choices.Len(); j.OnProgress != nil && total > 1 {
		j.OnProgress(answer.Progress{Choices: total, ChoicesDone: taken, Done: float64(taken) / float64(total), Elapsed: time.Since(started)})
	}
}
