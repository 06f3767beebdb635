// Command musket is a model checker for MusketLang. docs/commands.md is its manual.
package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/syntax"
)

func main() {
	ctx, restoreSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, restoreSignals) // so that a second Ctrl-C ends the process at once
	a := newApp(ctx)
	context.AfterFunc(ctx, a.exitIfStuck)
	a.execute(ctx, a.root())
	os.Exit(int(a.raise(corpus.Holds)))
}

func (a *app) execute(ctx context.Context, root *cobra.Command) {
	err := guard.Caught(func() error { return root.ExecuteContext(ctx) })()
	if failure := cmp.Or(err, a.stdout.failure()); failure != nil {
		a.fail(failure)
	}
}

// exitIfStuck ends an interrupted command that is held up where it cannot poll,
// unless it still has reports to write.
func (a *app) exitIfStuck() {
	time.Sleep(950 * time.Millisecond)
	if !a.stdout.optional.Load() {
		os.Exit(int(a.raise(corpus.Undecided)))
	}
}

// app is the streams and the exit status that the commands share.
type app struct {
	stdin       io.Reader
	out, errors *render.Text
	progress    *render.StatusLine
	stdout      *standardOutput
	warned      map[warningKey]bool

	statusMutex sync.Mutex
	status      corpus.Status
}

func newApp(ctx context.Context) *app {
	a := &app{stdin: os.Stdin, out: newText(os.Stdout), errors: newText(os.Stderr), progress: &render.StatusLine{}, warned: map[warningKey]bool{}}
	a.stdout = &standardOutput{interrupt: ctx, out: os.Stdout}
	a.out.Out, a.out.SaveSchedule = a.stdout, saveSchedule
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
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil || width <= 0 {
		width, _ = strconv.Atoi(os.Getenv("COLUMNS"))
	}
	if width <= 0 && term.IsTerminal(int(file.Fd())) {
		width = 80
	}
	if width > 0 { // else a program reads it, and wants each message on one line
		text.Width, text.Wrap = max(width, 40), true
	}
	return text
}

// raise makes the exit status at least as bad as status, and returns it.
func (a *app) raise(status corpus.Status) corpus.Status {
	a.statusMutex.Lock()
	defer a.statusMutex.Unlock()
	a.status = a.status.Worse(status)
	return a.status
}

// fail reports an error. It is bad input or usage, unless it is a fault or a stop.
func (a *app) fail(err error) {
	a.progress.Clear()
	status, message := corpus.BadInput, "musket: "+err.Error()
	switch mistake, isMistake := errors.AsType[*syntax.Error](err); {
	case corpus.IsFault(err):
		status = corpus.Undecided
	case errors.Is(err, context.Canceled):
		status, message = corpus.Undecided, "Interrupted."
	case errors.Is(err, context.DeadlineExceeded):
		status, message = corpus.Undecided, strings.Replace(message, context.DeadlineExceeded.Error(), "the time limit was reached (see --timeout)", 1)
	case isMistake:
		a.raise(status)
		a.errors.Mistake(mistake)
		return
	}
	a.raise(status)
	a.errors.Line(message)
}

// untold says why the steps of a schedule are not shown. The verdict stands, and
// with it the exit status.
func (a *app) untold(err error) {
	a.progress.Clear()
	switch {
	case err == nil:
	case guard.IsStop(err):
		a.errors.Line("musket: no time was left to show all the steps")
	case corpus.IsFault(err):
		a.errors.Line("musket: the steps cannot be shown: ", err.Error())
	default:
		a.errors.Line("musket: the steps cannot be shown: ", guard.ErrFault.Error(), ": ", err.Error())
	}
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "musket",
		Short: "A model checker for MusketLang",
		Long: `musket decides whether a MusketLang program is safe in every schedule, and sets
that beside a single run.

Exit status:
  0  every claim holds
  1  a claim is refuted
  2  bad input or usage
  3  not decided`,
		Example:       "  musket check program.mkt\n  musket help check",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			a.raise(corpus.BadInput)
			help(a.errors, cmd)
			return nil
		},
	}
	root.SetHelpFunc(func(cmd *cobra.Command, _ []string) { help(a.out, cmd) })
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
