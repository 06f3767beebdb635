package answer

// HangKind says how a run goes on forever.
type HangKind string

// The kinds.
const (
	// Deadlock is a fair loop that changes no cell. No schedule leads out of it.
	Deadlock HangKind = "deadlock"
	// Livelock is a fair loop that changes a cell.
	Livelock HangKind = "livelock"
	// UnfairLoop passes over a ready task, so it is no hang. Only a single run gives one.
	UnfairLoop HangKind = "unfair"
)

// Hang is an endless run: after Tasks, the steps of Loop come back to the same
// configuration. Loop is empty if no task is ready.
type Hang struct {
	Kind        HangKind
	Tasks, Loop []string
}
