// Package hashing holds 128-bit fingerprints and the tables that searches keep
// them in. It knows bytes, not the VM.
package hashing

import (
	"encoding/binary"
	"math"

	"github.com/cespare/xxhash/v2"
)

// Fingerprint stands for a state. Tables rely on its bits being well mixed.
type Fingerprint [2]uint64

// Of is the fingerprint of some bytes.
func Of(data []byte) Fingerprint {
	var second xxhash.Digest
	second.ResetWithSeed(0x9e3779b97f4a7c15)
	_, _ = second.Write(data) // it cannot fail
	return Fingerprint{xxhash.Sum64(data), second.Sum64()}
}

// With is the fingerprint of f together with a number.
func (f Fingerprint) With(n uint32) Fingerprint {
	var data [4]byte
	binary.LittleEndian.PutUint32(data[:], n)
	sum := xxhash.Sum64(data[:])
	return Fingerprint{f[0] ^ sum, f[1] ^ sum*0xd6e8feb86659fd93}
}

// CollisionChance bounds the chance that two of n states share a fingerprint,
// if fingerprints behave as random numbers.
func CollisionChance(n int64) float64 { return math.Ldexp(float64(n)*float64(max(n-1, 0)), -129) }
