package syntax

import (
	"errors"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Text that is pasted from a PDF is typeset: 𝜆 is a letter and not λ, and the thin
// space of "let𝑟" is lost. Both are names in a plain reading, so a file is read as
// typeset only if its plain reading is no program.

func parseFile(source *Source) *file {
	mayBeTypeset := !isASCII(source.Text)
	if mayBeTypeset {
		plain := newParser(source, false)
		f, err := plain.tryFile()
		if err == nil && (f.imports != nil || !plain.words.hasFreeTypeset()) {
			return f
		}
	}
	p := newParser(source, mayBeTypeset)
	f, err := p.tryFile()
	if mistake, failed := errors.AsType[*Error](err); failed {
		panic(p.words.blame(mistake))
	}
	f.runLoneFormula()
	return f
}

// runLoneFormula makes a file's one `name ≜ ...` its program, unless it is a function.
func (f *file) runLoneFormula() {
	if len(f.defs) != 1 {
		return
	}
	name := f.defs[0].name
	if name.text != "main" && f.defs[0].value.Kind != Fun && definedName().MatchString(f.source.Text[name.span.End:]) {
		f.defs = append(f.defs, definition{token{tokenName, "main", name.span}, variable(name.text, name.span)})
	}
}

func newParser(source *Source, typeset bool) *parser {
	return &parser{cursor: cursor{lexer: lexer{source: source, typeset: typeset}, words: newWords()}}
}

func (p *parser) tryFile() (f *file, err error) {
	defer catch(&err)
	return p.file(), nil
}

// typesetSymbols lists further spellings with their meanings, longer spellings first.
var typesetSymbols = [][2]string{
	{"≜", "="}, {"≝", "="}, {"=\u0338", "!="}, {"\u0338=", "!="}, {"−>", "->"}, {"⟶", "->"}, {"↦", "->"}, {"⟵", "<-"},
	{"⩽", "<="}, {"⩾", ">="}, {"≦", "<="}, {"≧", ">="}, {"∗", "*"}, {"·", "*"}, {"⋅", "*"}, {"∕", "/"},
	{"<–", "<-"}, {"<—", "<-"}, {"<‐", "<-"}, {"<‑", "<-"}, {"–>", "->"}, {"—>", "->"}, {"‐>", "->"}, {"‑>", "->"},
	{"–", "-"}, {"—", "-"}, {"‐", "-"}, {"‑", "-"}, {"‒", "-"},
}

var (
	// The hat marks a function that is a value, and is copied before or after its μ.
	hattedMu     = lazyPattern(`^(?:[ˆ^\x{302}]\s*[μµ𝜇]|[μµ𝜇] ?[ˆ\x{302}])`)
	curledString = lazyPattern(`^[“”„]([^"“”\n]*)["“”]`)
	// definedName matches the head of `name ≜ ...`, and headLine that of `name x y ≜ ...`.
	definedName = lazyPattern(`^[\s\p{Zs}]*[≜≝]`)
	headLine    = lazyPattern(`^[\pL\pN\p{Zs}\t_'(),]*[≜≝]`)
)

// typesetToken reads a token that only typeset text has.
func (l *lexer) typesetToken() (_ token, found bool) {
	rest := l.rest()
	first, size := utf8.DecodeRuneInString(rest)
	if isASCII(rest[:min(len(rest), 4)]) && first != '^' && !startsName(first) {
		return token{}, false
	}
	if match := hattedMu().FindString(rest); match != "" {
		return l.take(tokenSymbol, len(match), "mu"), true
	}
	if match := curledString().FindStringSubmatch(rest); match != nil {
		return l.take(tokenString, len(match[0]), match[1]), true
	}
	for _, symbol := range typesetSymbols {
		if strings.HasPrefix(rest, symbol[0]) {
			return l.take(tokenSymbol, len(symbol[0]), symbol[1]), true
		}
	}
	plain, _ := utf8.DecodeRuneInString(unstyled(rest[:size]))
	switch {
	case first == '¬':
		return l.take(tokenName, size, "not"), true
	case unicode.IsDigit(first) && isDigit(plain):
		digits := rest[:len(rest)-len(strings.TrimLeftFunc(rest, continuesName))]
		return l.integer(len(digits), unstyled(digits)), true
	case startsName(first) && startsName(plain):
		return l.typesetWord(), true
	}
	return l.styledSymbol()
}

// styledSymbol reads a symbol in a full-width or mathematical form, such as （ or 𝜆.
func (l *lexer) styledSymbol() (_ token, found bool) {
	rest := l.rest()
	_, one := utf8.DecodeRuneInString(rest)
	_, next := utf8.DecodeRuneInString(rest[one:])
	for _, length := range []int{one + next, one} {
		text := rest[:length]
		if isASCII(text) || strings.ContainsFunc(text, isRaisedOrLowered) {
			continue
		}
		for _, symbol := range symbols {
			if unstyled(text) == symbol[0] {
				return l.take(tokenSymbol, length, symbol[1]), true
			}
		}
	}
	return token{}, false
}

func (l *lexer) typesetWord() token {
	word := leadingTypesetWord(l.rest())
	if keyword := keywords[unstyled(word)]; keyword != "" {
		return l.take(tokenSymbol, len(word), keyword)
	}
	if !l.inHead && l.startsDefinition(word) {
		return l.take(tokenSymbol, 0, "def")
	}
	return l.take(tokenName, len(word), strings.ReplaceAll(word, softHyphen, ""))
}

// startsDefinition finds the paper's `name ≜ ...`, which has no def before it.
func (l *lexer) startsDefinition(word string) bool {
	before := strings.TrimRightFunc(l.source.Text[:l.offset], func(r rune) bool { return r != '\n' && isBlank(r) })
	startsLine := before == "" || strings.HasSuffix(before, "\n")
	return definedName().MatchString(l.rest()[len(word):]) || startsLine && headLine().MatchString(l.rest())
}

const softHyphen = "\u00ad"

// leadingTypesetWord ends a word at a 𝜆, and where upright and italic letters meet.
func leadingTypesetWord(text string) string {
	var previous rune
	for i, r := range text {
		switch {
		case strings.ContainsRune("₀₁₂₃₄₅₆₇₈₉′’"+softHyphen, r) && i > 0:
		case !continuesName(r), r == 'ˆ', isStyledBinder(r),
			unicode.IsLetter(previous) && unicode.IsLetter(r) && isItalic(previous) != isItalic(r):
			if i > 0 {
				return text[:i]
			}
		}
		previous = r
	}
	return text
}

func isStyledBinder(r rune) bool {
	return r > unicode.MaxLatin1 && strings.ContainsAny(unstyled(string(r)), "λμ")
}

func isItalic(r rune) bool {
	return '𝐴' <= r && r <= '𝑧' || '𝛢' <= r && r <= '𝜛' || r == 'ℎ' || r == 'ℓ'
}

func isRaisedOrLowered(r rune) bool { return '⁰' <= r && r <= '₎' }

// isInvisible is for the marks that text from a PDF or the web has between tokens.
func isInvisible(r rune) bool {
	return unicode.Is(unicode.Cf, r) && !unicode.Is(unicode.Bidi_Control, r) && string(r) != softHyphen || r == '\u200e'
}

var primes = strings.NewReplacer("′", "'", "’", "'", softHyphen, "")

// unstyled is a word as it would be typed: 𝑚𝑖𝑑 is mid, and ﬁll is fill.
func unstyled(word string) string {
	if isASCII(word) {
		return word
	}
	return norm.NFKC.String(primes.Replace(word))
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

// lazyPattern compiles a pattern when it is first used, since most runs use none.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
