package por

import "github.com/bits-and-blooms/bitset"

// footprint is a set of reads and writes of contended cells, which are numbered
// from 0. The first 64 have a bit in each word; the rest two bits each in more.
type footprint struct {
	reads, writes uint64
	more          *bitset.BitSet
}

func (f *footprint) add(number uint32, writes bool) {
	switch {
	case number >= 64:
		f.addBeyond(number, writes)
	case writes:
		f.writes |= 1 << number
	default:
		f.reads |= 1 << number
	}
}

func (f *footprint) addBeyond(number uint32, writes bool) {
	if f.more == nil {
		f.more = new(bitset.BitSet)
	}
	f.more.Set(beyond(number, writes))
}

func beyond(number uint32, writes bool) uint {
	if writes {
		return 2*uint(number-64) + 1
	}
	return 2 * uint(number-64)
}

// addConflicts adds the accesses that conflict with one.
func (f *footprint) addConflicts(number uint32, writes bool) {
	if number < 64 {
		if f.writes |= 1 << number; writes {
			f.reads |= 1 << number
		}
	} else if f.addBeyond(number, true); writes {
		f.addBeyond(number, false)
	}
}

func (f *footprint) has(number uint32, writes bool) bool {
	if number >= 64 {
		return f.hasBeyond(number, writes)
	}
	word := f.reads
	if writes {
		word = f.writes
	}
	return word>>number&1 == 1
}

func (f *footprint) hasBeyond(number uint32, writes bool) bool {
	return f.more != nil && f.more.Test(beyond(number, writes))
}

func (f *footprint) isEmpty() bool { return f.reads|f.writes == 0 && f.more == nil }

func (f *footprint) meets(other *footprint) bool {
	return f.reads&other.reads|f.writes&other.writes != 0 || f.more != nil && f.meetsBeyond(other)
}

func (f *footprint) meetsBeyond(other *footprint) bool {
	return other.more != nil && f.more.IntersectionCardinality(other.more) > 0
}

// absorb adds all of other, and reports whether that changed f.
func (f *footprint) absorb(other *footprint) bool {
	changed := other.reads&^f.reads|other.writes&^f.writes != 0
	f.reads |= other.reads
	f.writes |= other.writes
	switch {
	case other.more == nil:
		return changed
	case f.more == nil:
		f.more = other.more.Clone()
	case other.more.DifferenceCardinality(f.more) == 0:
		return changed
	default:
		f.more.InPlaceUnion(other.more)
	}
	return true
}

func (f *footprint) extraBytes() int64 {
	if f.more == nil {
		return 0
	}
	return 48 + int64(f.more.Len()/4)
}
