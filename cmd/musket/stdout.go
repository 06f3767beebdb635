package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os/signal"
	"sync/atomic"
	"syscall"

	"github.com/musketlang/musket/explore/guard"
)

// standardOutput does not let a reader that is gone, or has stopped reading,
// cost a report or hold up an interrupt.
type standardOutput struct {
	interrupt context.Context
	out       io.Writer
	// optional is set once the command has files to write as well.
	optional atomic.Bool
	err      error
}

func (s *standardOutput) makeOptional() {
	signal.Ignore(syscall.SIGPIPE)
	s.optional.Store(true)
}

func (s *standardOutput) Write(data []byte) (int, error) {
	if s.err == nil {
		own := bytes.Clone(data)
		_, s.err = guard.Await(s.interrupt, func(context.Context) (int, error) { return s.out.Write(own) })
	}
	if s.err != nil && !s.optional.Load() {
		return 0, s.err
	}
	return len(data), nil
}

// failure is what went wrong in writing, unless the reader merely had enough.
func (s *standardOutput) failure() error {
	if errors.Is(s.err, syscall.EPIPE) {
		return nil
	}
	return s.err
}
