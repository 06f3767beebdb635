package tell

import (
	"cmp"
	"strconv"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/vm"
)

// ArrayNames names the arrays of one machine as it makes them.
type ArrayNames struct {
	graph   *vm.Graph
	byValue map[vm.Value]*answer.Array
	// doubts holds the names that a step may yet improve on.
	doubts map[vm.Value]doubt
	uses   map[string]int
	all    []*answer.Array
	steps  int
}

type doubt struct {
	name string
	fit  vm.Naming
}

// allocator is a vm.Machine or a vm.Runner.
type allocator interface {
	Graph() *vm.Graph
	Observe(func(array vm.Value, at vm.NodeID))
}

// NameArrays must come before the first step.
func NameArrays(m allocator) *ArrayNames {
	names := &ArrayNames{graph: m.Graph(), byValue: map[vm.Value]*answer.Array{}, doubts: map[vm.Value]doubt{}, uses: map[string]int{}}
	m.Observe(func(value vm.Value, at vm.NodeID) {
		delete(names.doubts, value)
		if m.Graph().InChoice(at) {
			names.byValue[value] = choiceCell
			return
		}
		name, fit := m.Graph().ArrayName(at)
		if fit < vm.ByOwner && len(names.all) < maxListedArrays {
			names.doubts[value] = doubt{name, fit}
		}
		array := &answer.Array{Name: names.numbered(cmp.Or(name, "array")), Length: m.Graph().Length(value), Since: names.steps}
		names.byValue[value] = array
		if len(names.all) < maxListedArrays {
			names.all = append(names.all, array)
		}
	})
	return names
}

// maxListedArrays bounds Account.Arrays, since a run may make arrays without end.
const maxListedArrays = 1 << 16

func (n *ArrayNames) numbered(name string) string {
	n.uses[name]++
	if n.uses[name] > 1 {
		return name + "#" + strconv.Itoa(n.uses[name])
	}
	return name
}

// Touched is the array of a step, whose line may give it a better name.
func (n *ArrayNames) Touched(step vm.Access) *answer.Array {
	array := n.byValue[step.Array]
	if old, inDoubt := n.doubts[step.Array]; inDoubt {
		if name, fit := n.graph.NameAt(step); fit > old.fit && name != old.name {
			array.Name, n.doubts[step.Array] = n.numbered(name), doubt{name, fit}
		}
	}
	return array
}

// Name is that of an array that the machine has made. It stays so from then on.
func (n *ArrayNames) Name(v vm.Value) string {
	delete(n.doubts, v)
	return n.byValue[v].Name
}
