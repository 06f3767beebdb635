package rocq

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/musketlang/musket/semantics/syntax"
)

type tokenKind uint8

const (
	symbol tokenKind = iota
	identifier
	number
	quoted
	end
)

type token struct {
	kind tokenKind
	text string
	span syntax.Span
}

// symbols are those of more than one character, longer ones first.
var symbols = []string{
	"let:", "if:", "λ:", "μ:", "µ:", "'mod", "'min", "'max", "'==", "'&&", "'||", "'<=", "'>=", "'+", "'-", "'*", "'/", "'<", "'>", "'≤", "'≥",
	":=", ";;", ".[", "<-", "<>", "..",
}

// sentences splits a file at each full stop, and leaves out its comments. An
// unclosed comment or string is an error, after the sentences before it.
func sentences(ctx context.Context, source *syntax.Source) (all [][]token, err *syntax.Error) {
	var current []token
	for offset := 0; offset < len(source.Text) && ctx.Err() == nil; {
		rest := source.Text[offset:]
		kind, length := scan(rest)
		if length < 0 {
			return all, source.At(offset).Errorf("this comment or string is not closed")
		}
		t := token{kind, rest[:length], syntax.Span{Source: source, Start: offset, End: offset + length}}
		offset += length
		switch next, _ := utf8.DecodeRuneInString(rest[length:]); {
		case kind == end:
		case t.text == "." && (unicode.IsSpace(next) || length == len(rest) || strings.HasPrefix(rest[1:], "(*")):
			all, current = append(all, append(current, token{end, "the end of the definition", t.span})), nil
		default:
			current = append(current, t)
		}
	}
	if current != nil {
		all = append(all, append(current, token{end, "the end of the file", source.At(len(source.Text))}))
	}
	return all, nil
}

// scan measures the token that text starts with. Blanks and comments are of kind end.
func scan(text string) (kind tokenKind, length int) {
	first, size := utf8.DecodeRuneInString(text)
	for _, s := range symbols {
		if strings.HasPrefix(text, s) {
			return symbol, len(s)
		}
	}
	switch {
	case unicode.IsSpace(first):
		return end, size
	case strings.HasPrefix(text, "(*"):
		return end, commentLength(text)
	case first == '"':
		return quoted, stringLength(text)
	case '0' <= first && first <= '9':
		return number, len(text) - len(strings.TrimLeft(text, "0123456789_"))
	case startsIdentifier(first):
		return identifier, identifierLength(text)
	}
	return symbol, size
}

func startsIdentifier(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// identifierLength takes in a qualified name such as reference.ref.
func identifierLength(text string) int {
	rest := text
	for {
		rest = strings.TrimLeftFunc(rest, func(r rune) bool { return startsIdentifier(r) || unicode.IsNumber(r) || r == '\'' })
		after, dotted := strings.CutPrefix(rest, ".")
		if next, _ := utf8.DecodeRuneInString(after); !dotted || !startsIdentifier(next) {
			return len(text) - len(rest)
		}
		rest = after
	}
}

func stringLength(text string) int {
	closer := strings.IndexByte(text[1:], '"')
	if closer < 0 {
		return -1
	}
	return closer + 2
}

// commentLength follows Rocq, where a string in a comment hides any *) in it.
func commentLength(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch {
		case text[i] == '"':
			i += max(stringLength(text[i:])-1, 0)
		case text[i:i+2] == "(*":
			depth, i = depth+1, i+1
		case text[i:i+2] == "*)":
			if depth, i = depth-1, i+1; depth == 0 {
				return i + 1
			}
		}
	}
	return -1
}
