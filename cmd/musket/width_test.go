package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/musketlang/musket/semantics/syntax"
)

// Programs with many tasks, long names and wide characters.
var widePrograms = map[string]string{
	"二十個のタスク it's.mkt": `param n = 20
let a_counter_with_a_long_name = ref 0 in (* 計数器計数器計数器計数器計数器計数器計数器計数器計数器 *)
parfor 0 n (fun i -> set a_counter_with_a_long_name (get a_counter_with_a_long_name + (* 一つ増やす一つ増やす *) 1));
assert get a_counter_with_a_long_name == n`,
	"results.mkt": `param n = 20
let last_writer_of_the_cell = ref 0 in
parfor 0 n (fun i -> if i == 0 || i == n - 1 then set last_writer_of_the_cell i); get last_writer_of_the_cell`,
	"hang.mkt": `param n = 20
let somebody_has_opened_the_gate = ref false in parfor 0 n (fun i -> await (fun _ -> get somebody_has_opened_the_gate))`,
	"inputs.mkt": `input the_number_of_cells_in_the_array = 12 .. 12
input the_array = array the_number_of_cells_in_the_array of 1000000 .. 1000000
assert the_array[0] == 0`,
	"choice.mkt": `param n = 20
let r = ref 0 in parfor 0 n (fun i -> if i == n - 1 then set r (choose 3) else get r); assert get r != 2`,
	"needle.mkt": `param n = 4
let a = alloc_fill n 0 in
parfor 0 n (fun i -> a[i] <- i + 1; if i == n - 1 then a[0] <- 0);
assert a[0] == 0`,
}

const manyTasks = "二十個のタスク it's.mkt"

func wideFolder(t *testing.T) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range widePrograms {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// onScreen is what musket writes on a screen of some width, with its temporary files in folder.
func onScreen(t *testing.T, folder string, width int, args ...string) []byte {
	t.Helper()
	return output(t, folder, append([]string{"env", fmt.Sprint("COLUMNS=", width), "TMPDIR=" + folder, "musket"}, args...)...)
}

func requireWidth(t *testing.T, screen []byte, width int) {
	t.Helper()
	for line := range strings.SplitSeq(string(screen), "\n") {
		if syntax.Width(line) > width {
			t.Errorf("wider than %d columns: %s", width, line)
		}
	}
}

// printedCommand goes on over the lines that are indented more, or that follow a backslash.
var printedCommand = regexp.MustCompile(`(?m)^  musket run (?:\\\n|\n    |.)*`)

// requireReplays pastes each command into a shell, and requires what it says.
func requireReplays(t *testing.T, folder string, commands [][]byte, wants ...string) {
	t.Helper()
	if len(commands) != len(wants) {
		t.Fatalf("%d commands, want %d", len(commands), len(wants))
	}
	for i, command := range commands {
		// A hang replays with the status 3.
		if err := os.WriteFile(filepath.Join(folder, "pasted"), fmt.Appendf(nil, "%s || test $? != 2\n", command), 0o666); err != nil {
			t.Fatal(err)
		}
		if got := output(t, folder, "bash", "pasted"); !bytes.Contains(got, []byte(wants[i])) {
			t.Errorf("%.300s\ngives %.300s\nwant %s", command, got, wants[i])
		}
	}
}

func TestTextFitsAndReplays(t *testing.T) {
	folder := wideFolder(t)
	for _, test := range []struct{ args, replays []string }{
		{[]string{"check", manyTasks, "--minimize", "off"}, []string{"stuck after 42 steps", "a value after 42 steps"}},
		{[]string{"check", "results.mkt"}, []string{"steps\n19\n", "steps\n0\n"}},
		{[]string{"check", "hang.mkt", "--param", "n=9"}, []string{"and then a loop of 9 steps"}},
		{[]string{"check", "inputs.mkt"}, []string{"stuck after 13 steps"}},
		{[]string{"prove", "inputs.mkt"}, nil},
		{[]string{"run", manyTasks, "--trace"}, nil},
		{[]string{"chain", "results.mkt", "results.mkt"}, nil},
		{[]string{"typecheck", manyTasks}, nil},
		{[]string{"stats", manyTasks, "--param", "n=1..3"}, nil},
		{[]string{"check", ".", "--param", "n=3"}, nil},
	} {
		for _, width := range []int{50, 80} {
			screen := onScreen(t, folder, width, test.args...)
			requireWidth(t, screen, width)
			requireReplays(t, folder, printedCommand.FindAll(screen, -1), test.replays...)
		}
	}
	for _, command := range newApp(t.Context()).root().Commands() {
		requireWidth(t, onScreen(t, folder, 80, command.Name(), "--help"), 80)
	}
}

func TestWideFiguresKeepTheirHeadings(t *testing.T) {
	screen := onScreen(t, wideFolder(t), 40, "stats", manyTasks, "--param", "n=2..3")
	const want = `
  params  schedules  traces  states
  n=2             6       4      15
  n=3            90      36      62

  params  dpor+hash  dpor  hash  none
`
	if !bytes.Contains(screen, []byte(want)) {
		t.Errorf("%s\nwant%s", screen, want)
	}
}

func TestHugeSchedule(t *testing.T) {
	folder := wideFolder(t)
	args := []string{"check", "needle.mkt", "--param", "n=10000", "--minimize", "off"}
	screen := onScreen(t, folder, 80, append(args, "--junit", "report.xml")...)
	requireWidth(t, screen, 80)
	if lines := bytes.Count(screen, []byte("\n")); lines > 120 || !regexp.MustCompile(`\(i=9999\) +a\[0\] ← 0 +3 +a\[0\] <- 0`).Match(screen) {
		t.Errorf("%d lines, or the write that is lost is not shown:\n%.10000s", lines, screen)
	}
	wants := []string{"stuck after 20,002 steps", "a value after 20,002 steps"}
	requireReplays(t, folder, printedCommand.FindAll(screen, -1), wants...)

	// Where no file is at hand, the command has the whole schedule.
	screen = output(t, folder, append([]string{"env", "COLUMNS=80", "TMPDIR=missing", "musket"}, args...)...)
	requireReplays(t, folder, printedCommand.FindAll(screen, -1), wants...)
	report, err := os.ReadFile(filepath.Join(folder, "report.xml"))
	if err != nil {
		t.Fatal(err)
	}
	requireReplays(t, folder, regexp.MustCompile(`musket run .*\)`).FindAll([]byte(xmlText(t, report)), 1), wants[0])
}
