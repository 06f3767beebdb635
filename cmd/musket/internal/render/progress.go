package render

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/musketlang/musket/explore"
)

// StatusLine is a line of a terminal that is written over. With no Out it shows nothing.
type StatusLine struct {
	Out   io.Writer
	Width int

	mutex sync.Mutex
	shown string
	drawn time.Time
}

// Show replaces the line.
func (s *StatusLine) Show(text string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.Out != nil && text != s.shown {
		s.shown, s.drawn = text, time.Now()
		_, _ = io.WriteString(s.Out, "\r\x1b[K"+shorten(text, max(s.Width-1, 10))) // progress is not worth an error
	}
}

// Clear removes the line, to make way for other output.
func (s *StatusLine) Clear() { s.Show("") }

// Search shows a search that is under way.
func (s *StatusLine) Search(p explore.Progress) {
	if p.Choices > 0 {
		s.Choices(p)
		return
	}
	left := "time left unknown"
	if seconds := p.Elapsed.Seconds() * (1 - p.Done) / p.Done; seconds < 1e6 {
		left = "roughly " + (time.Duration(seconds+1) * time.Second).String() + " left"
	}
	short := func(n float64) string { return strings.ReplaceAll(humanize.SIWithDigits(n, 1, ""), " ", "") }
	s.Show(fmt.Sprintf("%s visits, %s executions, %s visits/s, %s, %s", short(float64(p.States)), short(float64(p.Executions)),
		short(float64(p.States)/p.Elapsed.Seconds()), humanize.IBytes(uint64(p.Bytes)), left))
}

// Bar shows how many of some programs are done.
func (s *StatusLine) Bar(done, total int, started time.Time) {
	const width = 30
	if s.Out == nil || s.shown != "" && time.Since(s.drawn) < 50*time.Millisecond {
		return
	}
	filled := min(width*done/max(total, 1), width)
	text := fmt.Sprintf("[%s%s] %d/%d", strings.Repeat("█", filled), strings.Repeat("·", width-filled), done, total)
	if done > 0 {
		text += ", roughly " + (time.Since(started) / time.Duration(done) * time.Duration(total-done)).Round(time.Second).String() + " left"
	}
	s.Show(text)
}

// Run shows how far a single run has come.
func (s *StatusLine) Run(p explore.Progress) {
	s.Show(fmt.Sprintf("%s in %s, %s", Count(p.Steps, "step"), p.Elapsed.Round(time.Second), humanize.IBytes(uint64(p.Bytes))))
}
