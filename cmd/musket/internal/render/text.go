// Package render shows what musket found: as text, JSON, CSV, JUnit, HTML, SVG
// and DOT. Whatever came from a user's file stays text in each of them.
package render

import (
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Text writes for a person. It keeps the first error, for Err.
type Text struct {
	Out    io.Writer
	Colour bool
	Width  int  // columns that a table may take
	Unfold bool // show every step of a long schedule
	err    error
}

// Err is the first error that writing met.
func (t *Text) Err() error { return t.err }

// Line writes one line.
func (t *Text) Line(parts ...string) {
	if t.err == nil {
		_, t.err = io.WriteString(t.Out, strings.TrimRight(strings.Join(parts, ""), " ")+"\n")
	}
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

// cell is an entry of a table.
type cell struct {
	text       string
	colour     colour
	alignRight bool
}

func cells(c colour, texts ...string) []cell {
	row := make([]cell, len(texts))
	for i, text := range texts {
		row[i] = cell{text: text, colour: c}
	}
	return row
}

// A row of one cell runs across the table, and sets no column's width.
func columnWidths(rows [][]cell) (widths []int, total int) {
	for _, row := range rows {
		for i := 0; i < len(row) && len(row) > 1; i++ {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], syntax.Width(row[i].text))
		}
	}
	for _, width := range widths {
		total += width + 2
	}
	return widths, total
}

func (t *Text) table(rows [][]cell) {
	widths, _ := columnWidths(rows)
	for _, row := range rows {
		var line strings.Builder
		for i, c := range row {
			padding := ""
			if len(row) > 1 {
				padding = strings.Repeat(" ", widths[i]-syntax.Width(c.text))
			}
			if c.alignRight {
				line.WriteString("  " + padding + t.paint(c.colour, c.text))
			} else {
				line.WriteString("  " + t.paint(c.colour, c.text) + padding)
			}
		}
		t.Line(line.String())
	}
}

// Count is a number with its noun, as in "1 step" or "2,000 steps".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

var shellWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// quote makes text one word of a shell's command.
func quote(text string) string {
	if shellWord.MatchString(text) {
		return text
	}
	if text == syntax.Printable(text) && !strings.ContainsRune(text, unicode.ReplacementChar) {
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	var escaped strings.Builder
	for _, b := range []byte(text) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			fmt.Fprintf(&escaped, `\%03o`, b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return "$'" + escaped.String() + "'"
}

// ReplayCommand is the command that takes a schedule.
func ReplayCommand(header corpus.Header, tasks []string) string {
	file := header.File
	if strings.HasPrefix(file, "-") && file != "-" {
		file = "./" + file
	}
	words := []string{"musket", "run", quote(file)}
	for _, setting := range header.Settings() {
		words = append(words, "--param", quote(setting))
	}
	return strings.Join(append(words, "--schedule", quote(explore.FormatSchedule(tasks))), " ")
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
