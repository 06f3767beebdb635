package render

import (
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/musketlang/musket/semantics/syntax"
)

var (
	colourCode = lazyPattern("\x1b\\[[0-9;]*m")
	// A word comes with the spaces before it. Short code in backquotes counts as one word.
	spacedWord = lazyPattern("( *)((?:`[^`]{1,36}`|[^ ])+)")
	position   = lazyPattern(`:\d+:\d+:?$`)
	// spacedPosition is a line's opening position, whose path may have spaces.
	spacedPosition = lazyPattern(`^()([^ :][^:]*:\d+:\d+:?)(?: |$)`)
	wordPart       = lazyPattern("\x1b\\[[0-9;]*m|.")
)

// columns is the room that text takes on a terminal, where its colours take none.
func columns(text string) int {
	if strings.Contains(text, "\x1b") {
		text = colourCode().ReplaceAllString(text, "")
	}
	return syntax.Width(text)
}

// wrap breaks a line between words, and starts each further line with indent.
func wrap(text string, room int, indent string) (lines []string) {
	if columns(text) <= room {
		return []string{text}
	}
	line, used := "", 0
	for _, match := range spacedWords(text) {
		gap := match[1]
		for _, piece := range pieces(match[2], room-len(indent)) {
			if used > 0 && used+len(gap)+columns(piece) > room {
				lines, line, used = append(lines, line), "", 0
				gap = indent
			}
			if len(gap)+columns(piece) > room {
				gap = ""
			}
			line, used = line+gap+piece, used+len(gap)+columns(piece)
			gap = ""
		}
	}
	return append(lines, line)
}

func spacedWords(text string) [][]string {
	if opening := spacedPosition().FindStringSubmatch(text); opening != nil {
		return append([][]string{opening}, spacedWord().FindAllStringSubmatch(text[len(opening[2]):], -1)...)
	}
	return spacedWord().FindAllStringSubmatch(text, -1)
}

// pieces cuts a word that no line could hold, after punctuation if it has any. A position
// stays whole at any cost, since terminals and editors follow it to its file.
func pieces(word string, room int) (cut []string) {
	if columns(word) <= room || position().MatchString(word) {
		return []string{word}
	}
	piece, used := "", 0
	for _, part := range wordPart().FindAllString(word, -1) {
		if used > 0 && used+columns(part) > room {
			cut, piece, used = append(cut, piece), "", 0
		}
		piece, used = piece+part, used+columns(part)
		if strings.ContainsAny(part, "/, ") {
			cut, piece, used = append(cut, piece), "", 0
		}
	}
	return append(cut, piece)
}

// hangingIndent is for the rest of a wrapped line: none in a paragraph, and a little
// more than its own in an item of a list.
func hangingIndent(line string) string {
	line = colourCode().ReplaceAllString(line, "")
	depth := len(line) - len(strings.TrimLeft(line, " "))
	if depth == 0 && !spacedPosition().MatchString(line) {
		return ""
	}
	return strings.Repeat(" ", min(depth, 12)+2)
}

// shorten ends text with an ellipsis where it would not fit.
func shorten(text string, room int) string {
	if columns(text) <= room {
		return text
	}
	end := 0
	for _, r := range text {
		if columns(text[:end]+string(r)) >= room {
			break
		}
		end += utf8.RuneLen(r)
	}
	if space := strings.LastIndex(text[:min(end+1, len(text))], " "); space > end*2/3 {
		end = space
	}
	return text[:min(end, len(text))] + "…"
}

// lazyPattern compiles a pattern when it is first used, since most runs use none.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
