package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
)

// checkOutputs finds a mistake in the paths of reports before any work is done.
func checkOutputs(paths ...string) error {
	for i, path := range paths {
		if path == "" || path == "-" {
			continue
		}
		folder, err := os.Stat(filepath.Dir(path))
		existing, _ := os.Stat(path)
		switch {
		case err != nil || !folder.IsDir():
			return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
		case existing != nil && existing.IsDir():
			return fmt.Errorf("cannot write %s: it is a folder", path)
		case filepath.Ext(path) == ".mkt":
			return fmt.Errorf("will not write a report over %s, which is named like a program; the flag needs its own FILE", path)
		case slices.ContainsFunc(paths[:i], func(other string) bool { return filepath.Clean(other) == filepath.Clean(path) }):
			return fmt.Errorf("%s is named twice", path)
		}
	}
	return nil
}

// writeFile writes a report, if it has a path. The path "-" is standard output.
func (a *app) writeFile(path string, write func(io.Writer) error) error {
	switch path {
	case "":
		return nil
	case "-":
		return write(a.out.Out)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	return errors.Join(write(buffered), buffered.Flush(), file.Close())
}
