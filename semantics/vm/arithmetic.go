package vm

import (
	"math/big"

	"github.com/musketlang/musket/semantics/bytecode"
)

// smallArithmetic is an operation on two small integers; ok is false if the
// operation takes no integers or its result is not small.
func smallArithmetic(op bytecode.Opcode, a, b int64) (result Value, ok bool) {
	var n int64
	switch op {
	case bytecode.Add:
		n = a + b
	case bytecode.Sub:
		n = a - b
	case bytecode.Mul:
		if n = a * b; (int64(int32(a)) != a || int64(int32(b)) != b) && a != 0 && n/a != b {
			return Unit, false
		}
	case bytecode.Div:
		if b != 0 {
			if n = a / b; a%b != 0 && (a < 0) != (b < 0) {
				n--
			}
		}
	case bytecode.Mod:
		if n = a; b != 0 {
			if n = a % b; n != 0 && (n < 0) != (b < 0) {
				n += b
			}
		}
	case bytecode.Lt:
		return boolean(a < b), true
	case bytecode.Le:
		return boolean(a <= b), true
	case bytecode.Gt:
		return boolean(a > b), true
	case bytecode.Ge:
		return boolean(a >= b), true
	default:
		return Unit, false
	}
	return smallInt(n), fitsSmall(n)
}

func (s *objects) isInteger(v Value) bool { return v.isSmall() || s.kindOf(v) == bigObject }

func (s *objects) isNegative(integer Value) bool {
	if integer.isSmall() {
		return integer.small() < 0
	}
	return s.object(integer).header().label() == 1
}

func (s *objects) toBig(v Value, n *big.Int) *big.Int {
	if v.isSmall() {
		return n.SetInt64(v.small())
	}
	o, magnitude := s.object(v), n.Bits()[:0]
	for _, word := range o.fields() {
		magnitude = append(magnitude, big.Word(word))
	}
	if n.SetBits(magnitude); o.header().label() == 1 {
		n.Neg(n)
	}
	return n
}

func (s *objects) fromBig(n *big.Int) Value {
	if n.IsInt64() && fitsSmall(n.Int64()) {
		return smallInt(n.Int64())
	}
	v := s.allocate(bigObject, max(0, -n.Sign()), len(n.Bits()))
	for _, word := range n.Bits() {
		s.scratch = append(s.scratch, Value(word))
	}
	return v
}

// bigArithmetic is an operation on any two integers; ok is false if the result
// would pass MaxIntegerBits.
func (g *Graph) bigArithmetic(op bytecode.Opcode, left, right Value) (result Value, ok bool) {
	a, b := g.toBig(left, &g.bigs[0]), g.toBig(right, &g.bigs[1])
	n, remainder := &g.bigs[2], &g.bigs[3]
	g.work += int64(len(a.Bits()) + len(b.Bits()))
	switch {
	case op == bytecode.Add:
		n.Add(a, b)
	case op == bytecode.Sub:
		n.Sub(a, b)
	case op == bytecode.Mul:
		if a.BitLen()+b.BitLen() > MaxIntegerBits+1 {
			return Unit, false
		}
		n.Mul(a, b)
	case op != bytecode.Div && op != bytecode.Mod:
		return smallArithmetic(op, int64(a.Cmp(b)), 0)
	case b.Sign() == 0 && op == bytecode.Div:
		return smallInt(0), true
	case b.Sign() == 0:
		return left, true
	default:
		if n.QuoRem(a, b, remainder); remainder.Sign() == -b.Sign() {
			n.Sub(n, a.SetInt64(1))
			remainder.Add(remainder, b)
		}
		if op == bytecode.Mod {
			n = remainder
		}
	}
	return g.fromBig(n), n.BitLen() <= MaxIntegerBits
}
