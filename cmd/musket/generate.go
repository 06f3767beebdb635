package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
)

func (a *app) generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Write random programs",
		Long:  "Writes small random programs of 2 to 5 tasks. The same seed gives the same programs.",
		Example: `  musket generate --seed 7
  musket generate --seed 7 --count 1000 --out generated/`,
		Args: cobra.NoArgs,
	}
	count := positive(1)
	seed := cmd.Flags().Int64("seed", 1, "seed")
	cmd.Flags().Var(&count, "count", "number of programs")
	typed := cmd.Flags().Bool("typed", false, "only programs that MiniDet accepts")
	nearMisses := cmd.Flags().Bool("near-misses", false, "typed programs with a small change each")
	loops := cmd.Flags().Bool("loops", false, "only programs with loops, many of which hang")
	commuting := cmd.Flags().Bool("commuting", false, "programs whose parallel accesses commute, or nearly do")
	alike := cmd.Flags().Bool("alike", false, "programs whose tasks are alike, or nearly")
	folder := cmd.Flags().String("out", "", "write a file for each into `DIR`, not to standard output")
	cmd.MarkFlagsMutuallyExclusive("alike", "commuting", "loops", "typed")
	cmd.MarkFlagsMutuallyExclusive("alike", "commuting", "loops", "near-misses")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		generate, kind := corpus.Generate, "random"
		switch {
		case *nearMisses:
			generate, kind = corpus.GenerateNearMiss, "near-miss"
		case *typed:
			generate, kind = corpus.GenerateTyped, "typed"
		case *loops:
			generate, kind = corpus.GenerateLooping, "looping"
		case *commuting:
			generate, kind = corpus.GenerateCommuting, "commuting"
		case *alike:
			generate, kind = corpus.GenerateAlike, "alike"
		}
		for index := 0; index < int(count) && a.out.Err() == nil; index++ {
			if cmd.Context().Err() != nil {
				a.raise(corpus.Undecided)
				break
			}
			source := generate(uint64(*seed), index)
			if *folder == "" {
				a.out.Verbatim(strings.Repeat("\n", min(index, 1)) + strings.TrimSuffix(source, "\n"))
			} else if err := saveProgram(*folder, fmt.Sprintf("%s-%d-%06d.mkt", kind, *seed, index), source); err != nil {
				return err
			}
		}
		return nil
	}
	return cmd
}

// saveProgram does not write over a file that has been edited.
func saveProgram(folder, name, source string) error {
	path := filepath.Join(folder, name)
	if existing, err := os.ReadFile(path); err == nil && string(existing) != source {
		return fmt.Errorf("%s exists and differs; move it, or choose another --out", path)
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(source), 0o666)
}

func (a *app) crosscheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "crosscheck",
		Short: "Test musket against the reference semantics on random programs",
		Long: `Compares every reduction, count and least bad schedule with a naive enumeration by
the paper's rules, on the programs that generate writes. The first disagreement
is cut down to a small program and printed, with exit status 1.`,
		Example: "  musket crosscheck --seed 1 --count 200000\n  musket crosscheck --typed --count 100000",
		Args:    cobra.NoArgs,
	}
	count, workers := positive(1000), positive(1)
	seed := cmd.Flags().Int64("seed", 1, "seed")
	cmd.Flags().Var(&count, "count", "number of programs")
	typed := cmd.Flags().Bool("typed", false, "test Lemma 7.1 and silive instead, on typed programs and near misses in turn")
	loops := cmd.Flags().Bool("loops", false, "compare only programs with loops, many of which hang")
	commuting := cmd.Flags().Bool("commuting", false, "compare programs whose parallel accesses commute, or nearly do")
	alike := cmd.Flags().Bool("alike", false, "compare programs whose tasks are alike, or nearly")
	cmd.MarkFlagsMutuallyExclusive("alike", "commuting", "loops", "typed")
	addWorkersFlag(cmd, &workers)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		debug.SetGCPercent(800) // the reference makes much garbage in a small heap
		started := time.Now()
		campaign := corpus.Campaign{Seed: uint64(*seed), Count: int(count), Workers: int(workers)}
		campaign.OnProgress = func(done int) { a.progress.Bar(done, int(count), started) }
		run := campaign.CompareAll
		switch {
		case *typed:
			run = campaign.TestLemma
		case *loops:
			run = campaign.CompareLooping
		case *commuting:
			run = campaign.CompareCommuting
		case *alike:
			run = campaign.CompareAlike
		}
		tally, err := run(cmd.Context())
		a.progress.Clear()
		for _, label := range slices.Sorted(maps.Keys(tally)) {
			a.out.Line(fmt.Sprintf("%9d  %s", tally[label], label))
		}
		switch _, failed := errors.AsType[*corpus.Failure](err); {
		case failed:
			a.raise(corpus.Refuted)
			a.out.Verbatim(err.Error()) // it quotes a program
		case corpus.IsFault(err):
			return err
		case err != nil:
			a.raise(corpus.Undecided)
			a.out.Line("Interrupted.")
		default:
			a.out.Line("No disagreement in ", render.Count(int(count), "program"), ", in ", time.Since(started).Round(time.Second).String(), ".")
		}
		return nil
	}
	return cmd
}
