package drive

import (
	"slices"
	"strings"

	"github.com/musketlang/musket/explore/internal/answer"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/vm"
)

// DescribeStuck tells of the first task that got stuck.
func DescribeStuck(m Stage, arrayName func(vm.Value) string) *answer.Stuck {
	const maxFrames = 16
	g, t := m.Graph(), m.Stuck()
	nodes := m.StuckNodes(4 * maxFrames)
	stuck := &answer.Stuck{Task: g.Names().Name(t), Span: g.Site(nodes[0]), Round: RoundOf(m, t)}
	stuck.Reason, stuck.Values = g.Reason(nodes[0], arrayName)
	stuck.Compared = compared(g, nodes[0], arrayName)
	for _, frame := range g.CallStack(t, nodes, maxFrames) {
		stuck.Stack = append(stuck.Stack, answer.Frame{
			Task: g.Names().Name(frame.Task), Function: frame.Function, Span: frame.Span, Round: RoundOf(m, frame.Task),
		})
	}
	return stuck
}

// compared keeps the false parts of a long assertion before the true ones.
func compared(g *vm.Graph, stuck vm.NodeID, arrayName func(vm.Value) string) (told []answer.Condition) {
	const most = 12
	conditions, valueOf := g.Conditions(stuck)
	tell := func(term bytecode.Term) answer.Term {
		return answer.Term{Source: term.Expr.Span.Brief(), Value: g.Brief(valueOf(term), arrayName)}
	}
	for _, condition := range conditions {
		next := answer.Condition{Term: tell(condition.Term)}
		for _, operand := range condition.Operands {
			if term := tell(operand); term.Source != term.Value && !slices.Contains(next.Operands, term) {
				next.Operands = append(next.Operands, term)
			}
		}
		told = append(told, next)
	}
	for i := len(told) - 1; i >= 0 && len(told) > most; i-- {
		if told[i].Value == "true" {
			told = slices.Delete(told, i, i+1)
		}
	}
	return told[:min(len(told), most)]
}

// RoundOf is answer.Step.Round for a task.
func RoundOf(m Stage, t vm.Task) string { return SpellRounds(m.Graph(), m.Rounds(t, nil)) }

// SpellRounds puts the outermost first. An index with no name is written as in "#2".
func SpellRounds(g *vm.Graph, rounds []vm.Round) string {
	const most = 4
	var words []string
	for _, round := range slices.Backward(rounds[:min(len(rounds), most)]) {
		prefix := "#"
		if round.Variable != "" {
			prefix = round.Variable + "="
		}
		words = append(words, prefix+g.Brief(round.Index, nil))
	}
	return strings.Join(words, ", ")
}
