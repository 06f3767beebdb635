package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/place"
)

// file is where a path leads.
type file struct {
	path, resolved string
	info           os.FileInfo // nil if there is nothing yet
}

func locate(path string) file {
	info, _ := os.Stat(path)
	return file{path, place.Resolve(path), info}
}

func locateStream(name string, stream *os.File) file {
	info, _ := stream.Stat()
	return file{path: name, info: info}
}

// clashes reports whether writing f would destroy other. Devices and pipes keep nothing.
func (f file) clashes(other file) bool {
	if f.info != nil && other.info != nil {
		return f.info.Mode().IsRegular() && os.SameFile(f.info, other.info)
	}
	return f.resolved == other.resolved
}

// claimOutputs finds a mistake in the paths of reports before any work is done.
// From then on, the command outlives its standard output to write them.
func (a *app) claimOutputs(inputs []string, paths ...string) error {
	var outputs []file
	for _, path := range paths {
		if path == "" || path == "-" {
			continue
		}
		output := locate(path)
		if err := output.checkWritable(); err != nil {
			return err
		}
		if at := slices.IndexFunc(outputs, output.clashes); at >= 0 {
			return fmt.Errorf("one file is named twice, as %s and as %s", outputs[at].path, path)
		}
		if !strings.HasPrefix(path, "/dev/") && output.clashes(locateStream("", os.Stdout)) {
			return fmt.Errorf("cannot write %s: standard output goes there too", path)
		}
		outputs = append(outputs, output)
	}
	if len(outputs) == 0 {
		return nil
	}
	for _, path := range inputs {
		input := locate(path)
		if path == "-" {
			input = locateStream("standard input", os.Stdin)
		}
		if at := slices.IndexFunc(outputs, input.clashes); at >= 0 {
			return fmt.Errorf("will not write over %s, which this command reads as %s", outputs[at].path, input.path)
		}
	}
	a.stdout.makeOptional()
	return nil
}

func (f file) checkWritable() error {
	folder, err := os.Stat(filepath.Dir(f.resolved))
	isProgram := func(path string) bool { return strings.EqualFold(filepath.Ext(path), ".mkt") }
	switch {
	case f.info != nil && f.info.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", f.path)
	case f.info == nil && (err != nil || !folder.IsDir()):
		return fmt.Errorf("cannot write %s: there is no folder %s", f.path, filepath.Dir(f.path))
	case isProgram(f.path), isProgram(f.resolved):
		return fmt.Errorf("will not write a report over %s, which is named like a program; the flag needs its own FILE", f.path)
	}
	return nil
}

// writeFile writes a report, if it has a path. The path "-" is standard output.
func (a *app) writeFile(path string, write func(io.Writer) error) (err error) {
	defer guard.Catch(&err) // the other reports are still written
	switch path {
	case "":
		return nil
	case "-":
		buffered := bufio.NewWriter(a.out.Out)
		return errors.Join(write(buffered), buffered.Flush())
	}
	created, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(created)
	return errors.Join(write(buffered), buffered.Flush(), created.Close())
}
