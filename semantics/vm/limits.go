package vm

// Limits on what a task may do. A task that meets one stops without being stuck.
const (
	MaxArrayLength = 1 << 28
	MaxIntegerBits = 1 << 22
	MaxStackDepth  = 10_000_000
	MaxTasks       = 1 << 23
)

// Limit names a limit that a task met.
type Limit uint8

// The limits of the machine.
const (
	NoLimit Limit = iota
	ArrayLengthLimit
	IntegerSizeLimit
	StackDepthLimit
	TaskLimit
	MemoryLimit
)

func (l Limit) String() string {
	return [...]string{"", "array length", "integer size", "stack depth", "tasks", "memory"}[l]
}

// MaxBytes is the most that one Graph may hold, since its handles have 32 bits.
const MaxBytes int64 = 24 << 30

// bytesPerCell covers the cell in each machine and what searches keep on it.
const bytesPerCell = 24
