package render

import (
	"strings"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

// Lengths of a schedule, in bytes.
const (
	// longestShown is about a screenful.
	longestShown = 2_000
	// longestArgument leaves room for margins under the 128 KiB that Linux allows.
	longestArgument = 100_000
)

// ReplayCommand is the command that takes a schedule.
func ReplayCommand(header corpus.Header, tasks []string) string {
	return replayCommand(header, tasks, nil, spelledOut)
}

// HangCommand is the command that takes the way into a hang, and goes round its loop.
func HangCommand(header corpus.Header, h *corpus.Hang) string {
	return replayCommand(header, h.Tasks, h.Loop, spelledOut)
}

// Replay writes the command that takes a schedule.
func (t *Text) Replay(header corpus.Header, tasks []string) { t.replayWithLoop(header, tasks, nil) }

// replayWithLoop leaves a long schedule to a file, and spells it out only if that fails.
func (t *Text) replayWithLoop(header corpus.Header, tasks, loop []string) {
	piped := false
	command := replayCommand(header, tasks, loop, func(turns string) string {
		if len(turns) > longestShown && t.SaveSchedule != nil {
			path, err := t.SaveSchedule(turns)
			if err == nil {
				return quote("@" + path)
			}
		}
		piped = piped || len(turns) > longestArgument
		return spelledOut(turns)
	})
	if piped { // Command knows only plain arguments
		t.Verbatim(gutter + command)
	} else {
		t.Command(command)
	}
}

// spelledOut passes turns that are too long for an argument through echo, which is built
// into the shell and so has no such limit.
func spelledOut(turns string) string {
	if len(turns) > longestArgument {
		return "@<(echo " + quote(turns) + ")"
	}
	return quote(turns)
}

func replayCommand(header corpus.Header, tasks, loop []string, pass func(turns string) string) string {
	command := runCommand(header) + " --schedule " + pass(explore.FormatSchedule(tasks))
	if len(loop) > 0 {
		command += " --loop " + pass(explore.FormatSchedule(loop))
	}
	return command
}

// runCommand runs the program of a header, with its params and inputs.
func runCommand(header corpus.Header) string {
	file := header.File
	if strings.HasPrefix(file, "-") && file != "-" {
		file = "./" + file
	}
	words := []string{"musket", "run", quote(file)}
	for _, setting := range header.Settings() {
		words = append(words, "--param", quote(setting))
	}
	return strings.Join(append(words, inputFlags(header.Replayed())...), " ")
}
