package main

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
)

// softBreak is a line break within a paragraph.
var softBreak = regexp.MustCompile(`(\S)\n(\S)`)

// help takes the place of cobra's, which does not know the terminal's width.
func help(out *render.Text, cmd *cobra.Command) {
	const widest = 100
	page := *out
	page.Wrap, page.Width = true, min(out.Width, widest)
	for line := range strings.SplitSeq(softBreak.ReplaceAllString(strings.TrimSpace(cmp.Or(cmd.Long, cmd.Short)), "$1 $2"), "\n") {
		if example, isExample := strings.CutPrefix(line, "\t"); isExample {
			page.Command(example)
		} else {
			page.Line(line)
		}
	}
	page.Line("\nUsage:")
	if cmd.HasAvailableSubCommands() {
		page.Line("  ", cmd.CommandPath(), " [command]")
	} else {
		page.Line("  ", cmd.UseLine())
	}
	if cmd.HasExample() {
		page.Line("\nExamples:")
		for example := range strings.Lines(cmd.Example) {
			page.Command(strings.TrimSpace(example))
		}
	}
	if cmd.HasAvailableSubCommands() {
		var commands [][2]string
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() || sub.Name() == "help" {
				commands = append(commands, [2]string{sub.Name(), sub.Short})
			}
		}
		page.Line("\nAvailable Commands:")
		page.Terms(commands)
	}
	page.Line("\nFlags:")
	page.Line(strings.TrimRight(cmd.LocalFlags().FlagUsagesWrapped(page.Width), "\n"))
	if cmd.HasAvailableSubCommands() {
		page.Line("\nUse \"", cmd.CommandPath(), " [command] --help\" for more about a command.")
	}
}
