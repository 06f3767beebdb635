package corpus

import (
	"sync"
	"time"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// A failure is told early only if its job is not about to end anyway.
const (
	quickJob  = 500 * time.Millisecond
	windingUp = 100 * time.Millisecond
)

// TellEarly sets options.OnUnsafe so that tell hears once of a failure, unless the job
// is quick. The job must call end when it is over.
func TellEarly(options *explore.Options, tell func(syntax.Choice, *explore.Stuck)) (end func()) {
	var first, tellOrEnd sync.Once
	started := time.Now()
	options.OnUnsafe = func(choice syntax.Choice, stuck *explore.Stuck) {
		first.Do(func() {
			time.AfterFunc(max(quickJob-time.Since(started), windingUp), func() { tellOrEnd.Do(func() { tell(choice, stuck) }) })
		})
	}
	return func() { tellOrEnd.Do(func() {}) }
}
