package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/rocq"
	"github.com/musketlang/musket/semantics/syntax"
)

func (a *app) importCommand() *cobra.Command {
	return takesFiles(&cobra.Command{
		Use:   "import FILE.v...",
		Short: "Print MusketLang definitions in Rocq notation as .mkt defs",
		Long: `Finds each Definition of type val or expr, in files given in any order, and
what it uses from the files of the development that they Require. One that
cannot be translated is named on standard error, the rest still come out, and
the exit status is 2.`,
		Example: `  musket import intdet/src/examples/*.v > intdet.mkt
  echo 'import "intdet.mkt" dumas 1844' | musket check -`,
		RunE: func(cmd *cobra.Command, paths []string) error { return a.importRocq(cmd.Context(), paths) },
	}, cobra.MinimumNArgs(1), "v")
}

func (a *app) importRocq(ctx context.Context, paths []string) error {
	var sources []*syntax.Source
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		read := syntax.OpenSource
		if path == "-" {
			read = func(name string) (*syntax.Source, error) { return syntax.ReadSource(name, a.stdin) }
		}
		if source, err := read(path); err != nil {
			a.fail(err)
		} else {
			sources = append(sources, source)
		}
	}
	imported, err := guard.Await(ctx, func(context.Context) (rocq.Imported, error) { return rocq.ImportDevelopment(ctx, sources) })
	if err != nil {
		return err
	}
	for _, warning := range imported.Warnings {
		a.errors.Line(syntax.Printable(warning.Error()))
	}
	for _, problem := range imported.Problems {
		a.fail(problem)
	}
	if imported.Text != "" {
		a.out.Verbatim(strings.TrimSuffix(imported.Text, "\n"))
	} else if len(imported.Problems) == 0 && len(sources) > 0 {
		return errors.New("found no Definition of type val or expr")
	}
	return nil
}
