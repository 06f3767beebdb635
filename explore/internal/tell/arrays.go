package tell

import (
	"strconv"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/vm"
)

// ArrayNames names the arrays of one machine as it makes them.
type ArrayNames struct {
	byValue map[vm.Value]*answer.Array
	uses    map[string]int
	all     []*answer.Array
	steps   int
}

// allocator is a vm.Machine or a vm.Runner.
type allocator interface {
	Graph() *vm.Graph
	Observe(func(array vm.Value, at vm.NodeID))
}

// NameArrays must come before the first step.
func NameArrays(m allocator) *ArrayNames {
	names := &ArrayNames{byValue: map[vm.Value]*answer.Array{}, uses: map[string]int{}}
	m.Observe(func(value vm.Value, at vm.NodeID) {
		if m.Graph().InChoice(at) {
			names.byValue[value] = choiceCell
			return
		}
		name := m.Graph().Binder(at)
		if name == "" {
			name = "array"
		}
		names.uses[name]++
		if names.uses[name] > 1 {
			name += "#" + strconv.Itoa(names.uses[name])
		}
		array := &answer.Array{Name: name, Length: m.Graph().Length(value), Since: names.steps}
		names.byValue[value] = array
		if len(names.all) < maxListedArrays {
			names.all = append(names.all, array)
		}
	})
	return names
}

// maxListedArrays bounds Account.Arrays, since a run may make arrays without end.
const maxListedArrays = 1 << 16

// Name is that of an array that the machine has made.
func (n *ArrayNames) Name(v vm.Value) string { return n.byValue[v].Name }
