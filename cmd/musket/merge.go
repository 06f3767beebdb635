package main

import (
	"github.com/spf13/cobra"

	"github.com/musketlang/musket/corpus"
)

func (a *app) mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge JOURNAL...",
		Short: "Make one report from the journals of several shards",
		Long: `Reports what one plain batch would have. A shard that is missing, unfinished, or
from another batch is named, and the exit status is 2.`,
		Example: `  musket check corpus/ --shard 1/2 --journal 1.journal
  musket check corpus/ --shard 2/2 --journal 2.journal
  musket merge 1.journal 2.journal --html report.html`,
	}
	asJSON, files := cmd.Flags().Bool("json", false, "print one JSON object a line"), addReportFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, journals []string) error {
		if err := a.claimOutputs(journals, files.paths()...); err != nil {
			return err
		}
		r, err := a.newReporter(*files, *asJSON)
		if err != nil {
			return err
		}
		defer r.close()
		if err := corpus.MergeUntil(cmd.Context(), journals, r.addRow); err != nil {
			return err
		}
		r.showSummary()
		return r.writeReports(0)
	}
	return takesFiles(cmd, cobra.MinimumNArgs(1), "journal")
}
