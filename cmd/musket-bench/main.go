//go:build unix

// Command musket-bench times musket beside Spin, GenMC and Nidhugg, and prints
// the tables of docs/performance.md. Run it from the root of a clone.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/pflag"
)

// benchmark is a row of the table.
type benchmark struct {
	name string
	n    int
	// leader is the peer that is expected to win. It runs first, so that the others
	// can be stopped once they have lost.
	leader string
	// spinTableBits sizes Spin's hash table to the row.
	spinTableBits int
}

var benchmarks = []benchmark{
	{"readers", 18, "Spin", 22}, {"lastzero", 15, "GenMC", 27}, {"indexer", 16, "GenMC", 27}, {"counter", 8, "Spin", 24},
	{"priority", 9, "Spin", 24}, {"hashset", 7, "Spin", 27}, {"fib", 7, "Spin", 23}, {"spinlock", 17, "Spin", 23},
	{"treiber", 5, "Spin", 28}, {"disjoint", 2000, "Nidhugg", 24},
}

type session struct {
	ctx                     context.Context
	programs, scratch, tool string
	runs                    int
	limit                   time.Duration
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("musket-bench: ", err)
	}
}

func run() (err error) {
	s := &session{}
	pflag.IntVar(&s.runs, "runs", 5, "runs of whatever takes under 5 s; the median counts")
	pflag.DurationVar(&s.limit, "limit", 3*time.Minute, "time for one run")
	only := pflag.StringSlice("only", nil, "the rows to run, and \"targets\" for the second table")
	pflag.Parse()
	wanted := func(name string) bool { return len(*only) == 0 || slices.Contains(*only, name) }

	var stop context.CancelFunc
	s.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if s.programs, err = filepath.Abs("corpus/programs/bench"); err != nil {
		return err
	}
	if s.scratch, err = os.MkdirTemp("", "musket-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(s.scratch) }()
	s.tool = filepath.Join(s.scratch, "musket")
	if output, err := exec.CommandContext(s.ctx, "go", "build", "-o", s.tool, "./cmd/musket").CombinedOutput(); err != nil {
		return fmt.Errorf("building musket, which needs the root of a clone: %w\n%s", err, output)
	}
	if err := s.compare(slices.DeleteFunc(slices.Clone(benchmarks), func(b benchmark) bool { return !wanted(b.name) })); err != nil || !wanted("targets") {
		return err
	}
	return s.targets()
}

func (s *session) musket(name string, n int, flags ...string) (measurement, error) {
	args := append([]string{s.tool, "check", filepath.Join(s.programs, name+".mkt"), "--param", "n=" + strconv.Itoa(n), "--json", "--workers", "1"}, flags...)
	m := s.measure(s.limit, `"safe":"yes"`, args...)
	if !m.decided {
		return m, fmt.Errorf("musket did not decide %s n=%d: %s", name, n, m.output)
	}
	return m, nil
}

func (s *session) compare(rows []benchmark) error {
	if len(rows) == 0 {
		return nil
	}
	present := s.findPeers()
	heading, rule := "\n| program | n | musket |", "|---|--:|--:|--:|"
	for _, p := range present {
		heading, rule = heading+" "+p.name+" |", rule+"--:|"
	}
	fmt.Printf("%s best peer ÷ musket |\n%s\n", heading, rule)
	logs, ratios := 0.0, 0
	for _, b := range rows {
		own, err := s.musket(b.name, b.n)
		if err != nil {
			return err
		}
		results, best := s.race(present, b)
		fmt.Printf("| %s | %d | %s |", b.name, b.n, own)
		for _, result := range results {
			fmt.Printf(" %s |", result)
		}
		if !best.decided {
			fmt.Println(" no peer decided it |")
			continue
		}
		ratio := best.elapsed.Seconds() / own.elapsed.Seconds()
		fmt.Printf(" %.1f× |\n", ratio)
		logs, ratios = logs+math.Log(ratio), ratios+1
	}
	if ratios > 0 {
		fmt.Printf("\nGeometric mean of %d ratios: %.1f×\n", ratios, math.Exp(logs/float64(ratios)))
	}
	return s.ctx.Err()
}
