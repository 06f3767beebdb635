//go:build unix

package main

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/dustin/go-humanize"
)

// measurement is one whole process.
type measurement struct {
	decided, stopped bool
	elapsed          time.Duration
	peakBytes        int64
	output           string
}

func (m measurement) String() string {
	switch {
	case m.decided:
		return fmt.Sprintf("%.3g s, %s", m.elapsed.Seconds(), humanize.IBytes(uint64(m.peakBytes)))
	case m.stopped:
		return fmt.Sprintf("> %.3g s", m.elapsed.Seconds())
	}
	return "fails"
}

// verdict is what a command prints when it has decided.
type verdict struct {
	text    string
	isError bool // the command may then exit with a failure
}

// measure runs a command, several times if it is quick, and gives the median run.
// The command has decided if it gives the wanted verdict.
func (s *session) measure(limit time.Duration, want verdict, args ...string) measurement {
	runs := []measurement{s.once(limit, want, args)}
	for runs[0].decided && runs[0].elapsed < 5*time.Second && len(runs) < s.runs {
		runs = append(runs, s.once(s.limit, want, args))
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.elapsed, b.elapsed) })
	return runs[len(runs)/2]
}

func (s *session) once(limit time.Duration, want verdict, args []string) measurement {
	ctx, cancel := context.WithTimeout(s.ctx, limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.SysProcAttr = s.scratch, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) } // peers start other programs
	var output ends
	cmd.Stdout, cmd.Stderr = &output, &output
	started := time.Now()
	err := cmd.Run()
	m := measurement{elapsed: min(time.Since(started), limit), output: string(output.head) + string(output.tail), stopped: err != nil && ctx.Err() != nil}
	exited := cmd.ProcessState != nil && cmd.ProcessState.Exited()
	m.decided = (err == nil || want.isError && exited) && strings.Contains(m.output, want.text)
	if !m.decided {
		return m
	}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		m.peakBytes = usage.Maxrss
		if runtime.GOOS != "darwin" {
			m.peakBytes *= 1024
		}
	}
	return m
}

// ends keeps the start and the end of an output. A schedule can have millions of steps,
// and a child's peak memory is never less than that of the process that starts it.
type ends struct{ head, tail []byte }

func (e *ends) Write(data []byte) (int, error) {
	const kept = 1 << 17
	inHead := min(len(data), kept-len(e.head))
	e.head, e.tail = append(e.head, data[:inHead]...), append(e.tail, data[inHead:]...)
	if len(e.tail) > 2*kept {
		e.tail = e.tail[:copy(e.tail, e.tail[len(e.tail)-kept:])]
	}
	return len(data), nil
}
