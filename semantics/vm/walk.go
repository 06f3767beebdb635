package vm

import (
	"encoding/binary"
	"math"
)

// walker visits what the tasks can reach. It stamps each object that holds an
// array with a running number, so a stamp above first means visited.
type walker struct {
	first, last uint32
	values      []Value
	tasks       []Task
	spelling    []byte
}

func (g *Graph) stamp(v Value) uint32 { return uint32(g.words[v.offset()+1] >> 32) }
func (g *Graph) walked(v Value) bool  { return g.stamp(v) > g.walker.first }

func (g *Graph) setStamp(offset int, stamp uint32) {
	g.words[offset+1] = Value(stamp)<<32 | Value(uint32(g.words[offset+1]))
}

// Canonical spells the configuration without its garbage and without the names
// of its arrays. It costs a walk of the whole configuration, and the bytes are
// good until the next call.
func (m *Machine) Canonical() []byte {
	m.graph.work += int64(m.walk(true) / 4)
	return m.graph.walker.spelling
}

// walk stamps the arrays that are not garbage, and returns what that cost.
func (m *Machine) walk(spell bool) (cost int) {
	g := m.graph
	w := &g.walker
	if w.last > math.MaxUint32/2 {
		for offset := 1; offset < len(g.words); offset += objectOverhead + header(g.words[offset]).count() {
			g.setStamp(offset, 0)
		}
		w.last = 0
	}
	w.first, w.spelling = w.last, w.spelling[:0]
	for w.tasks = append(w.tasks[:0], Main); len(w.tasks) > 0; {
		last := len(w.tasks) - 1
		t := w.tasks[last]
		w.tasks = w.tasks[:last]
		kind, o := m.Kind(t), g.objectOf(m.At(t))
		if kind == Joining {
			left, right := g.names.Children(t)
			w.tasks = append(w.tasks, right, left)
		}
		if spell {
			w.spell(Value(kind), Value(o.header()))
		}
		w.values = append(w.values[:0], o.fields()[frameField:]...)
		cost += m.walkValues(spell)
	}
	return cost
}

func (m *Machine) walkValues(spell bool) (cost int) {
	g := m.graph
	w := &g.walker
	const backReference, contents = tagScratch, tagScratch + 1<<tagBits // no lasting value looks like these
	for ; len(w.values) > 0; cost++ {
		last := len(w.values) - 1
		v := w.values[last]
		w.values = w.values[:last]
		switch {
		case !g.holds(v, holdsArray):
			if spell {
				w.spell(v)
			}
		case g.walked(v):
			if spell {
				w.spell(backReference, Value(g.stamp(v)-w.first))
			}
		default:
			w.last++
			g.setStamp(v.offset(), w.last)
			o := g.object(v)
			parts := o.fields()
			if o.header().kind() == arrayObject {
				a := g.array(v)
				parts = nil
				if a.task != NoTask && (spell || a.mayHoldArrays) {
					parts = m.cells[a.first:][:a.length]
				}
			}
			if spell {
				w.spell(contents, Value(o.header()), Value(len(parts)))
			}
			w.values = append(w.values, parts...)
		}
	}
	return cost
}

func (w *walker) spell(words ...Value) {
	for _, word := range words {
		w.spelling = binary.LittleEndian.AppendUint64(w.spelling, uint64(word))
	}
}
