package render

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

// dotString quotes lines as one label. Graphviz reads both \ escapes and entities.
func dotString(lines ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escape.Replace(line)
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

func heapLines(account *explore.Account) []string {
	const maxArrays, maxCells = 6, 8
	var lines []string
	for _, array := range account.Arrays[:min(len(account.Arrays), maxArrays)] {
		contents := slices.Repeat([]string{"()"}, min(array.Length, maxCells))
		for _, step := range account.Steps {
			if step.Array == array && step.Index < len(contents) {
				contents[step.Index] = step.After
			}
		}
		text := strings.Join(contents, ", ")
		if array.Length > maxCells {
			text += ", …"
		}
		if array.Length != 1 {
			text = "[" + text + "]"
		}
		lines = append(lines, array.Name+" = "+text)
	}
	return lines
}

// Graph writes a state graph for Graphviz.
func Graph(out io.Writer, header corpus.Header, reduction explore.Reduction, states []explore.State) error {
	const skipped = `, color=gray60, fontcolor=gray45`
	var dot strings.Builder
	fmt.Fprintf(&dot, "digraph states {\n  label=%s; labelloc=t; fontname=\"sans-serif\"\n", dotString(header.Title(),
		"solid: explored by "+string(reduction)+"; dashed: skipped; red: stuck; green: finished"))
	dot.WriteString("  node [shape=box, fontname=\"sans-serif\", fontsize=10]\n  edge [fontname=\"sans-serif\", fontsize=9]\n")
	for i, state := range states {
		lines, fill := heapLines(state.Account), "white"
		if state.Stuck != nil {
			lines, fill = append(lines, taskLabel(state.Stuck.Task)+" is stuck: "+state.Stuck.Reason), "#ffc9c4"
		} else if state.Value != "" {
			lines, fill = append(lines, "gives "+clip(state.Value, 40)), "#c8efd0"
		}
		style := `style="rounded,filled"`
		if !state.Explored {
			style = `style="rounded,filled,dashed"` + skipped
		}
		fmt.Fprintf(&dot, "  s%d [label=%s, fillcolor=%q, %s]\n", i, dotString(lines...), fill, style)
		for _, edge := range state.Edges {
			if style = "penwidth=1.5"; !edge.Explored {
				style = "style=dashed" + skipped
			}
			fmt.Fprintf(&dot, "  s%d -> s%d [label=%s, %s]\n", i, edge.To, dotString(" "+taskLabel(edge.Step.Task)+": "+edge.Step.Effect()), style)
		}
	}
	_, err := io.WriteString(out, dot.String()+"}\n")
	return err
}
