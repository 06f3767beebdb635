package syntax

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/dustin/go-humanize"
)

// Limits on inputs.
const (
	MaxChoices    = 10_000_000 // of all the inputs of a file together
	MaxInputCells = 100_000    // in one value, with those of its inner arrays
)

// Choices is every way to give values to some inputs, in the order of a dictionary. It has
// at least one, which for no inputs is empty.
type Choices struct {
	axes  []axis
	count int
}

// axis is an input, with the params of its domain put in.
type axis struct {
	*input
	fixed *InputValue
	// isBound is set if a later domain depends on it.
	isBound bool
}

// Choices lists those of the program's inputs that agree with what WithInputs has fixed.
// It is an error, of type *Error, if there are none or more than MaxChoices.
func (p *Program) Choices() (*Choices, error) { return JointChoices(p) }

// JointChoices is Choices for several programs that get the same values. Inputs with one
// name must have one domain.
func JointChoices(programs ...*Program) (_ *Choices, err error) {
	defer catch(&err)
	axes := axesOf(programs...)
	return &Choices{axes, newWalk(axes).total()}, nil
}

// FirstChoice is the first of Choices, however many there are.
func (p *Program) FirstChoice() (first Choice, err error) {
	defer catch(&err)
	w := newWalk(axesOf(p))
	for first = range w.all {
		return first, nil
	}
	panic(w.noChoice())
}

// Len is the number of choices.
func (c *Choices) Len() int { return c.count }

// All lists the choices in order.
func (c *Choices) All() iter.Seq[Choice] {
	return func(yield func(Choice) bool) { newWalk(c.axes).all(yield) }
}

func axesOf(programs ...*Program) (axes []axis) {
	position := map[string]int{}
	for _, p := range programs {
		for _, in := range p.inputs {
			a := axis{input: &input{in.name, in.span, in.domain.with(p.Params)}}
			at, shared := position[in.name]
			if !shared {
				at, position[in.name], axes = len(axes), len(axes), append(axes, a)
			} else if first := axes[at]; first.domain.String() != a.domain.String() {
				panic(in.span.Errorf("input %s is `%v` here, but `%v` in %s", in.name, a.domain, first.domain, first.span.Source.Name).
					withHint("both programs get the same values, so give it the same domain in each"))
			}
			if value, isFixed := p.fixed.value(in.name); isFixed {
				if other := axes[at].fixed; other != nil && other.String() != value.String() {
					panic(in.span.Errorf("input %s is fixed to both %v and %v", in.name, other, value))
				}
				axes[at].fixed = &value
			}
			a.domain.eachName(func(name *Expr) { axes[position[name.Name]].isBound = true })
		}
	}
	return axes
}

// walk goes through the values of each input in turn.
type walk struct {
	axes  []axis
	known map[string]*big.Int // the inputs that are bounds, so far
	// onlyBounds takes just the first value of an input that is no bound.
	onlyBounds bool
	// visits counts the values of bounds that were tried, since the last choice if it lists them.
	visits int
	// lastEmpty is the furthest input that has been left with no value.
	lastEmpty int
	// counted is the choices so far, and widest the most values that one bound has had.
	counted, widest float64
}

func newWalk(axes []axis) *walk { return &walk{axes: axes, known: map[string]*big.Int{}} }

// options is the values that an input has after those before it.
func (w *walk) options(i int) (values iter.Seq[InputValue], size float64) {
	a := w.axes[i]
	set := a.domain.values(w.known, MaxInputCells)
	switch {
	case a.fixed == nil:
		size = set.size()
	case set.contains(*a.fixed):
		size = 1
	}
	if size == 0 {
		w.lastEmpty = max(w.lastEmpty, i)
	}
	return func(yield func(InputValue) bool) {
		if size == 0 {
			return
		}
		v := a.fixed
		if v == nil {
			v = new(set.first())
		}
		for value, more := *v, true; more; value, more = set.after(value) {
			if a.isBound {
				w.visit(i, value, size)
			}
			if !yield(value) || a.fixed != nil {
				return
			}
		}
	}, size
}

// visit gives up on an exact count where that would be slow and the refusal is sure.
func (w *walk) visit(i int, value InputValue, size float64) {
	const patience = 200_000
	w.known[w.axes[i].name], w.widest = value.integer, max(w.widest, size)
	w.visits++
	switch {
	case w.visits <= patience:
	case w.counted > MaxChoices:
		panic(w.tooMany("the inputs have at least " + roughly(w.counted) + " choices"))
	case w.widest > MaxChoices || w.visits > 2*MaxChoices:
		panic(w.tooMany("the inputs that bound others have at least " + roughly(max(w.widest, float64(w.visits))) + " choices"))
	}
}

func (w *walk) all(yield func(Choice) bool) {
	var from func(chosen Choice) (found, goOn bool)
	from = func(chosen Choice) (found, goOn bool) {
		i := len(chosen)
		if i == len(w.axes) {
			if !w.onlyBounds {
				w.visits = 0
			}
			return true, yield(slices.Clone(chosen))
		}
		values, _ := w.options(i)
		for value := range values {
			some, goOn := from(append(chosen, Setting{w.axes[i].name, value}))
			found = found || some
			// If one value leads to no choice, neither does another, unless it is a bound.
			if !goOn || (!some || w.onlyBounds) && !w.axes[i].isBound {
				return found, goOn
			}
		}
		return found, true
	}
	from(make(Choice, 0, len(w.axes)))
}

func (w *walk) total() int {
	w.count(0, 1)
	switch {
	case w.counted == 0:
		panic(w.noChoice())
	case w.counted > MaxChoices:
		panic(w.tooMany("the inputs have " + roughly(w.counted) + " choices"))
	}
	return int(w.counted)
}

// count adds the choices of the inputs from i on, so many times. Only bounds are tried one by one.
func (w *walk) count(i int, times float64) {
	if i == len(w.axes) {
		w.counted += times
		return
	}
	values, size := w.options(i)
	if w.axes[i].isBound {
		for range values {
			w.count(i+1, times)
		}
	} else if size > 0 {
		w.count(i+1, times*size)
	}
}

func (w *walk) tooMany(size string) *Error {
	open := slices.DeleteFunc(slices.Clone(w.axes), func(a axis) bool { return a.fixed != nil })
	place := w.axes[0].span
	if len(open) > 0 {
		place = open[len(open)-1].span
	}
	return place.Errorf("%s, and the limit is %s", size, humanize.Comma(MaxChoices)).
		withHint("narrow a domain, or fix an input with --input")
}

func (w *walk) noChoice() *Error {
	a := w.axes[w.lastEmpty]
	where := ""
	a.domain.eachName(func(*Expr) { where = ", for any choice of the inputs before it" })
	if a.fixed != nil {
		return a.span.Errorf("%v is not in the domain of input %s, `%v`%s", a.fixed, a.name, a.domain, where)
	}
	return a.span.Errorf("the domain of input %s, `%v`, is empty%s", a.name, a.domain, where).
		withHint("with no choice there is no program, and every claim would hold for nothing; a range includes both its ends")
}

func roughly(count float64) string {
	switch {
	case math.IsInf(count, 0):
		return "over 1e308"
	case count >= 1<<53:
		return fmt.Sprintf("%.2g", count)
	}
	return humanize.Comma(int64(count))
}
