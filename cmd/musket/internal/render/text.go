// Package render shows what musket found: as text, JSON, CSV, JUnit, HTML, SVG
// and DOT. Whatever came from a user's file stays text in each of them.
package render

import (
	"encoding/json"
	"io"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/musketlang/musket/explore"
)

// Text writes for a person. It keeps the first error, for Err.
type Text struct {
	Out    io.Writer
	Colour bool
	Width  int  // columns that a table may take
	Wrap   bool // Width is a screen's, and no line may be wider
	Unfold bool // show every step of a long schedule
	// SaveSchedule keeps turns that are too many to show. It may be nil.
	SaveSchedule func(turns string) (path string, err error)
	err          error
}

// Err is the first error that writing met.
func (t *Text) Err() error { return t.err }

// Line writes prose, and wraps it between words.
func (t *Text) Line(parts ...string) {
	text := strings.TrimRight(strings.Join(parts, ""), " ")
	if !t.Wrap {
		t.Verbatim(text)
		return
	}
	for line := range strings.SplitSeq(text, "\n") {
		t.Verbatim(strings.Join(wrap(line, t.Width, hangingIndent(line)), "\n"))
	}
}

// Verbatim writes text whose line breaks must stay as they are, such as a program.
func (t *Text) Verbatim(text string) {
	if t.err == nil {
		_, t.err = io.WriteString(t.Out, text+"\n")
	}
}

// Terms writes names, each beside what it means.
func (t *Text) Terms(terms [][2]string) {
	var rows [][]cell
	for _, term := range terms {
		rows = append(rows, cells(plain, term[:]...))
	}
	t.table(rows)
}

// JSON writes a value as one line.
func JSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// colour is a terminal's code for a way to show text.
type colour string

const (
	plain  colour = ""
	bold   colour = "1"
	dim    colour = "2"
	red    colour = "1;31"
	green  colour = "1;32"
	yellow colour = "1;33"
)

func (t *Text) paint(c colour, text string) string {
	if !t.Colour || c == plain || text == "" {
		return text
	}
	return "\x1b[" + string(c) + "m" + text + "\x1b[0m"
}

func verdictColour(v explore.Verdict) colour {
	return map[explore.Verdict]colour{explore.Yes: green, explore.No: red, explore.Unknown: yellow}[v]
}

// Count is a number with its noun, as in "1 step" or "2,000 steps".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// stopAdvice names a limit, and what to do about it.
func stopAdvice(stop explore.Stop) string {
	switch stop {
	case explore.StoppedByTimeout:
		return "the time limit was reached (timeout; see --timeout)"
	case explore.StoppedByMemory:
		return "the memory limit was reached (see --max-memory)"
	case explore.StoppedByInterrupt:
		return "it was interrupted"
	case explore.StoppedByFault:
		return "it met a fault in musket itself"
	case explore.StoppedByCycle:
		return "a state repeats, and this reduction keeps no table (the default one does)"
	default:
		return "a task met the limit on " + string(stop)
	}
}
