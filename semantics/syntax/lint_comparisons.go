package syntax

import "slices"

func isComparison(e *Expr) bool {
	return e.Kind == Prim && slices.Contains([]Op{Eq, Lt, Le, Gt, Ge}, e.Op)
}

// dropComparison warns of a comparison that nothing looks at, and so tests nothing.
func (l *linter) dropComparison(e *Expr) {
	l.warn(e.Span, "the result of "+quote(e)+" is dropped", "put `assert` before it to test it; `set r v` and `a[i] <- v` store")
}

// unreadReference warns of an operator that is given an array in place of its contents.
// Arrays may be compared with each other, and with a named value such as a null.
func (l *linter) unreadReference(e *Expr, operands []*sketch) {
	for i, operand := range operands {
		other := e.Args[1-i].Kind
		if operand.is(anArray) && (e.Op != Eq || other == Int || other == Bool) {
			l.warn(e.Args[i].Span, quote(e.Args[i])+" is a reference or an array, and not the value in it", "read it with `get r` or `a[i]`")
		}
	}
}
