package drive

import (
	"time"

	"github.com/musketlang/musket/explore/internal/answer"
)

// Meter spaces out reports of progress. It starts at its first Tick.
type Meter struct{ started, last time.Time }

// Tick reports if it is time to. report and done may be nil.
func (m *Meter) Tick(report func(answer.Progress), explored answer.Explored, bytes int64, done func() float64) {
	switch {
	case report == nil:
	case m.started.IsZero():
		m.started, m.last = time.Now(), time.Now()
	case time.Since(m.last) > 100*time.Millisecond:
		m.last = time.Now()
		progress := answer.Progress{Explored: explored, Bytes: bytes, Elapsed: time.Since(m.started)}
		if done != nil {
			progress.Done = done()
		}
		report(progress)
	}
}
