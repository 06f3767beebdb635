package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenName
	tokenInteger
	tokenString
	tokenSymbol // punctuation or a keyword, in its ASCII spelling
)

type token struct {
	kind tokenKind
	text string
	span Span
}

var keywords = map[string]string{
	"let": "let", "rec": "rec", "in": "in", "def": "def", "fun": "fun", "mu": "mu",
	"if": "if", "then": "then", "else": "else", "assert": "assert", "true": "true", "false": "false",
	"par": "par", "prod": "prod", "CAS": "CAS", "cas": "CAS", "mod": "mod", "_": "_",
	"alloc": "alloc", "length": "length", "proj1": "proj1", "proj2": "proj2",
}

// IsKeyword reports whether word cannot name a variable.
func IsKeyword(word string) bool { return keywords[word] != "" }

// symbols lists each spelling with its meaning, longer spellings first.
var symbols = [][2]string{
	{"[|", "[|"}, {"|]", "|]"}, {"->", "->"}, {"<-", "<-"}, {"<=", "<="}, {">=", ">="},
	{"==", "=="}, {"!=", "!="}, {"&&", "&&"}, {"||", "||"},
	{"(", "("}, {")", ")"}, {"[", "["}, {"]", "]"}, {",", ","}, {";", ";"}, {"=", "="},
	{"<", "<"}, {">", ">"}, {"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"},
	{"λ", "fun"}, {`\`, "fun"}, {"μ", "mu"}, {"µ", "mu"}, {".", "->"}, {"→", "->"}, {"←", "<-"},
	{"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"×", "*"}, {"÷", "/"}, {"−", "-"},
	{"∧", "&&"}, {"∨", "||"}, {"%", "mod"},
}

type lexer struct {
	source  *Source
	offset  int
	typeset bool // see typeset.go
	inHead  bool // between a let, def or param and its =
}

func (l *lexer) rest() string { return l.source.Text[l.offset:] }

func (l *lexer) take(kind tokenKind, length int, text string) token {
	l.offset += length
	switch text {
	case "let", "def", "param":
		l.inHead = true
	case "=":
		l.inHead = false
	}
	return token{kind, text, Span{l.source, l.offset - length, l.offset}}
}

func (l *lexer) errorf(length int, format string, args ...any) *Error {
	span := Span{l.source, l.offset, l.offset + length}
	return span.Errorf(format, args...).withHint(foreignSymbolHint(span))
}

func (l *lexer) integer(length int, digits string) token {
	if strings.Trim(digits, "0123456789_") != "" {
		panic(l.errorf(length, "%q is not a decimal integer", digits))
	}
	return l.take(tokenInteger, length, strings.ReplaceAll(digits, "_", ""))
}

func (l *lexer) next() token {
	l.skipBlanks()
	rest := l.rest()
	if l.typeset {
		if next, found := l.typesetToken(); found {
			return next
		}
	}
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return token{kind: tokenEnd, span: l.source.At(len(strings.TrimRightFunc(l.source.Text, isBlank)))}
	case isDigit(first):
		word := leadingWord(rest)
		return l.integer(len(word), word)
	case startsName(first):
		word := leadingWord(rest)
		if keyword := keywords[word]; keyword != "" {
			return l.take(tokenSymbol, len(word), keyword)
		}
		return l.take(tokenName, len(word), word)
	case first == '"':
		length := strings.IndexAny(rest[1:], "\"\n")
		if length < 0 || rest[1+length] != '"' {
			panic(l.errorf(1, "this string is not closed"))
		}
		return l.take(tokenString, length+2, rest[1:1+length])
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(rest, symbol[0]) {
			return l.take(tokenSymbol, len(symbol[0]), symbol[1])
		}
	}
	switch {
	case strings.HasPrefix(rest, ":="):
		panic(l.errorf(2, "unexpected `:=`"))
	case unicode.IsGraphic(first) && first != '`':
		panic(l.errorf(size, "unexpected `%c`", first))
	}
	panic(l.errorf(size, "unexpected character %q", first))
}

func (l *lexer) skipBlanks() {
	for {
		rest := strings.TrimLeftFunc(l.rest(), isBlank)
		l.offset = len(l.source.Text) - len(rest)
		switch {
		case strings.HasPrefix(rest, "//"):
			line, _, _ := strings.Cut(rest, "\n")
			l.offset += len(line)
		case strings.HasPrefix(rest, "(*"):
			length := commentLength(rest)
			if length < 0 {
				panic(l.errorf(2, "this comment is not closed"))
			}
			l.offset += length
		default:
			return
		}
	}
}

// commentLength measures the nested (* comment *) that text starts with. It is
// negative if the comment is not closed.
func commentLength(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "(*":
			depth++
			i++
		case "*)":
			depth--
			i++
			if depth == 0 {
				return i + 1
			}
		}
	}
	return -1
}

func leadingWord(text string) string {
	rest := strings.TrimLeftFunc(text, continuesName)
	return text[:len(text)-len(rest)]
}

// IsName reports whether word can name a variable.
func IsName(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return startsName(first) && leadingWord(word) == word && !IsKeyword(word)
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r > unicode.MaxASCII && isInvisible(r) }
func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func startsName(r rune) bool {
	return r == '_' || unicode.IsLetter(r) && r != 'λ' && r != 'μ' && r != 'µ'
}

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || unicode.Is(unicode.Mn, r) || r == '\''
}
