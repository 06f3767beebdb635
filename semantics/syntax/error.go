package syntax

import (
	"errors"
	"fmt"
	"io/fs"
)

// Error is a mistake in the input, or a warning about it.
type Error struct {
	Span    Span
	Message string
	Hint    string // the likely fix, or ""

	cause error
}

// ErrNoMain is the cause of the Error for a file of defs that has no main.
var ErrNoMain = errors.New("no def is named main")

// Errorf returns an Error at the span.
func (s Span) Errorf(format string, args ...any) *Error {
	return &Error{Span: s, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) withHint(hint string) *Error {
	e.Hint = hint
	return e
}

// Error reads "file:line:column: message".
func (e *Error) Error() string { return e.Span.String() + ": " + e.Message }

func (e *Error) Unwrap() error { return e.cause }

// Detail is the message, then the line with a caret, then the hint.
func (e *Error) Detail() string {
	detail := Printable(e.Error())
	if e.Span.Source.Text != "" {
		detail += "\n" + e.Span.Excerpt()
	}
	if e.Hint != "" {
		detail += "\n  hint: " + Printable(e.Hint)
	}
	return detail
}

func fileError(name string, err error) *Error {
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	return &Error{Span: NewSource(name, nil).At(0), Message: "cannot read the file: " + err.Error(), cause: err}
}

// catch turns a panic with an *Error, by which the lexer, parser and resolver
// leave their recursion, into a returned error.
func catch(err *error) {
	switch failure := recover().(type) {
	case nil:
	case *Error:
		*err = failure
	default:
		panic(failure)
	}
}
