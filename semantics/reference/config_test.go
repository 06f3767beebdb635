package reference_test

import (
	"errors"
	"testing"

	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

func TestHugeArrayIsTooLarge(t *testing.T) {
	for _, source := range []string{"alloc 18446744073709551616", "length (alloc 4000000000)", "par 1 (alloc 9223372036854775808)"} {
		program, err := syntax.Parse("huge.mkt", source)
		if err != nil {
			t.Fatal(err)
		}
		_, err = reference.Enumerate(program, 100)
		if !errors.Is(err, reference.ErrTooLarge) {
			t.Errorf("%s: %v", source, err)
		}
	}
}
