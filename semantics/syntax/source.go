package syntax

import (
	"bytes"
	"fmt"
	"io"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
	textunicode "golang.org/x/text/encoding/unicode"
)

// Limits on the text of a program.
const (
	MaxFileSize = 16 << 20 // bytes
	MaxNesting  = 10_000   // brackets inside one another
	MaxHeight   = 400_000  // lets, statements and operators in one chain
)

// Source is the text of one file, as UTF-8 with LF line ends.
type Source struct {
	Name    string
	Text    string
	Prelude bool

	lineStarts []int
}

// NewSource decodes a file as editors save it: UTF-8 or UTF-16, with or without
// a byte-order mark, with any line ends. Invalid bytes become U+FFFD.
func NewSource(name string, data []byte) *Source {
	text := string(bytes.Runes(toUTF8(data)))
	text = strings.TrimLeft(text, "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // DOS's end-of-file mark
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	source := &Source{Name: name, Text: text, lineStarts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			source.lineStarts = append(source.lineStarts, i+1)
		}
	}
	return source
}

// ReadSource reads and decodes at most MaxFileSize bytes.
func ReadSource(name string, r io.Reader) (*Source, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if err != nil {
		return nil, fileError(name, err)
	}
	if len(data) > MaxFileSize {
		return nil, NewSource(name, nil).At(0).Errorf("the file is larger than the limit of %d MiB", MaxFileSize>>20)
	}
	return NewSource(name, data), nil
}

func toUTF8(data []byte) []byte {
	var zeros [2]int
	head := data[:min(len(data), 64)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	var order textunicode.Endianness
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), zeros[1] > len(head)/4:
		order = textunicode.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), zeros[0] > len(head)/4:
		order = textunicode.BigEndian
	default:
		return data
	}
	decoded, err := textunicode.UTF16(order, textunicode.UseBOM).NewDecoder().Bytes(data)
	if err != nil {
		return data
	}
	return decoded
}

// Line returns the text of a line, counted from 1.
func (s *Source) Line(number int) string {
	line, _, _ := strings.Cut(s.Text[s.lineStarts[number-1]:], "\n")
	return line
}

// At is the empty span at a byte offset.
func (s *Source) At(offset int) Span { return Span{s, offset, offset} }

// Span is a range of bytes in a Source.
type Span struct {
	Source     *Source
	Start, End int
}

// Line is the line on which the span starts, counted from 1.
func (s Span) Line() int { return sort.SearchInts(s.Source.lineStarts, s.Start+1) }

// Column is the character at which the span starts, counted from 1.
func (s Span) Column() int { return utf8.RuneCountInString(s.linePrefix()) + 1 }

// Text is what the span covers.
func (s Span) Text() string { return s.Source.Text[s.Start:s.End] }

// Brief is the start of the span's text, on one line.
func (s Span) Brief() string {
	const room = 48
	words := []rune(strings.Join(strings.Fields(s.Text()[:min(s.End-s.Start, 16*room)]), " "))
	if len(words) > room {
		words = append(words[:room-1], '…')
	}
	return Printable(string(words))
}

func (s Span) linePrefix() string { return s.Source.Text[s.Source.lineStarts[s.Line()-1]:s.Start] }

func (s Span) String() string {
	return fmt.Sprintf("%s:%d:%d", s.Source.Name, s.Line(), s.Column())
}

// Printable replaces the characters that would steer a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// terminal does not ask the locale, so that a text is laid out alike everywhere.
var terminal = &runewidth.Condition{StrictEmojiNeutral: true}

// Width is the number of terminal columns that Printable text takes.
func Width(text string) int { return terminal.StringWidth(text) }
