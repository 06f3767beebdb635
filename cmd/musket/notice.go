package main

import (
	"sync"
	"time"
)

// noticeDelay is how long a verdict is held back, so that a hang can join it in the
// first line of the answer.
const noticeDelay = 500 * time.Millisecond

// notice is a line that goes to standard error unless it is soon withdrawn.
type notice struct {
	*app
	mutex     sync.Mutex
	withdrawn bool
}

func (n *notice) post(line string) {
	time.AfterFunc(noticeDelay, func() {
		n.mutex.Lock()
		defer n.mutex.Unlock()
		if !n.withdrawn {
			n.progress.Clear()
			n.errors.Line(line)
		}
	})
}

func (n *notice) withdraw() {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.withdrawn = true
}
