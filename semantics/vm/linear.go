package vm

import (
	"math"

	"github.com/musketlang/musket/semantics/bytecode"
)

// linear is slope·x + offset, where x is the unknown integer that a load gave. As a
// Value it has the tag tagSymbolic, on which the interpreter has no rule.
type linear struct{ slope, offset int64 }

// The bounds keep a form within a word, and its arithmetic from overflowing.
const (
	slopeBits  = 8
	maxOffset  = 1 << 51
	lowestX    = -1 << 60 // below every point at which a comparison changes
	unboundedX = math.MaxInt64
)

var unknownX, _ = linear{slope: 1}.value()

func (l linear) value() (v Value, fits bool) {
	if l.slope != int64(int8(l.slope)) || l.offset <= -maxOffset || l.offset >= maxOffset {
		return Unit, false
	}
	if l.slope == 0 {
		return smallInt(l.offset), true
	}
	return Value(l.offset<<slopeBits|int64(uint8(l.slope)))<<tagBits | tagSymbolic, true
}

func (v Value) linear() (l linear, ok bool) {
	if v.isSymbolic() {
		return linear{int64(int8(v >> tagBits)), int64(v) >> (tagBits + slopeBits)}, true
	}
	return linear{offset: v.small()}, v.isSmall() && -maxOffset < v.small() && v.small() < maxOffset
}

// interval is the values of x from first to last.
type interval struct{ first, last int64 }

// compute gives the result of an operation with a symbolic operand. It narrows the
// interval from above until that result is the same for every x in it.
func (in *interval) compute(op bytecode.Opcode, left, right Value) (result Value, ok bool) {
	a, isA := left.linear()
	b, isB := right.linear()
	switch {
	case op == bytecode.Eq && (left.isSymbolic() && right.isConstant() || left.isConstant() && right.isSymbolic()):
		return falseValue, true
	case !isA || !isB:
		return Unit, false
	case op == bytecode.Add:
		return linear{a.slope + b.slope, a.offset + b.offset}.value()
	case op == bytecode.Sub:
		return linear{a.slope - b.slope, a.offset - b.offset}.value()
	case op == bytecode.Mul && (a.slope == 0 || b.slope == 0) && max(abs(a.offset), abs(b.offset)) < 1<<31:
		return linear{a.slope*b.offset + b.slope*a.offset, a.offset * b.offset}.value()
	case bytecode.Eq <= op && op <= bytecode.Ge && abs(a.slope-b.slope) <= 1:
		return in.compare(op, linear{a.slope - b.slope, a.offset - b.offset}), true
	}
	return Unit, false
}

// compare sets a difference, whose slope is 1, 0 or -1, against zero.
func (in *interval) compare(op bytecode.Opcode, difference linear) Value {
	at := func(x int64) Value {
		d := difference.slope*x + difference.offset
		if op == bytecode.Eq {
			return boolean(d == 0)
		}
		holds, _ := smallArithmetic(op, d, 0)
		return holds
	}
	result, zero := at(in.first), -difference.offset*difference.slope
	for _, x := range [...]int64{zero, zero + 1} {
		if x > in.first && at(x) != result {
			in.last = min(in.last, x-1)
		}
	}
	return result
}

func abs(n int64) int64 { return max(n, -n) }

// piece says what an update leaves in its cell when x is in an interval.
type piece struct {
	interval
	leaves linear
	swaps  bool
}

// update is a class with its operand: the addend, or the bound.
type update struct {
	class   class
	operand int64
}

// updateOf names the function that some pieces, which cover the integers in order,
// make up. Its class is loads if it is no addition, maximum or minimum.
func updateOf(pieces []piece) update {
	lowest, highest := pieces[0].leaves, pieces[len(pieces)-1].leaves
	isAddition, isMaximum, isMinimum, swaps := lowest.slope == 1, true, true, false
	for _, p := range pieces {
		keeps := p.leaves == linear{slope: 1}
		isAddition = isAddition && p.leaves == lowest
		isMaximum = isMaximum && (keeps && p.first >= lowest.offset || p.leaves == linear{offset: lowest.offset} && p.last <= lowest.offset)
		isMinimum = isMinimum && (keeps && p.last <= highest.offset || p.leaves == linear{offset: highest.offset} && p.first >= highest.offset)
		swaps = swaps || p.swaps
	}
	switch {
	case isAddition && swaps:
		return update{additions, lowest.offset}
	case isMaximum:
		return update{maxima, lowest.offset}
	case isMinimum:
		return update{minima, highest.offset}
	}
	return update{class: loads}
}
