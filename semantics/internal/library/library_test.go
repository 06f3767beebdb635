package library_test

import (
	"testing"

	"github.com/musketlang/musket/semantics/internal/library"
	"github.com/musketlang/musket/semantics/syntax"
)

func TestPreludeName(t *testing.T) {
	for source, want := range map[string]string{
		"mu go c k -> let v = c[0] in if CAS c 0 v (v + k) then () else go c k": "atomic_add",
		"mu go c k -> let v = c[0] in if CAS c 0 v (v + v) then () else go c k": "",
		"mu go c k -> let k = c[0] in if CAS c 0 k (k + k) then () else go c k": "",
		"let load c = c[0] in fun p -> load p":                                  "pread",
		"let get c = c[1] in fun r -> get r":                                    "",
		"let get = 1 in fun r -> get r":                                         "",
		"let insert = add in insert":                                            "add",
	} {
		program, err := syntax.Parse("t.mkt", source)
		if err != nil {
			t.Fatal(err)
		}
		known := map[string]library.Fingerprint{}
		scope := func(name string) library.Fingerprint { return known[name] }
		e := program.Term()
		for ; e.Kind == syntax.Let; e = e.Args[1] {
			known[e.Name] = library.Of(e.Args[0], scope)
		}
		if got := library.Of(e, scope).PreludeName(); got != want {
			t.Errorf("%s is %q, want %q", source, got, want)
		}
	}
}
