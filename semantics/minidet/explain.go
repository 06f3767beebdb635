package minidet

import (
	"fmt"
	"strings"
)

func (a access) verb() string {
	return map[access]string{
		reading: "is read here", writingMax: "gets a priority write here", adding: "is added to here", inserting: "is inserted into here",
	}[a]
}

func (a access) phaseName() string {
	return map[access]string{reading: "read", writingMax: "write", adding: "counter", inserting: "insert"}[a]
}

// usedAgain names the variable, which may not be the one that lacks the share.
func usedAgain(p *node) *Use { return &Use{p.span, nameOf(p) + " is used again here"} }

func nameOf(operand *node) string {
	if operand.op == place && !strings.HasSuffix(operand.variable.name, "'") {
		return operand.variable.name
	}
	return operand.span.Brief()
}

// conflict is a rejection with the two uses that do not go together.
func conflict(by, operand *node, other Use, format string, args ...any) *Rejection {
	name, what := nameOf(operand), fmt.Sprintf(format, args...)
	note, clause := name+" "+other.What, "it "+other.What
	if strings.HasSuffix(other.What, "is used again here") {
		note, clause = other.What, other.What
	}
	uses := []Use{{by.span, name + " " + what}, {other.Span, note}}
	reason := fmt.Sprintf("%s %s (line %d), but %s (line %d)", name, what, by.span.Line(), strings.Replace(clause, " here", "", 1), other.Span.Line())
	return &Rejection{Reason: reason, Variable: name, Uses: uses}
}

const oneOwner = "it has one owner at a time; have a function return it, and use what the function returns"

func usedAfter(by, operand *node, gone Use) *Rejection {
	return conflict(by, operand, gone, "must still be owned").withHint(oneOwner)
}

func needsWhole(by, operand *node, s *share) *Rejection {
	rejection := conflict(by, operand, s.rest, "needs the whole share")
	switch {
	case s.lost && operand.typ.isRef():
		rejection.Hint = oneOwner
	case s.lost:
		rejection.Hint = "a share that goes to another variable, or into a result, does not come back"
	case operand.typ.isRef():
		rejection.Hint = "a shared reference is in its counter phase, which allows only atomic_add; get and set it before or after"
	case operand.typ.is(setType), operand.typ.is(orderedSetType):
		rejection.Hint = "a shared set is in its insert phase, which allows only add; call elems after the join"
	default:
		rejection.Hint = "a shared array is in its read phase; store to it before or after"
	}
	return rejection
}

func wrongPhase(by, operand *node, needed access, s *share) *Rejection {
	now := s.phase.find()
	other := Use{now.decidedBy.Span, fmt.Sprintf("%s, which holds it in its %s phase", now.decidedBy.What, now.access.phaseName())}
	return conflict(by, operand, other, "needs a share in its %s phase", needed.phaseName()).
		withHint("the phase can change only with the whole share (1); join the tasks between the two uses")
}

func notShareable(user *node, t *typ, rest Use) *Rejection {
	return conflict(user, user, rest, "needs the whole share").
		withHint("a " + spell(t, nil) + " cannot be split; give each task its own")
}

func captured(p *node) *Rejection {
	rejection := reject(p.span, "a function captures %s (line %d), whose type %s is not duplicable", p.variable.name, p.span.Line(), spell(p.typ, nil))
	rejection.Variable, rejection.Uses[0].What = p.variable.name, p.variable.name+" is captured here"
	return rejection.withHint("pass it as an argument; only the body of a parfor or seqfor may use it directly")
}

func partlyApplied(call *node, resource *variable) *Rejection {
	rejection := reject(call.span, "this call leaves a function that captures %s, which is not duplicable", resource.name)
	rejection.Variable = resource.name
	return rejection.withHint("give all the arguments at once")
}
