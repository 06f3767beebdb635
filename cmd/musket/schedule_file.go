package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/syntax"
)

const maxScheduleFile = 128 << 20 // bytes

// readSchedule reads the value of a flag: turns, or @ and the file that has them.
func readSchedule(ctx context.Context, flag, value string, timeout time.Duration) ([]explore.Turn, error) {
	path, inFile := strings.CutPrefix(value, "@")
	if !inFile {
		return explore.ParseSchedule(syntax.NewSource(flag, []byte(value)))
	}
	limited, cancel := guard.Within(ctx, time.Now(), timeout)
	defer cancel()
	return guard.Await(limited, func(context.Context) ([]explore.Turn, error) {
		text, err := readScheduleFile(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", flag, err)
		}
		return explore.ParseSchedule(syntax.NewSource(path, text))
	})
}

func readScheduleFile(path string) ([]byte, error) {
	if path == "" {
		return nil, errors.New("the name of a file must follow @")
	}
	opened, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = opened.Close() }() // it was only read
	text, err := io.ReadAll(io.LimitReader(opened, maxScheduleFile+1))
	if len(text) > maxScheduleFile {
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB", path, maxScheduleFile>>20)
	}
	return text, err
}

// saveSchedule puts turns in a temporary file that is named after them, so that checking
// a program again takes no more room.
func saveSchedule(turns string) (path string, err error) {
	// Others may write in the folder, so the file is made under a name that nobody can foresee.
	draft, err := os.CreateTemp("", "musket-*.schedule")
	if err != nil {
		return "", err
	}
	_, err = io.WriteString(draft, strings.ReplaceAll(turns, " ", "\n")+"\n")
	err = errors.Join(err, draft.Close())
	if err != nil {
		return "", errors.Join(err, os.Remove(draft.Name()))
	}
	digest := sha256.Sum256([]byte(turns))
	path = filepath.Join(os.TempDir(), fmt.Sprintf("musket-%x.schedule", digest[:8]))
	err = os.Rename(draft.Name(), path)
	if err != nil { // another user has that name
		path = draft.Name()
	}
	return path, nil
}
