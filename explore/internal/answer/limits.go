package answer

import "time"

// Stop names what ended a search early. Besides the constants it can name a
// limit of the VM: "array length", "integer size", "stack depth" or "tasks".
type Stop string

// The stops.
const (
	StoppedByTimeout   Stop = "timeout"
	StoppedByMemory    Stop = "memory"
	StoppedByInterrupt Stop = "interrupted" // the context was cancelled
	StoppedByCycle     Stop = "cycle"       // a state repeats, and DPOR keeps no table
	StoppedBySize      Stop = "size"        // too many tasks to look for a least schedule
	StoppedByFault     Stop = "fault"       // see Fault
)

// Fault is a mistake in musket itself. What was known before it still holds.
type Fault struct {
	Cause string
	Stack string
}

func (f *Fault) Error() string { return "a fault in musket itself: " + f.Cause }

// Limits bounds a search or a run. Zero means no bound, except that no search
// holds more than vm.MaxBytes.
type Limits struct {
	Timeout   time.Duration
	MaxMemory int64 // bytes
}
