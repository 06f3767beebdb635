package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	namedFile   = regexp.MustCompile(`^// (\S+\.mkt)\n`)
)

// TestDocs saves each example that starts with its file's name, and runs each
// console block. In its output, "..." stands for anything.
func TestDocs(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range []string{"README.md", "docs/tutorial.md", "docs/minidet.md"} {
		text, err := os.ReadFile(filepath.Join(root, page))
		folder, commands := t.TempDir(), 0
		if err == nil {
			err = os.Symlink(filepath.Join(root, "corpus"), filepath.Join(folder, "corpus"))
		}
		for _, block := range fencedBlock.FindAllStringSubmatch(string(text), -1) {
			if name := namedFile.FindStringSubmatch(block[2]); name != nil && err == nil {
				err = os.WriteFile(filepath.Join(folder, name[1]), []byte(block[2]), 0o666)
			} else if block[1] == "console" {
				commands += runSession(t, folder, block[2])
			}
		}
		if err != nil || commands == 0 {
			t.Errorf("%s: %d commands, %v", page, commands, err)
		}
	}
}

func runSession(t *testing.T, folder, session string) (commands int) {
	for _, exchange := range strings.Split("\n"+strings.TrimSuffix(session, "\n"), "\n$ ")[1:] {
		command, want, _ := strings.Cut(exchange, "\n")
		shell := exec.CommandContext(t.Context(), "bash", "-c", strings.Replace(command, "go run ./cmd/musket", "musket", 1))
		shell.Dir, shell.Env = folder, append(os.Environ(), "COLUMNS=")
		got, _ := shell.CombinedOutput() // the scripts test the statuses
		pattern := strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`, ".*")
		if !regexp.MustCompile(`(?s)^` + pattern + `\n?$`).Match(got) {
			t.Errorf("$ %s\n%s\nbut the page says\n%s", command, got, want)
		}
		commands++
	}
	return commands
}
