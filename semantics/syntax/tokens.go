package syntax

import (
	"fmt"
	"slices"
)

// cursor reads tokens with one of lookahead, and words the errors about them.
type cursor struct {
	lexer    lexer
	token    token
	previous token
	words    *words
}

func (c *cursor) advance() token {
	c.previous, c.token = c.token, c.lexer.next()
	return c.previous
}

func (c *cursor) at(symbol string) bool {
	return c.token.kind == tokenSymbol && c.token.text == symbol
}

func (c *cursor) accept(symbol string) bool {
	found := c.at(symbol)
	if found {
		c.advance()
	}
	return found
}

func (c *cursor) expect(symbol string) {
	if !c.accept(symbol) {
		panic(c.unexpected("`" + symbol + "`"))
	}
}

// closing expects the symbol that ends what opener began.
func (c *cursor) closing(symbol string, opener token) {
	if c.accept(symbol) {
		return
	}
	err := c.unexpected("`" + symbol + "`")
	unclosed := fmt.Sprintf("the `%s` on line %d has no `%s`", opener.text, opener.span.Line(), symbol)
	switch {
	case foreignSymbolHint(c.token.span) != "":
	case symbol == "in" && (c.at("let") || c.token.kind == tokenEnd) && opener.span.Column() == 1:
		err.Hint = unclosed + "; one that starts with `def`, at the top of a file, needs none"
	case symbol == "in" && c.at("let"), err.Hint == "" && c.atEnding(), symbol == "then" && c.at("else"):
		err.Hint = unclosed
	case symbol == "in" && err.Hint != "" && c.token.span.Line() > opener.span.Line():
		err.Hint = unclosed + "; otherwise, " + err.Hint
	}
	panic(err)
}

func (c *cursor) expectKind(kind tokenKind, wanted string) token {
	if c.token.kind != kind {
		panic(c.unexpected(wanted))
	}
	// Only binders and the paths of imports are expected by their kind.
	c.words.bind(c.token)
	c.words.imported = c.words.imported || kind == tokenString
	return c.advance()
}

func (c *cursor) since(start Span) Span { return Span{start.Source, start.Start, c.previous.span.End} }

func (c *cursor) unexpected(wanted string) *Error {
	found := "`" + c.token.span.Text() + "`"
	if c.token.kind == tokenEnd {
		found = "the end of the file"
	} else if c.token.span.Text() == "" {
		found = "the next definition"
	}
	return c.token.span.Errorf("expected %s, found %s", wanted, found).withHint(c.hint(wanted))
}

// atEnding reports whether the token can only come after an expression.
func (c *cursor) atEnding() bool {
	return c.token.kind == tokenEnd || slices.ContainsFunc([]string{")", "]", "|]", "in", "then", "else", "def"}, c.at)
}

// hint is the likely fix for an unexpected token, or "" if none surely fits.
func (c *cursor) hint(wanted string) string {
	if hint := foreignSymbolHint(c.token.span); hint != "" {
		return hint
	}
	switch wanted {
	case "a name", "a pattern":
		if IsKeyword(c.token.span.Text()) {
			return "`" + c.token.span.Text() + "` is a keyword; choose another name"
		}
		return ""
	case "an expression":
		return c.hintBeforeExpression()
	}
	return c.hintAfterExpression()
}

func (c *cursor) hintBeforeExpression() string {
	switch {
	case c.previous.text == ";" && c.atEnding():
		return "`;` goes between two expressions, not after the last"
	case c.at("["):
		return "write an array as `[| 1, 2 |]`"
	case c.atCompound():
		return "put the `" + c.token.text + "` expression in parentheses"
	}
	return ""
}

func (c *cursor) atCompound() bool {
	_, isForm := forms[c.token.text]
	return isForm && c.token.kind == tokenSymbol || slices.ContainsFunc([]string{"let", "fun", "mu", "if", "assert"}, c.at)
}

func (c *cursor) hintAfterExpression() string {
	switch {
	case c.at("=") && c.previous.text == "]":
		return "write `a[i] <- v` to store, and `==` to compare"
	case c.at("="):
		return habitAt(c.token.span, loneEquals)
	case c.atCompound() && c.token.span.Line() > c.previous.span.Line():
		return "is a `;` or an `in` missing at the end of the line before?"
	case c.atCompound():
		return "put the `" + c.token.text + "` expression in parentheses"
	case c.at("else"):
		return "put a `then` branch of several statements in parentheses"
	case slices.ContainsFunc([]string{"==", "!=", "<", "<=", ">", ">="}, c.at):
		return "comparisons do not chain; join them with `&&`"
	}
	return ""
}

// loneEquals tells what an = outside a let or def was meant for.
var loneEquals = []habit{
	{`(\bif|\bassert|&&|\|\|)[^;=]*‸=|‸=[^;]*\bthen\b`, "write `==` to compare"},
	{`^\pL\w*( +[\pL_(][\w()]*)+ *‸=`, defineHint},
	{anyUse, "write `let x = v in` to name a value, `set r v` to change a reference, and `==` to compare"},
}
