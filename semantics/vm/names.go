package vm

import (
	"slices"
	"strings"

	"github.com/musketlang/musket/semantics/storage"
)

// Task numbers a task's name: main, L, R, LL and so on. A left child is even,
// and its sibling is the next number.
type Task uint32

// The tasks that every program has a number for.
const (
	NoTask Task = iota
	Main
)

func (t Task) sibling() Task { return t ^ 1 }

// Names is the tree of the task names that have been met.
type Names struct{ tree []family }

type family struct{ parent, left Task }

func newNames() *Names { return &Names{make([]family, Main+1)} }

// Count is one more than the largest Task.
func (n *Names) Count() int { return len(n.tree) }

// Parent is the task that forks t, or NoTask for Main.
func (n *Names) Parent(t Task) Task { return n.tree[t].parent }

// Children are the tasks that t forks, once it has.
func (n *Names) Children(t Task) (left, right Task) { return n.tree[t].left, n.tree[t].left + 1 }

// fork returns the left child of t, or NoTask if there would be too many.
func (n *Names) fork(t Task) Task {
	if n.tree[t].left == NoTask && len(n.tree) < MaxTasks {
		n.tree[t].left = Task(len(n.tree))
		n.tree = append(storage.Grow(n.tree, 2), family{parent: t}, family{parent: t})
	}
	return n.tree[t].left
}

// Name spells a task.
func (n *Names) Name(t Task) string {
	if t == Main {
		return "main"
	}
	var path []byte
	for ; t != Main; t = n.Parent(t) {
		path = append(path, "LR"[t&1])
	}
	slices.Reverse(path)
	return string(path)
}

// Task is the number of a name, or NoTask if that is no task's name.
func (n *Names) Task(name string) Task {
	if name == "main" {
		return Main
	}
	if name == "" || strings.Trim(name, "LR") != "" {
		return NoTask
	}
	t := Main
	for _, side := range name {
		if t = n.fork(t); t == NoTask {
			break
		}
		if side == 'R' {
			t++
		}
	}
	return t
}
