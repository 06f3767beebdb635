package syntax

// words follows the names that a file binds and uses while it is parsed. A keyword
// of another language is a name here, so the parser fails only some way after it.
type words struct {
	bound map[string]bool
	// free holds the first use of each foreign or typeset word that nothing bound before.
	free     []token
	seen     map[string]bool
	imported bool // an import may bind any word
}

func newWords() *words { return &words{bound: map[string]bool{}, seen: map[string]bool{}} }

func isNotable(name string) bool { return foreignWords[name] != nil || !isASCII(name) }

func (w *words) bind(name token) {
	if isNotable(name.text) {
		w.bound[name.text] = true
	}
}

func (w *words) use(name token) {
	if isNotable(name.text) && !w.bound[name.text] && !w.seen[name.text] {
		w.seen[name.text] = true
		w.free = append(w.free, name)
	}
}

// hasFreeTypeset reports whether an unbound name reads otherwise as typeset text.
func (w *words) hasFreeTypeset() bool {
	for _, name := range w.free {
		plain := unstyled(name.text)
		if IsKeyword(plain) || !IsName(plain) || leadingTypesetWord(name.text) != name.text {
			return true
		}
	}
	return false
}

// blame moves a syntax error back to the foreign word that led to it.
func (w *words) blame(err *Error) *Error {
	for _, name := range w.free {
		hint := foreignWordHint(name.span)
		if hint != "" && (!w.imported || name.span.Line() == err.Span.Line()) {
			return unbound(name.span, name.text).withHint(hint)
		}
	}
	return err
}
