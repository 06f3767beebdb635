// Package vm runs bytecode, one task and one step at a time.
//
// It has two layers. A [Graph] holds what does not depend on the heap: between
// two steps a task's state is a [Node], interned so that equal states are one
// number. The interpreter runs only the first time that a node is resumed with a
// given value; after that the move is an edge of the graph. A [Machine] is one
// configuration: a node for each task, and the cells. It keeps a fingerprint up
// to date, and goes back by undoing a trail.
//
// A [Runner] is for programs too large for that. It makes one run on the same
// interpreter, with no nodes, and can tell whether the run stands for all schedules.
//
// None of these is safe for concurrent use. Machines may share a Graph.
package vm

// Value is a MusketLang value in one word. An odd word is a 63-bit integer.
// Otherwise the low three bits tell a constant from a handle to an object.
type Value uint64

// The constants. Unit is zero so that fresh cells hold it.
const (
	Unit       Value = 0
	falseValue Value = 8
	trueValue  Value = 16
)

const (
	tagBits     = 3
	tagMask     = 1<<tagBits - 1
	tagInterned = 2 // equal handles are equal objects, and the converse
	tagScratch  = 4 // lives only until the interpreter stops
	tagSymbolic = 6 // see linear
)

func smallInt(n int64) Value { return Value(n<<1 | 1) }
func fitsSmall(n int64) bool { return n<<1>>1 == n }

func boolean(b bool) Value {
	if b {
		return trueValue
	}
	return falseValue
}

func (v Value) isSmall() bool    { return v&1 == 1 }
func (v Value) isBool() bool     { return v == trueValue || v == falseValue }
func (v Value) isInterned() bool { return v&tagMask == tagInterned }
func (v Value) isScratch() bool  { return v&tagMask == tagScratch }
func (v Value) isSymbolic() bool { return v&tagMask == tagSymbolic }
func (v Value) isConstant() bool { return v&tagMask == 0 }
func (v Value) isLasting() bool  { return !v.isScratch() && !v.isSymbolic() }
func (v Value) small() int64     { return int64(v) >> 1 }
func (v Value) offset() int      { return int(v >> tagBits) }

// mix is the finalizer of SplitMix64, a bijection on words.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
