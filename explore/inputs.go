package explore

import (
	"cmp"
	"errors"

	"github.com/musketlang/musket/semantics/syntax"
)

// Coverage says which choices of a file's inputs an answer is about. Its verdicts are Yes only
// if they hold for every choice, and No if they fail for one.
type Coverage struct {
	// Choices is how many there are. Done counts those that were gone through with no limit met.
	Choices, Done int
	// Input is the choice that the answer's schedules belong to, or nil if it has none to
	// show. They are replayed on program.For(Input).
	Input syntax.Choice
	// IsFirst reports that every choice before Input is known not to fail in the same way.
	IsFirst bool
	// Stalled is the first choice whose own search met a limit, or nil. One that only happened to
	// be under way when time ran out does not count. A report's Cause is about this choice.
	Stalled syntax.Choice
	// Lacking has, for each verdict of Check that is No, the first choice found to lack the property.
	Lacking map[syntax.Property]syntax.Choice
	// SameResults reports that all choices were found to have one set of results.
	SameResults bool
	// ByTyping reports that SISafe is from MiniDet and Lemma 7.1, since the search left it open.
	ByTyping bool
}

// ErrOpenInputs is the error of the functions that are about one program, for a file with
// several choices of its inputs.
var ErrOpenInputs = errors.New("the program has inputs, and needs a value for each")

// onlyProgram is the one program that a file stands for.
func onlyProgram(program *syntax.Program) (*syntax.Program, error) {
	choices, err := program.Choices()
	if err != nil {
		return nil, err
	}
	if choices.Len() > 1 {
		return nil, ErrOpenInputs
	}
	first, err := program.FirstChoice()
	return program.For(first), err
}

// After a failure that settles every claim, the other choices can only complete the table of
// verdicts. They get so many steps, of which each choice counts as some besides its own.
const (
	stepsAfterFailure = 1 << 20
	stepsPerChoice    = 128
)

// afterFailure counts that allowance, in steps so that it ends at the same choice on every run.
type afterFailure struct{ steps int64 }

func (a *afterFailure) allows(steps int64) bool {
	a.steps += steps + stepsPerChoice
	return a.steps < stepsAfterFailure
}

// conjunction is a verdict over all choices, as they come in order.
type conjunction struct {
	yes int
	// lacking is the first choice with a No, and isFirst is set if all before it had a Yes.
	lacking syntax.Choice
	at      int
	isFirst bool
}

// add reports whether this is its first No.
func (c *conjunction) add(index int, choice syntax.Choice, v Verdict) bool {
	if v == Yes {
		c.yes++
	}
	if v != No || c.lacking != nil {
		return false
	}
	c.lacking, c.at, c.isFirst = choice, index, c.yes == index
	return true
}

func (c *conjunction) over(choices int) Verdict {
	return witnessed(c.lacking != nil, c.yes == choices).Not()
}

// forOneChoice leaves the workers and the progress to the choices together, if there are several.
func (o Options) forOneChoice(choices *syntax.Choices) Options {
	o.OnVerdict = nil
	if choices.Len() > 1 {
		o.Workers, o.OnProgress = 1, nil
	}
	return o
}

// worseOutcome is the first that is no value.
func worseOutcome(sofar, next Outcome) Outcome {
	if sofar == ReachedValue {
		return next
	}
	return cmp.Or(sofar, next)
}
