package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
)

// help takes the place of cobra's, which does not know the terminal's width.
func help(out *render.Text, cmd *cobra.Command) {
	const widest = 100
	page := *out
	page.Wrap, page.Width = true, min(out.Width, widest)
	if cmd.Long == "" {
		page.Line(cmd.Short)
	} else if cmd.HasParent() && cmd.Parent().Name() == "completion" {
		page.Line(cmd.Long) // it has commands among its lines
	} else {
		for i, paragraph := range strings.Split(strings.TrimSpace(cmd.Long), "\n\n") {
			page.Line(strings.Repeat("\n", min(i, 1)), strings.ReplaceAll(paragraph, "\n", " "))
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
