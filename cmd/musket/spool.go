package main

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"math"
	"os"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore/guard"
)

// spool keeps the rows of one report on disk, so that memory stays flat.
type spool struct {
	format render.Format
	file   *os.File
	rows   *bufio.Writer
	// err is the first row's that failed. It waits, so that the batch goes on.
	err error
}

func newSpool(format render.Format) (*spool, error) {
	file, err := os.CreateTemp("", "musket-*")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(file.Name()) // where an open file can go, not even a kill leaves it behind
	return &spool{format: format, file: file, rows: bufio.NewWriter(file)}, nil
}

func (s *spool) close() {
	_, _ = s.file.Close(), os.Remove(s.file.Name()) // nothing is lost if these fail
}

func (s *spool) add(record corpus.Record) {
	// A name that is not UTF-8 is spelt as it would be after a merge.
	record.File, record.Error = string([]rune(record.File)), string([]rune(record.Error))
	s.err = cmp.Or(s.err, guard.Caught(func() error { return s.format.Row(s.rows, record) })())
}

func (s *spool) report(out io.Writer, batch render.Batch) error {
	if err := errors.Join(s.rows.Flush(), s.format.Head(out, batch)); err != nil {
		return err
	}
	_, err := io.Copy(out, io.NewSectionReader(s.file, 0, math.MaxInt64))
	return errors.Join(s.err, err, s.format.Foot(out, batch))
}
