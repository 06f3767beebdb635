package vm

import "github.com/musketlang/musket/semantics/storage"

// edgeTable maps a node and an input to the next node, by open addressing. It
// is on the path of every load, where a Go map costs several times as much.
type edgeTable struct {
	slots []inputEdge
	count int
}

type inputEdge struct {
	input    Value
	from, to NodeID
}

func (t *edgeTable) slot(from NodeID, input Value) *inputEdge {
	mask := uint64(len(t.slots) - 1)
	at := (uint64(input)*0xd6e8feb86659fd93 + uint64(from)) * 0x9e3779b97f4a7c15 >> 32
	for ; ; at++ {
		if slot := &t.slots[at&mask]; slot.from == 0 || slot.from == from && slot.input == input {
			return slot
		}
	}
}

func (t *edgeTable) get(from NodeID, input Value) NodeID {
	if t.count == 0 {
		return 0
	}
	return t.slot(from, input).to
}

func (t *edgeTable) put(from NodeID, input Value, to NodeID) {
	t.count++
	if t.count*4 > len(t.slots)*3 {
		old := t.slots
		size := max(64, 2*len(old))
		t.slots = storage.Make[inputEdge](size, size)
		for _, edge := range old {
			if edge.from != 0 {
				*t.slot(edge.from, edge.input) = edge
			}
		}
	}
	*t.slot(from, input) = inputEdge{input, from, to}
}
