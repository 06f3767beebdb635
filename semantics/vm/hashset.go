package vm

import (
	"slices"
	"sync"

	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// hashSets finds insertions into the paper's deterministic hash set, and checks the
// hypotheses under which they commute:
//
//   - the code is that of the prelude's add, up to names;
//   - the key is an integer, and its hash is computed without any effect;
//   - every insertion into the array has the same hash function and dummy;
//   - the array held nothing but the dummy, and has since had only insertions;
//   - a slot stays free.
//
// An insertion that meets them is one access to the array as a whole. Any other is
// the loads and CASes that it is made of.
type hashSets struct {
	tables []table // by array.table; entry 0 is not used
	// hash is the hash function of the add that has begun, if no effect has come since.
	hash     Value
	hasBegun bool
	probe    int // the load that such an add comes to first
}

type table struct {
	tableState
	marks cellMarks
}

type tableState struct {
	dummy, hash Value
	used        uint32
	// isSound means that the cells are as insertions left them.
	isSound bool
	// savedIn is the last dash of a sparse machine that has put this on the trail.
	savedIn uint64
}

// enterInsertion takes the place of the Enter of a function that is add's.
const enterInsertion = bytecode.EndPar + 1

// preludeAdd is the code of add, and in it the function that takes the key.
var preludeAdd = sync.OnceValues(func() (*bytecode.Code, *bytecode.Function) {
	program, err := syntax.Parse("add", "add")
	if err != nil {
		panic(err)
	}
	code := bytecode.Compile(program)
	return code, code.Functions[1]
})

// Where add keeps its values. The probe loop captures the array and the dummy, and
// the function around it those and the hash function.
const (
	dummyCapture = 1
	hashCapture  = 2
	probeToExit  = 3 // instructions from the probe's load to its first return
)

func (w *watcher) findHashSets() {
	g := w.graph
	code, add := preludeAdd()
	w.tables = make([]table, 1)
	g.instrs = slices.Clone(g.code.Instrs)
	for _, f := range g.code.Functions {
		if sameCode(g.code, f, code, add) {
			g.instrs[f.Entry].Op = enterInsertion
		}
	}
}

// sameCode reports whether two functions have the same instructions. The compiler
// numbers registers as it meets them, so that holds of terms that differ only in names.
func sameCode(code *bytecode.Code, f *bytecode.Function, modelCode *bytecode.Code, model *bytecode.Function) bool {
	sameCapture := func(a, b bytecode.Binding) bool { return a.Inner == b.Inner }
	if f.Arity != model.Arity || f.Registers != model.Registers || !slices.EqualFunc(f.Captures, model.Captures, sameCapture) {
		return false
	}
	sameOperand := func(a, b bytecode.Operand) bool {
		if a >= 0 || b >= 0 {
			return a == b
		}
		x, y := code.Constants[^a].Literal, modelCode.Constants[^b].Literal
		return x != nil && y != nil && new(syntax.Comparer).Equal(x, y)
	}
	// Both end in a return, and jumps go forward, so nothing after the model's length is reached.
	for i := 0; modelCode.Points[model.Entry+i].Function == model; i++ {
		if f.Entry+i == len(code.Instrs) || code.Points[f.Entry+i].Function != f {
			return false
		}
		a, b := code.Instrs[f.Entry+i], modelCode.Instrs[model.Entry+i]
		switch {
		case a.Op != b.Op || a.Dest != b.Dest || !slices.EqualFunc(code.Reads(a), modelCode.Reads(b), sameOperand),
			(a.Op == bytecode.Jump || a.Op == bytecode.JumpUnless) && int(a.B)-f.Entry != int(b.B)-model.Entry,
			a.Op == bytecode.Close && !sameCode(code, code.Functions[a.A], modelCode, modelCode.Functions[b.A]):
			return false
		}
	}
	return true
}

// beginInsertion is told that s is at the start of an add.
func (w *watcher) beginInsertion(s *strand) {
	g := w.graph
	probeLoop := g.code.Functions[g.instrs[s.pc+1].A]
	w.hash = g.intern(s.stack[s.base+int(g.code.Points[s.pc].Function.Captures[hashCapture].Inner)])
	w.hasBegun, w.probe = true, probeLoop.Entry+1
}

// takeInsertion is asked at every effect.
func (w *watcher) takeInsertion() (hash Value, hasBegun bool) {
	if w == nil || !w.hasBegun {
		return Unit, false
	}
	w.hasBegun = false
	return w.hash, true
}

// insert does all of the insertion whose first load s stands before, if it meets the hypotheses.
func (w *watcher) insert(s *strand, home place, hash Value) bool {
	g, r, registers := w.graph, w.runner, s.stack[s.base:]
	if s.pc != w.probe {
		return false
	}
	key, dummy := registers[bytecode.FirstParam], g.intern(registers[g.code.Points[s.pc].Function.Captures[dummyCapture].Inner])
	a := &g.arrays[home.array]
	if !key.isSmall() || g.isInteger(dummy) || g.holds(dummy, holdsFunction) || !w.isTable(s, home.array, dummy, hash) {
		return false
	}
	cells, t := r.cells[a.first:][:a.length], w.changeTable(home.array)
	next := func(i uint32) uint32 { return (i + 1) % a.length }
	i, steps := home.index, int64(1)
	for ; cells[i] != dummy && int64(cells[i]) > int64(key); i = next(i) {
		steps++
	}
	if cells[i] != key && t.used+1 >= a.length {
		return false
	}
	r.steps++
	if !w.isAlone() {
		whole := place{home.array, wholeArray}
		w.check(s, &t.marks, whole, insertions, false)
		if r.machine != nil {
			r.machine.sparse.note(whole, insertions, hash)
		}
	}
	for ; cells[i] != key; i = next(i) {
		other := cells[i]
		if other == dummy || int64(other) < int64(key) {
			r.write(a.first+Cell(i), key)
			key = other
			steps++
		}
		if other == dummy {
			t.used++
			break
		}
		steps++
	}
	r.steps += steps - 1
	g.work += steps / 2
	s.pc += probeToExit
	return true
}

// isTable reports whether an array is a sound table with that dummy and hash function.
// One that holds nothing but the dummy becomes one.
func (w *watcher) isTable(s *strand, id arrayID, dummy, hash Value) bool {
	g, m := w.graph, w.runner.machine
	a := &g.arrays[id]
	if t := &w.tables[a.table]; t.isSound {
		return t.dummy == dummy && t.hash == hash
	}
	for cell := a.first; cell < a.first+Cell(a.length); cell++ {
		g.work += int64(cell & 1)
		if w.runner.cells[cell] != dummy || m != nil && m.sparse.isRacing(cell) {
			return false
		}
	}
	if a.table == 0 {
		a.table = uint32(len(w.tables))
		w.tables = append(w.tables, table{marks: w.foldMarks(s, id)})
	}
	t := w.changeTable(id)
	t.dummy, t.hash, t.used, t.isSound = dummy, hash, 0, true
	return true
}

// foldMarks sums up the accesses to an array from before it was a table. None may be
// parallel to the first insertion, and of the others the last stands for all.
func (w *watcher) foldMarks(s *strand, id arrayID) cellMarks {
	a, folded := &w.graph.arrays[id], cellMarks{class: touches}
	for _, marks := range w.marks[a.first:][:a.length] {
		if w.isParallel(marks.current) {
			folded.raced = true
			w.addRace(s, place{id, wholeArray}, marks.current)
		}
		if marks.current.step > folded.current.step {
			folded.current = marks.current
		}
	}
	return folded
}

// changeTable gives the table of an array, having saved it if a machine may go back.
func (w *watcher) changeTable(id arrayID) *table {
	number := w.graph.arrays[id].table
	t := &w.tables[number]
	if m := w.runner.machine; m != nil && t.savedIn != m.sparse.dashes {
		m.record(tableChanged, number, 0)
		m.sparse.oldTables = append(m.sparse.oldTables, t.tableState)
		t.savedIn = m.sparse.dashes
	}
	return t
}
