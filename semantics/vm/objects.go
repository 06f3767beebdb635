package vm

import (
	"math/bits"
	"slices"

	"github.com/musketlang/musket/semantics/storage"
)

type objectKind uint8

const (
	notAnObject   objectKind = iota
	pairObject               // left, right
	closureObject            // the captured values; the label is the function
	partialObject            // function, argument
	bigObject                // raw words of the magnitude; the label is 1 if negative
	arrayObject              // task, ordinal, length; the note is its arrayID
	frameObject              // caller, saved registers; the label is the pc, the note the depth
	nodeObject               // see Node; the label is the pc, the note the NodeID
	privateObject            // private arrays with their contents, or with label 1 the names that they get
)

// header is an object's first word.
type header uint64

const (
	kindShift  = 32
	countShift = 40

	holdsArray    header = 1 << 36
	holdsFunction header = 1 << 37
	holdsPrivate  header = 1 << 38
	holdsAny             = holdsArray | holdsFunction | holdsPrivate
)

func newHeader(kind objectKind, label, count int) header {
	return header(uint32(label)) | header(kind)<<kindShift | header(count)<<countShift
}

func (h header) label() int       { return int(uint32(h)) }
func (h header) kind() objectKind { return objectKind(h >> kindShift & 15) }
func (h header) count() int       { return int(h >> countShift) }

// object is a header, a word of bookkeeping, and the fields. The low half of the
// second word is the note and the high half the stamp of the last walk. In a
// scratch object that word is the interned twin, once there is one.
type object []Value

const objectOverhead = 2

func (o object) header() header  { return header(o[0]) }
func (o object) note() uint32    { return uint32(o[1]) }
func (o object) fields() []Value { return o[objectOverhead : objectOverhead+o.header().count()] }

// objects holds all immutable data. The interpreter allocates in scratch, which
// costs no hashing, and interns only what is live when it stops.
type objects struct {
	words   []Value
	scratch []Value
	slots   []uint64 // open addressing: half a hash, and an offset in words
	count   int
	pending []Value
}

func newObjects() objects {
	return objects{words: make([]Value, 1, 1<<10), slots: make([]uint64, 1<<8)}
}

func (s *objects) object(v Value) object {
	if v.isScratch() {
		return s.scratch[v.offset():]
	}
	return s.words[v.offset():]
}

func (s *objects) kindOf(v Value) objectKind {
	if !v.isInterned() && !v.isScratch() {
		return notAnObject
	}
	return s.object(v).header().kind()
}

// holds tests a flag of an interned value.
func (s *objects) holds(v Value, flag header) bool {
	return v.isInterned() && header(s.words[v.offset()])&flag != 0
}

// allocate starts a scratch object, whose fields the caller appends to scratch.
func (s *objects) allocate(kind objectKind, label, count int) Value {
	v := Value(len(s.scratch))<<tagBits | tagScratch
	s.scratch = append(s.scratch, Value(newHeader(kind, label, count)), 0)
	return v
}

func (s *objects) allocateTwo(kind objectKind, first, second Value) Value {
	v := s.allocate(kind, 0, 2)
	s.scratch = append(s.scratch, first, second)
	return v
}

// intern returns the lasting form of v.
func (s *objects) intern(v Value) Value {
	if !v.isScratch() {
		return v
	}
	return s.internScratch(v)
}

func (s *objects) internScratch(root Value) Value {
	stack := s.pending[:0]
	stack = append(stack, root)
	for len(stack) > 0 {
		height := len(stack)
		o := s.object(stack[height-1])
		if o[1] != 0 {
			stack = stack[:height-1]
			continue
		}
		fields := o.fields()
		for i := 0; i < len(fields) && o.header().kind() != bigObject; i++ {
			if !fields[i].isScratch() {
				continue
			}
			if twin := s.object(fields[i])[1]; twin != 0 {
				fields[i] = twin
			} else {
				stack = append(stack, fields[i])
			}
		}
		if len(stack) == height {
			o[1], _ = s.find(o.header().kind(), o.header().label(), fields)
		}
	}
	s.pending = stack
	return s.object(root)[1]
}

// find interns an object whose fields are interned.
func (s *objects) find(kind objectKind, label int, fields []Value) (v Value, isNew bool) {
	h := newHeader(kind, label, len(fields))
	hash := uint64(h)
	for _, field := range fields {
		high, low := bits.Mul64(hash^0x9e3779b97f4a7c15, uint64(field)^0xd6e8feb86659fd93)
		hash = high ^ low
	}
	hash = mix(hash) >> 32
	mask := uint64(len(s.slots) - 1)
	at := hash & mask
	for ; s.slots[at] != 0; at = (at + 1) & mask {
		if s.slots[at]>>32 != hash {
			continue
		}
		offset := uint32(s.slots[at])
		o := object(s.words[offset:])
		if o.header()&^holdsAny == h && slices.Equal(o.fields(), fields) {
			return Value(offset)<<tagBits | tagInterned, false
		}
	}
	v = s.add(h, fields)
	s.slots[at] = hash<<32 | uint64(v.offset())
	s.count++
	if s.count*3 > len(s.slots)*2 {
		s.rehash()
	}
	return v, true
}

// add makes a lasting object that find does not know.
func (s *objects) add(h header, fields []Value) Value {
	offset := len(s.words)
	s.words = storage.Grow(s.words, objectOverhead+len(fields))
	s.words = append(append(s.words, Value(h|s.flags(h.kind(), fields)), 0), fields...)
	return Value(offset)<<tagBits | tagInterned
}

func (s *objects) flags(kind objectKind, fields []Value) (flags header) {
	switch kind {
	case bigObject:
		return 0
	case arrayObject:
		if len(fields) > 0 && fields[0] == smallInt(int64(NoTask)) {
			return holdsArray | holdsPrivate
		}
		return holdsArray
	case closureObject:
		flags = holdsFunction
	}
	for _, field := range fields {
		if field.isInterned() {
			flags |= header(s.words[field.offset()]) & holdsAny
		}
	}
	return flags
}

func (s *objects) rehash() {
	old := s.slots
	s.slots = storage.Make[uint64](2*len(old), 2*len(old))
	mask := uint64(len(s.slots) - 1)
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		at := slot >> 32 & mask
		for s.slots[at] != 0 {
			at = (at + 1) & mask
		}
		s.slots[at] = slot
	}
}

func (s *objects) setNote(v Value, note uint32) { s.words[v.offset()+1] = Value(note) }

func (s *objects) bytes() int64 { return 8 * int64(cap(s.words)+cap(s.scratch)+len(s.slots)) }
