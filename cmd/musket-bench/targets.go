//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"

	"github.com/musketlang/musket/explore"
)

// targets measures musket against itself: reach, scaling and memory.
func (s *session) targets() (err error) {
	musket := func(name string, n int, flags ...string) (m measurement) {
		if err == nil {
			m, err = s.musket(name, n, flags...)
		}
		return m
	}
	row := func(what, figure string) {
		if err == nil {
			fmt.Printf("| %s | %s |\n", what, figure)
		}
	}
	fmt.Print("\n| measure | figure |\n|---|---|\n")
	row("spinlock n=1,000", musket("spinlock", 1000).String())
	row("leader n=2,000", musket("leader", 2000).String())
	row("dedup on all 55,987 arrays", musket("../paper/dedup-all-arrays", 6).String())
	for _, least := range [][2]string{
		{"scale/lost-update", "n=100"}, {"bench/twostage", "n=50"}, {"bench/safestack", "n=3"}, {"bench/ring-put-back", "rounds=1000"},
	} {
		file := filepath.Join(s.programs, "..", least[0]+".mkt")
		m := s.measure(s.limit, verdict{text: `"minimal":true`}, s.tool, "check", file, "--json", "--workers", "1", "--param", least[1])
		row(fmt.Sprintf("least schedule of %s %s", filepath.Base(least[0]), least[1]), m.String())
	}
	for _, b := range []benchmark{{name: "lastzero", n: 17}, {name: "indexer", n: 17}} {
		one, two := musket(b.name, b.n, "--reduction", "dpor"), musket(b.name, b.n, "--reduction", "dpor", "--workers", "2")
		row(fmt.Sprintf("%s n=%d under `dpor`", b.name, b.n),
			fmt.Sprintf("%.3g s with one worker, %.3g s with two: %.2f×", one.elapsed.Seconds(), two.elapsed.Seconds(), one.elapsed.Seconds()/two.elapsed.Seconds()))
	}
	for _, b := range []benchmark{{name: "fib", n: 7}, {name: "treiber", n: 5}} {
		if err == nil {
			var figure string
			figure, err = s.bytesPerState(b)
			row(fmt.Sprintf("%s n=%d, memory", b.name, b.n), figure)
		}
	}
	return err
}

// bytesPerState charges the stored states with all that the search holds.
func (s *session) bytesPerState(b benchmark) (string, error) {
	m := s.once(s.limit, verdict{text: "peak_bytes"}, []string{
		s.tool, "stats", filepath.Join(s.programs, b.name+".mkt"), "--param", fmt.Sprint("n=", b.n),
		"--measure", "reductions", "--reduction", string(explore.DPORHash), "--json",
	})
	var line struct {
		Reductions map[explore.Reduction]struct {
			explore.Explored
			PeakBytes int64 `json:"peak_bytes"`
		}
	}
	if err := json.Unmarshal([]byte(m.output), &line); err != nil || !m.decided {
		return "", fmt.Errorf("musket did not measure %s: %s", b.name, m.output)
	}
	effort := line.Reductions[explore.DPORHash]
	return fmt.Sprintf("%d states stored in %d visits; for each stored one, %.1f bytes in the search's tables and %.1f in the whole process",
		effort.Stored, effort.States, float64(effort.PeakBytes)/float64(effort.Stored), float64(m.peakBytes)/float64(effort.Stored)), nil
}
