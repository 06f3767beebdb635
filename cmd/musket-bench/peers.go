//go:build unix

package main

import (
	"cmp"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

// peer is another checker.
type peer struct {
	name    string
	version []string // a command that prints it
	run     func(s *session, b benchmark, limit time.Duration) measurement
}

var peers = []peer{
	{"Spin", []string{"spin", "-V"}, runSpin},
	{"GenMC", []string{"genmc", "--version"}, func(s *session, b benchmark, limit time.Duration) measurement {
		return s.measure(limit, b.verdict("No errors were detected", "Safety violation"),
			"genmc", "--sc", "--disable-estimation", "--disable-mm-detector", "--", b.define(), s.twin(b, ".c"))
	}},
	{"Nidhugg", []string{"nidhuggc", "--version"}, func(s *session, b benchmark, limit time.Duration) (best measurement) {
		algorithms := []string{"--optimal", "--rf"}
		if b.readsFromFirst {
			slices.Reverse(algorithms)
		}
		for _, algorithm := range algorithms {
			m := s.measure(limit, b.verdict("No errors were detected", "Assertion violation"), "nidhuggc", b.define(), "--", "--sc", algorithm, s.twin(b, ".c"))
			if m.decided {
				best, limit = m, m.elapsed
			} else if !best.decided {
				best = m
			}
		}
		return best
	}},
}

func (b benchmark) define() string { return fmt.Sprint("-DN=", b.n) }

func (s *session) twin(b benchmark, extension string) string {
	return filepath.Join(s.programs, "peers", b.name+extension)
}

// runSpin times the verifier alone, and not the making of it.
func runSpin(s *session, b benchmark, limit time.Duration) measurement {
	for _, args := range [][]string{
		{"spin", b.define(), "-a", s.twin(b, ".pml")},
		{"gcc", "-O2", "-DSAFETY", fmt.Sprint("-DVECTORSZ=", cmp.Or(b.spinVectorBytes, 4096)), "-o", "pan", "pan.c"},
	} {
		if m := s.once(s.limit, verdict{}, args); !m.decided {
			return measurement{}
		}
	}
	m := s.measure(limit, b.verdict("errors: 0", "assertion violated"), filepath.Join(s.scratch, "pan"), "-m100000", fmt.Sprint("-w", b.spinTableBits))
	// A search that finds an error stops there, and so is never complete.
	if !b.unsafe && regexp.MustCompile("too small|not completed|out of memory").MatchString(m.output) {
		m.decided = false
	}
	return m
}

// findPeers prints the versions of the peers that are on PATH, and returns those.
func (s *session) findPeers() []peer {
	var present []peer
	for _, p := range peers {
		output, err := exec.CommandContext(s.ctx, p.version[0], p.version[1:]...).CombinedOutput()
		if err != nil {
			fmt.Printf("%s: no working %s on PATH\n", p.name, p.version[0])
			continue
		}
		fmt.Printf("%s %s\n", p.name, regexp.MustCompile(`\d+\.\d+[\w.]*`).Find(output))
		present = append(present, p)
	}
	return present
}

// race runs the peers on a row, each for no longer than the best so far took.
func (s *session) race(present []peer, b benchmark) (results []measurement, best measurement) {
	results = make([]measurement, len(present))
	limit := s.limit
	for _, leads := range []bool{true, false} {
		for i, p := range present {
			if (p.name == b.leader) != leads {
				continue
			}
			results[i] = p.run(s, b, limit)
			if results[i].decided {
				best, limit = results[i], results[i].elapsed
			}
		}
	}
	return results, best
}
