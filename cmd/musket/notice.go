package main

import (
	"sync"
	"time"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

// noticeDelay is how long a verdict is held back, so that a hang can join it in the
// first line of the answer.
const noticeDelay = 500 * time.Millisecond

// notice is a line that goes to standard error unless it is soon withdrawn.
type notice struct {
	progress  *render.StatusLine
	text      render.Text
	mutex     sync.Mutex
	withdrawn bool
}

func (a *app) newNotice() *notice { return &notice{progress: a.progress, text: *a.errors} }

func (n *notice) post(line string) {
	time.AfterFunc(noticeDelay, func() { n.show(line) })
}

// show writes a line now. It may be called from any goroutine.
func (n *notice) show(line string) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if !n.withdrawn {
		n.progress.Clear()
		n.text.Line(line)
	}
}

func (n *notice) showUnsafe(job corpus.Job, stuck *explore.Stuck) {
	n.show(render.Unsafe(job.Header(), stuck))
}

func (n *notice) withdraw() {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.withdrawn = true
}
