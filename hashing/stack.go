package hashing

import "github.com/musketlang/musket/semantics/storage"

// Stack is a stack of fingerprints that can be searched in constant time. The
// zero Stack is empty.
type Stack struct {
	entries []stackEntry
	buckets []int32 // one more than the position of the newest entry in each chain
}

type stackEntry struct {
	fingerprint Fingerprint
	older       int32
}

func (s *Stack) bucket(f Fingerprint) *int32 { return &s.buckets[f[0]&uint64(len(s.buckets)-1)] }

// Len is the height of the stack.
func (s *Stack) Len() int { return len(s.entries) }

// Position is where f is on the stack, counted from 0 at the bottom, or -1.
func (s *Stack) Position(f Fingerprint) int {
	if len(s.entries) == 0 {
		return -1
	}
	at := *s.bucket(f)
	for at != 0 && s.entries[at-1].fingerprint != f {
		at = s.entries[at-1].older
	}
	return int(at) - 1
}

// Push puts f on top.
func (s *Stack) Push(f Fingerprint) {
	if len(s.entries) == cap(s.entries) {
		s.grow()
	}
	bucket := s.bucket(f)
	s.entries = append(s.entries, stackEntry{f, *bucket})
	*bucket = int32(len(s.entries))
}

func (s *Stack) grow() {
	old := s.entries
	s.entries = storage.Make[stackEntry](0, max(64, 2*len(old)))
	s.buckets = storage.Make[int32](2*cap(s.entries), 2*cap(s.entries))
	for _, entry := range old {
		s.Push(entry.fingerprint)
	}
}

// Pop takes the top fingerprint off.
func (s *Stack) Pop() Fingerprint {
	top := s.entries[len(s.entries)-1]
	s.entries = s.entries[:len(s.entries)-1]
	*s.bucket(top.fingerprint) = top.older
	return top.fingerprint
}

// Truncate pops down to a height.
func (s *Stack) Truncate(height int) {
	for len(s.entries) > height {
		s.Pop()
	}
}

// Bytes is the memory that the stack holds.
func (s *Stack) Bytes() int64 { return 24*int64(cap(s.entries)) + 4*int64(len(s.buckets)) }
