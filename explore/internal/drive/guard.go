package drive

import (
	"fmt"
	"runtime/debug"
	"time"

	"github.com/musketlang/musket/explore/internal/answer"
)

// lastWait is how long a job is waited for after its budget has ended.
const lastWait = 600 * time.Millisecond

// Guard runs a job that polls b. If the job panics, or is so long in one operation
// that it misses the end of b, guard says so instead of giving its value. The job
// may then still be running, so nothing that it uses may be touched again.
func Guard[T any](b Budget, job func() T) (value T, stop answer.Stop, fault *answer.Fault) {
	type ending struct {
		value T
		fault *answer.Fault
	}
	ended := make(chan ending, 1)
	go func() {
		var e ending
		e.fault = Catch(func() { e.value = job() })
		ended <- e
	}()
	b = b.WithGrace(lastWait)
	ticker := time.NewTicker(lastWait / 16)
	defer ticker.Stop()
	for stop == "" {
		select {
		case e := <-ended:
			if e.fault != nil {
				return value, answer.StoppedByFault, e.fault
			}
			return e.value, "", nil
		case <-ticker.C:
			stop = b.Expired()
		}
	}
	return value, stop, nil
}

// Catch turns a panic into a Fault. A panic with a Fault, which is how one passes
// from a worker to the job that started it, keeps its first stack.
func Catch(job func()) (fault *answer.Fault) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *answer.Fault:
			fault = cause
		default:
			fault = &answer.Fault{Cause: fmt.Sprint(cause), Stack: string(debug.Stack())}
		}
	}()
	job()
	return nil
}

// GuardFallible is guard for a job that can fail. A fault is then an error too.
func GuardFallible[T any](b Budget, job func() (T, error)) (value T, stop answer.Stop, err error) {
	type ending struct {
		value T
		err   error
	}
	e, stop, fault := Guard(b, func() (e ending) {
		e.value, e.err = job()
		return e
	})
	if fault != nil {
		return value, "", fault
	}
	return e.value, stop, e.err
}
