package render

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/musketlang/musket/semantics/syntax"
)

var (
	shellWord = lazyPattern(`^[\w@%+=:,./-]+$`)
	// argument is a word as quote writes it, with the flag before it if there is one.
	argument = lazyPattern(`(--[a-z-]+ )?((?:'[^']*'|\\.|[^ '\\])+)`)
	// quotedRun is a part of a word, and the quotes around it.
	quotedRun = lazyPattern(`(\$?')([^']*)'|()(\\.|[^'\\$]+)`)
	character = lazyPattern(`\\[0-7]{3}|\\'|.`)
)

// quote makes text one word of a shell's command.
func quote(text string) string {
	if shellWord().MatchString(text) {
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

// Command writes a command on lines that fit, and that a shell reads as the one command.
func (t *Text) Command(command string) {
	if !t.Wrap || columns(gutter+command) <= t.Width {
		t.Verbatim(gutter + command)
		return
	}
	lines := commandLines{text: t, line: " ", room: t.Width - len(`' \`)}
	for _, match := range argument().FindAllStringSubmatch(command, -1) {
		flag, word := match[1], match[2]
		if lines.line != " " && !lines.holds(" "+flag+word) {
			lines.end(` \`, commandMargin[1:])
		}
		lines.line += " " + flag
		if (flag == "--schedule " || flag == "--loop ") && word[0] == '\'' {
			lines.addTurns(strings.Fields(strings.Trim(word, "'")))
		} else {
			lines.addWord(word)
		}
	}
	lines.end("", "")
}

const commandMargin = "    "

// commandLines is a command that is being written.
type commandLines struct {
	text *Text
	line string
	room int
}

func (c *commandLines) holds(more string) bool { return columns(c.line+more) <= c.room }

func (c *commandLines) end(ending, next string) {
	c.text.Verbatim(c.line + ending)
	c.line = next
}

// addTurns needs no backslash, since a schedule may have line breaks.
func (c *commandLines) addTurns(turns []string) {
	c.line += "'"
	for i, turn := range turns {
		if i > 0 && c.holds(" "+turn) {
			c.line += " "
		} else if i > 0 {
			c.end("", commandMargin+gutter)
		}
		c.addRun("'", turn)
	}
	c.line += "'"
}

func (c *commandLines) addWord(word string) {
	if c.holds(word) {
		c.line += word
		return
	}
	for _, run := range quotedRun().FindAllStringSubmatch(word, -1) {
		opening := run[1]
		if !c.holds(opening) {
			c.end(`\`, "")
		}
		c.line += opening
		c.addRun(opening, run[2]+run[4])
		c.line += closing(opening)
	}
}

// addRun goes on at the very start of a line, where a margin would end the word.
func (c *commandLines) addRun(opening, text string) {
	for _, folder := range strings.SplitAfter(text, "/") {
		parts := []string{folder}
		if columns(opening+folder) > c.room-len(commandMargin+gutter) {
			parts = character().FindAllString(folder, -1)
		}
		for _, part := range parts {
			if !c.holds(part) {
				c.end(closing(opening)+`\`, opening)
			}
			c.line += part
		}
	}
}

func closing(opening string) string { return strings.TrimPrefix(opening, "$") }
