package storage

import (
	"syscall"
	"unsafe"
)

// preferHugePages spares a large table most of its page faults and TLB misses.
// It is only advice, so a refusal is of no consequence.
func preferHugePages(memory []byte) {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(memory)))
	end := (start + uintptr(len(memory)) + hugePage - 1) &^ (hugePage - 1)
	start &^= hugePage - 1
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
}
