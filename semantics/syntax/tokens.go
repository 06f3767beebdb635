package syntax

import (
	"fmt"
	"strings"
)

// cursor reads tokens with one of lookahead, and words the errors about them.
type cursor struct {
	lexer    lexer
	token    token
	previous token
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
	case symbol == "in" && c.at("let"), err.Hint == "":
		err.Hint = unclosed
	case symbol == "in" && c.token.span.Line() > opener.span.Line():
		err.Hint = unclosed + "; otherwise, " + err.Hint
	}
	panic(err)
}

func (c *cursor) expectKind(kind tokenKind, wanted string) token {
	if c.token.kind != kind {
		panic(c.unexpected(wanted))
	}
	return c.advance()
}

func (c *cursor) since(start Span) Span { return Span{start.Source, start.Start, c.previous.span.End} }

func (c *cursor) unexpected(wanted string) *Error {
	found := "`" + c.token.span.Text() + "`"
	if c.token.kind == tokenEnd {
		found = "the end of the file"
	}
	return c.token.span.Errorf("expected %s, found %s", wanted, found).withHint(c.hint(wanted))
}

func (c *cursor) hint(wanted string) string {
	if wanted == "a name" || wanted == "a pattern" {
		if IsKeyword(c.token.span.Text()) {
			return "`" + c.token.span.Text() + "` is a keyword; choose another name"
		}
		return ""
	}
	switch {
	case c.previous.text == ";":
		return "`;` goes between two expressions, not after the last"
	case c.previous.text == "<" && c.at(">"):
		return "write `!=`"
	case c.at("->") && c.token.span.Text() == ".":
		return "write `a[i]` for a cell, and `fst p` or `snd p` for a part of a pair"
	case c.at("[") && wanted == "an expression":
		return "write an array as `[| 1, 2 |]`"
	case c.at("=") && strings.HasPrefix(strings.TrimSpace(c.token.span.linePrefix()), "for "):
		return "write a loop as `seqfor from to (fun i -> ...)`, or with `parfor`"
	case c.token.kind != tokenSymbol:
		return ""
	}
	switch c.token.text {
	case "=":
		return "write `==` to compare, `set r v` or `a[i] <- v` to store"
	case "let", "fun", "mu", "if", "assert", "par", "prod", "CAS", "alloc", "length", "proj1", "proj2", "-":
		if c.token.span.Line() > c.previous.span.Line() {
			return "is a `;` or an `in` missing at the end of the line before?"
		}
		return "put the `" + c.token.text + "` expression in parentheses"
	case "else":
		return "put a `then` branch of several statements in parentheses"
	case "==", "!=", "<", "<=", ">", ">=":
		return "comparisons do not chain; join them with `&&`"
	}
	return ""
}
