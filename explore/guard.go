package explore

import (
	"fmt"
	"runtime/debug"
	"time"
)

// lastWait is how long a job is waited for after its budget has ended.
const lastWait = 600 * time.Millisecond

// guard runs a job that polls b. If the job panics, or is so long in one operation
// that it misses the end of b, guard says so instead of giving its value. The job
// may then still be running, so nothing that it uses may be touched again.
func guard[T any](b budget, job func() T) (value T, stop Stop, fault *Fault) {
	type ending struct {
		value T
		fault *Fault
	}
	ended := make(chan ending, 1)
	go func() {
		var e ending
		e.fault = catch(func() { e.value = job() })
		ended <- e
	}()
	b = b.withGrace(lastWait)
	ticker := time.NewTicker(lastWait / 16)
	defer ticker.Stop()
	for stop == "" {
		select {
		case e := <-ended:
			if e.fault != nil {
				return value, StoppedByFault, e.fault
			}
			return e.value, "", nil
		case <-ticker.C:
			stop = b.expired()
		}
	}
	return value, stop, nil
}

// catch turns a panic into a Fault. A panic with a Fault, which is how one passes
// from a worker to the job that started it, keeps its first stack.
func catch(job func()) (fault *Fault) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Fault:
			fault = cause
		default:
			fault = &Fault{Cause: fmt.Sprint(cause), Stack: string(debug.Stack())}
		}
	}()
	job()
	return nil
}

// guardFallible is guard for a job that can fail. A fault is then an error too.
func guardFallible[T any](b budget, job func() (T, error)) (value T, stop Stop, err error) {
	type ending struct {
		value T
		err   error
	}
	e, stop, fault := guard(b, func() (e ending) {
		e.value, e.err = job()
		return e
	})
	if fault != nil {
		return value, "", fault
	}
	return e.value, stop, e.err
}
