//go:build unix

package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/musketlang/musket/explore"
)

// scale times the parallel algorithms at two sizes, and beside a run that looks for no race.
func (s *session) scale() error {
	fmt.Print("\n| program | method | n=100,000 | n=1,000,000 | time | memory | plain run | check ÷ run |\n|---|---|--:|--:|--:|--:|--:|--:|\n")
	files, err := filepath.Glob(filepath.Join(s.programs, "..", "scale", "*.mkt"))
	if err != nil {
		return err
	}
	method := regexp.MustCompile(`"method":"([^"]*)"`)
	for _, file := range append(files, filepath.Join(s.programs, "counter.mkt"), filepath.Join(s.programs, "priority.mkt")) {
		// The status is 0 only if every claim is decided and holds.
		small := s.measure(s.limit, verdict{text: `"method"`}, s.tool, "check", file, "--json", "--param", "n=100000")
		large := s.measure(s.limit, verdict{text: `"method"`}, s.tool, "check", file, "--json", "--param", "n=1000000")
		if !small.decided || !large.decided {
			return fmt.Errorf("musket did not decide %s", file)
		}
		by, beside := method.FindStringSubmatch(large.output)[1], " | "
		if by == string(explore.OneRun) {
			plain := s.measure(s.limit, verdict{text: `"value"`}, s.tool, "run", file, "--json", "--policy", "left", "--param", "n=1000000")
			beside = fmt.Sprintf("%.3g s | %.1f×", plain.elapsed.Seconds(), large.elapsed.Seconds()/plain.elapsed.Seconds())
		}
		fmt.Printf("| %s | `%s` | %s | %s | %.1f× | %.1f× | %s |\n", strings.TrimSuffix(filepath.Base(file), ".mkt"), by, small, large,
			large.elapsed.Seconds()/small.elapsed.Seconds(), float64(large.peakBytes)/float64(small.peakBytes), beside)
	}
	return s.ctx.Err()
}
