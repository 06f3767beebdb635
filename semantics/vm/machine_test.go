package vm_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
	"github.com/musketlang/musket/semantics/vm"
)

func start(t *testing.T, source string) (*syntax.Program, *vm.Machine) {
	t.Helper()
	program, err := syntax.Parse("t.mkt", source)
	if err != nil {
		t.Fatal(err)
	}
	m := vm.NewMachine(vm.NewGraph(bytecode.Compile(program), 1<<30), vm.Collect)
	for !m.Settled() {
		m.Resume()
	}
	return program, m
}

func finish(m *vm.Machine, pick func() vm.Task) {
	for m.Active() > 0 {
		m.Step(pick())
	}
}

func TestValuesAgreeWithReference(t *testing.T) {
	sources := []string{
		"let f a b c = (a, b, c) in let g = f 1 in let h = g 2 in (h 3, g 4 5, g, h)",
		"let f a = (let b = a + 1 in fun c d -> b + c + d) in f 1 2 3",
		"let rec f a b = if a == 0 then b else f (a - 1) (b + 1) in (f 3 4, f 2, f 2 == f 2, f 2 == f 1)",
		"let add a b = a + b in (add 1 == (fun b -> 1 + b), (add 1, 0) == ((fun b -> 1 + b), 0), add 1 == (fun c -> 1 + c))",
		"let p = (1, 2) in ((fun _ -> p) == (fun _ -> (1, 2)), CAS (ref (max 1)) 0 (max 1) 0)",
	}
	edges := []string{"0", "3", "-3", "3037000500", "4611686018427387903", "4611686018427387904", "-4611686018427387904", "-1", "-18446744073709551616"}
	for _, a := range edges {
		for _, b := range edges {
			sources = append(sources, "let a = "+a+" in let b = "+b+" in (a + b, a - b, a * b, a / b, a mod b, a < b, a >= b, a + b - b == a)")
		}
	}
	for _, source := range sources {
		program, m := start(t, source)
		finish(m, m.Last)
		facts, err := reference.Enumerate(program, 100)
		if err != nil || !m.Finished() {
			t.Fatalf("%s did not finish: %v", source, err)
		}
		if got := m.Result(m.Value()); facts.Results[got.Key()].Value == nil {
			t.Errorf("%s gives %s, unlike the reference", source, got)
		}
	}
}

const workers = `
	let total = ref 0 in
	parfor 0 5 (fun i -> let own = ref i in par (atomic_add total (get own)) (get total));
	get total`

func TestUndoRestoresEverything(t *testing.T) {
	_, m := start(t, workers)
	var marks []vm.Mark
	var spellings [][]byte
	finish(m, func() vm.Task {
		marks, spellings = append(marks, m.Mark()), append(spellings, bytes.Clone(m.Canonical()))
		return m.Last()
	})
	end := m.Fingerprint()
	for i, mark := range slices.Backward(marks) {
		if m.Undo(mark); !bytes.Equal(m.Canonical(), spellings[i]) {
			t.Fatalf("undoing to step %d gives another configuration", i)
		}
		if finish(m, func() vm.Task { return m.Next(vm.NoTask) }); m.Fingerprint() != end {
			t.Fatalf("another order from step %d ends with another fingerprint", i)
		}
	}
}

func TestSteadyStepsDoNotAllocate(t *testing.T) {
	_, m := start(t, workers)
	mark, pick := m.Mark(), m.Last
	if allocations := testing.AllocsPerRun(10, func() { finish(m, pick); m.Undo(mark) }); allocations != 0 {
		t.Errorf("%v allocations in a run that has been made before", allocations)
	}
}
