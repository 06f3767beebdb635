package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Excerpt is the span's first line and, under it, carets that mark the span.
// A long line is cut down to the part around the span.
func (s Span) Excerpt() string { return s.ExcerptWithin(140) }

// ExcerptWithin is an Excerpt that takes at most so many columns.
func (s Span) ExcerptWithin(columns int) string {
	number := fmt.Sprint(s.Line())
	room := max(columns-len(number)-len("   | "), 16)
	before := s.linePrefix()
	rest := Printable(s.Source.Line(s.Line())[len(before):])
	before = Printable(before)
	// What comes before the span gives way first, down to a third of the room.
	if keep := max(room/3, room-max(1, Width(rest))); Width(before) > keep {
		before = "…" + terminal.TruncateLeft(before, Width(before)-keep+1, "")
	}
	rest = terminal.Truncate(rest, room-Width(before), "…")
	marked := []rune(rest)
	marked = marked[:min(len(marked), utf8.RuneCountInString(s.Text()))]
	return fmt.Sprintf("  %s | %s\n  %s | %s%s", number, before+rest, strings.Repeat(" ", len(number)),
		strings.Repeat(" ", Width(before)), strings.Repeat("^", max(1, Width(string(marked)))))
}
