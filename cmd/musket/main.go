// Command musket is a model checker for MusketLang. docs/commands.md is its manual.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/semantics/syntax"
)

func main() {
	ctx, restoreSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restoreSignals) // so that a second Ctrl-C ends the process at once
	a := newApp()
	if err := a.root().ExecuteContext(ctx); err != nil {
		a.fail(err)
	}
	if err := a.out.Err(); err != nil {
		a.fail(err)
	}
	os.Exit(int(a.status))
}

// app is the streams and the exit status that the commands share.
type app struct {
	stdin       io.Reader
	out, errors *render.Text
	progress    *render.StatusLine
	status      corpus.Status
}

func newApp() *app {
	a := &app{stdin: os.Stdin, out: newText(os.Stdout), errors: newText(os.Stderr), progress: &render.StatusLine{}}
	if isTerminal(os.Stderr) {
		a.progress.Out, a.progress.Width = os.Stderr, a.errors.Width
	}
	return a
}

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

func newText(file *os.File) *render.Text {
	text := &render.Text{Out: file, Colour: isTerminal(file) && os.Getenv("NO_COLOR") == "", Width: 140}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		text.Width = width
	}
	return text
}

func (a *app) raise(status corpus.Status) { a.status = a.status.Worse(status) }

// fail reports bad input or usage.
func (a *app) fail(err error) {
	a.progress.Clear()
	a.raise(corpus.BadInput)
	if mistake, ok := errors.AsType[*syntax.Error](err); ok {
		a.errors.Line(mistake.Detail())
	} else {
		a.errors.Line("musket: ", err.Error())
	}
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "musket",
		Short: "A model checker for MusketLang",
		Long: `musket decides whether a MusketLang program is safe in every schedule, and sets
that beside a single run.

Exit status: 0 every claim holds, 1 a claim is refuted, 2 bad input or usage,
3 not decided.`,
		Example:       "  musket check program.mkt\n  musket help check",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			a.raise(corpus.BadInput)
			cmd.SetOut(a.errors.Out)
			return cmd.Help()
		},
	}
	root.SetFlagErrorFunc(usageError)
	cobra.EnableCommandSorting = false
	root.AddCommand(a.checkCommand(), a.runCommand(), a.statsCommand(), a.typecheckCommand(), a.proveCommand(), a.chainCommand(),
		a.mergeCommand(), a.importCommand(), a.generateCommand(), a.crosscheckCommand(), a.disassembleCommand())
	return root
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "0.1.0-dev"
}
