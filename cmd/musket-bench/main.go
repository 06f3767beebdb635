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
	"strings"
	"time"

	"github.com/spf13/pflag"
)

type session struct {
	ctx                     context.Context
	programs, scratch, tool string
	release                 string // another musket to time, if any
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
	pflag.DurationVar(&s.limit, "limit", time.Minute, "time for one run")
	only := pflag.StringSlice("only", nil, "what to run: the tables peers, fresh, scale and targets, or rows as NAME or NAME=SIZE")
	pflag.StringVar(&s.release, "release", "", "another musket `binary` to time, in a column of its own")
	pflag.Parse()
	tables := []table{
		{"peers", func() error { return s.compare(benchmarks) }}, {"fresh", func() error { return s.compare(fresh) }},
		{"scale", s.scale}, {"targets", s.targets},
	}
	rows, err := selectRows(slices.DeleteFunc(slices.Clone(*only), func(item string) bool {
		return slices.ContainsFunc(tables, func(t table) bool { return t.name == item })
	}))
	if err != nil {
		return err
	}
	if s.release != "" {
		s.release, err = absoluteCommand(s.release)
		if err != nil {
			return fmt.Errorf("--release: %w", err)
		}
	}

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
	for _, t := range tables {
		if len(*only) > 0 && !slices.Contains(*only, t.name) {
			continue
		}
		if err := t.print(); err != nil {
			return err
		}
	}
	return s.compare(rows)
}

type table struct {
	name  string
	print func() error
}

// absoluteCommand finds a command, so that it can be run from the scratch folder.
func absoluteCommand(name string) (string, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// check times one musket binary on a row.
func (s *session) check(binary string, b benchmark, flags ...string) measurement {
	args := []string{binary, "check", filepath.Join(s.programs, b.name+".mkt"), "--param", "n=" + strconv.Itoa(b.n), "--json", "--workers", "1"}
	if b.unsafe {
		args = append(args, "--minimize", "off") // the peers give no least schedule
	}
	return s.measure(s.limit, b.verdict(`"safe":"yes"`, `"safe":"no"`), append(args, flags...)...)
}

func (s *session) musket(name string, n int, flags ...string) (measurement, error) {
	m := s.check(s.tool, benchmark{name: name, n: n}, flags...)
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
	binaries, columns := []string{s.tool}, []string{"musket"}
	if s.release != "" {
		binaries, columns = append(binaries, s.release), append(columns, "release")
	}
	for _, p := range present {
		columns = append(columns, p.name)
	}
	fmt.Printf("\n| program | n | %s | best peer ÷ musket |\n|---|--:|%s--:|\n", strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)))
	logs, ratios, lost := 0.0, 0, 0
	for _, b := range rows {
		var own []measurement
		for _, binary := range binaries {
			own = append(own, s.check(binary, b))
		}
		results, best := s.race(present, b)
		if s.ctx.Err() != nil {
			return s.ctx.Err()
		}
		fmt.Printf("| %s | %d |", b.name, b.n)
		for _, result := range slices.Concat(own, results) {
			fmt.Printf(" %s |", result)
		}
		switch {
		case !own[0].decided:
			fmt.Println(" lost |")
			lost++
			if !own[0].stopped {
				log.Printf("musket did not decide %s n=%d: %s", b.name, b.n, own[0].output)
			}
		case !best.decided:
			fmt.Println(" no peer decided it |")
		default:
			ratio := best.elapsed.Seconds() / own[0].elapsed.Seconds()
			fmt.Printf(" %.2f× |\n", ratio)
			logs, ratios = logs+math.Log(ratio), ratios+1
		}
	}
	if ratios > 0 {
		fmt.Printf("\nGeometric mean of %d ratios: %.1f×\n", ratios, math.Exp(logs/float64(ratios)))
	}
	if lost > 0 {
		fmt.Printf("\nRows that musket did not decide, which no mean counts: %d\n", lost)
	}
	return nil
}
