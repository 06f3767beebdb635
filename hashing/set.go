package hashing

import (
	"github.com/musketlang/musket/semantics/storage"
)

// Set is a set of fingerprints. The zero Set is empty.
//
// It is a directory of open-addressed pages (extendible hashing). A full page
// splits in two, so growth never holds two copies of the table, and a
// fingerprint costs between 21 and 43 bytes.
type Set struct {
	directory []*page // by the low bits of a fingerprint's second word
	spare     []Fingerprint
	count     int64
	slots     int64
	hasZero   bool // the zero fingerprint marks empty slots
}

type page struct {
	slots []Fingerprint
	count int
	bits  uint // how many low bits its fingerprints share
}

const (
	firstPageSlots = 1 << 5
	fullPageSlots  = 1 << 17
)

func (p *page) slot(f Fingerprint) *Fingerprint {
	mask := uint64(len(p.slots) - 1)
	for at := f[0]; ; at++ {
		if slot := &p.slots[at&mask]; slot[0] == f[0] && slot[1] == f[1] || slot[0]|slot[1] == 0 {
			return slot
		}
	}
}

func (s *Set) page(f Fingerprint) *page { return s.directory[f[1]&uint64(len(s.directory)-1)] }

// Has reports whether f is in the set.
func (s *Set) Has(f Fingerprint) bool {
	if f[0]|f[1] == 0 || s.directory == nil {
		return f[0]|f[1] == 0 && s.hasZero
	}
	slot := s.page(f).slot(f)
	return slot[0]|slot[1] != 0
}

// Add puts f in the set, and reports whether it is new.
func (s *Set) Add(f Fingerprint) bool {
	if f[0]|f[1] == 0 {
		isNew := !s.hasZero
		s.hasZero = true
		if isNew {
			s.count++
		}
		return isNew
	}
	if s.directory == nil {
		s.directory = []*page{{slots: s.allocate(firstPageSlots)}}
	}
	p := s.page(f)
	slot := p.slot(f)
	if slot[0]|slot[1] != 0 {
		return false
	}
	*slot = f
	s.count++
	p.count++
	if p.count*4 > len(p.slots)*3 {
		s.grow(p)
	}
	return true
}

func (s *Set) allocate(slots int) []Fingerprint {
	s.slots += int64(slots)
	return storage.Make[Fingerprint](slots, slots)
}

func (s *Set) grow(p *page) {
	old := p.slots
	if len(old) < fullPageSlots {
		s.slots -= int64(len(old))
		p.slots = s.allocate(min(4*len(old), fullPageSlots))
	} else {
		s.split(p)
		if s.spare == nil {
			s.spare = s.allocate(fullPageSlots)
		}
		clear(s.spare)
		p.slots, s.spare = s.spare, old
	}
	p.count = 0
	for _, f := range old {
		if f[0]|f[1] != 0 {
			home := s.page(f)
			*home.slot(f) = f
			home.count++
		}
	}
}

// split gives half of the directory's entries for p to a new page.
func (s *Set) split(p *page) {
	if len(s.directory) == 1<<p.bits {
		s.directory = append(s.directory, s.directory...)
	}
	sibling := &page{slots: s.allocate(fullPageSlots), bits: p.bits + 1}
	for i, entry := range s.directory {
		if entry == p && i>>p.bits&1 == 1 {
			s.directory[i] = sibling
		}
	}
	p.bits++
}

// Len is the number of fingerprints in the set.
func (s *Set) Len() int64 { return s.count }

// Bytes is the memory that the set holds.
func (s *Set) Bytes() int64 { return 16*s.slots + 8*int64(len(s.directory)) }
