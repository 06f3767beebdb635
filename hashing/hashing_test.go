package hashing_test

import (
	"encoding/binary"
	"testing"

	"github.com/musketlang/musket/hashing"
)

func nth(n int) hashing.Fingerprint { return hashing.Of(binary.AppendUvarint(nil, uint64(n))) }

func TestSetKeepsEverythingThroughSplits(t *testing.T) {
	const count = 700_000
	var set hashing.Set
	for n := range count {
		if !set.Add(nth(n)) {
			t.Fatalf("%d was taken for a duplicate", n)
		}
		if perEntry := set.Bytes() / set.Len(); n > count/2 && perEntry > 48 {
			t.Fatalf("%d bytes for each of %d fingerprints", perEntry, n)
		}
	}
	for n := range count {
		if !set.Has(nth(n)) || set.Add(nth(n)) || set.Has(nth(n+count)) {
			t.Fatalf("wrong answer about %d", n)
		}
	}
}

func TestSetHoldsTheZeroFingerprint(t *testing.T) {
	var set hashing.Set
	var zero hashing.Fingerprint
	set.Add(nth(1))
	if set.Has(zero) || !set.Add(zero) || !set.Has(zero) || set.Add(zero) || set.Len() != 2 {
		t.Error("the zero fingerprint is confused with an empty slot")
	}
}

func TestStackFindsOnlyWhatIsOnIt(t *testing.T) {
	var stack hashing.Stack
	for n := range 1000 {
		stack.Push(nth(n))
	}
	stack.Truncate(600)
	for n := range 1000 {
		want := n
		if n >= 600 {
			want = -1
		}
		if got := stack.Position(nth(n)); got != want {
			t.Fatalf("position of %d is %d, want %d", n, got, want)
		}
	}
}
