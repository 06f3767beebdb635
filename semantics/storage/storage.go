// Package storage grows the large flat slices that the VM and the searches keep.
package storage

import (
	"runtime/debug"
	"unsafe"
)

// Make is make for a slice that may be large and will be read at random.
func Make[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	if size := Bytes(s); size >= hugePage {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size))
	}
	return s
}

// Grow returns s with room for extra more elements. It doubles, where append
// would copy a large slice many more times.
func Grow[T any](s []T, extra int) []T {
	if len(s)+extra > cap(s) {
		return moved(s, extra)
	}
	return s
}

func moved[T any](s []T, extra int) []T {
	// Earlier doublings have left as much garbage as there is data. Handing it back
	// first keeps the process near the size of what it holds.
	if Bytes(s) >= 32<<20 {
		debug.FreeOSMemory()
	}
	larger := Make[T](len(s), max(2*cap(s), len(s)+extra, 16))
	// A copy cannot be preempted, so a long one would hold up the collector.
	const piece = 1 << 16
	for at := 0; at < len(s); at += piece {
		copy(larger[at:], s[at:min(at+piece, len(s))])
	}
	return larger
}

// Extend returns s with at least length elements. New ones are zero if s has
// never been longer.
func Extend[T any](s []T, length int) []T {
	if length > cap(s) {
		s = moved(s, length-len(s))
	}
	return s[:max(len(s), length)]
}

// Bytes is the memory that s holds.
func Bytes[T any](s []T) int64 {
	var element T
	return int64(cap(s)) * int64(unsafe.Sizeof(element))
}

const hugePage = 2 << 20
