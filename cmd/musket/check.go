package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/musketlang/musket/cmd/musket/internal/render"
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/syntax"
)

type checkFlags struct {
	*commonFlags
	reports        *reportFlags
	options        explore.Options
	journal, shard string
	claims         []string
	dryRun         bool
}

func (a *app) checkCommand() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check PATH...",
		Short: "Decide the properties over all schedules, for files and folders",
		Long: `Decides safe, terminates, sisafe and deterministic, and judges each file's claims.
A safe program also gets deadlock_free and live; lock_free and silive can be claimed.
One program gets a full account, with a least bad schedule or a hang if it has one.
Several get a line each, and a summary. A file with inputs gets one verdict for all
their choices, and an account of the first that fails.`,
		Example: `  musket check racy.mkt --html racy.html
  musket check locks.mkt --claim live
  musket check counter.mkt --param n=2..12
  musket check corpus/ --journal corpus.journal --csv corpus.csv`,
		RunE: func(cmd *cobra.Command, paths []string) error { return a.check(cmd.Context(), paths, &f) },
	}
	f.commonFlags = addCommonFlags(cmd)
	addSearchFlags(cmd, &f.options)
	cmd.Flags().BoolVar(&f.options.Exhaustive, "exhaustive", false, "go on after the verdict is known, to count every result and decide every property")
	cmd.Flags().StringArrayVar(&f.claims, "claim", nil, "add a `claim` to every program, as in live or 'not safe'; repeatable")
	a.addUnfoldFlag(cmd)
	f.reports = addReportFlags(cmd)
	cmd.Flags().StringVar(&f.journal, "journal", "", "keep results in `FILE`, and resume from it")
	cmd.Flags().StringVar(&f.shard, "shard", "", "take only the share `K/N` of the programs")
	cmd.Flags().BoolVar(&f.dryRun, "dry-run", false, "only test the flags and paths, and count the programs")
	return takesFiles(cmd, cobra.MinimumNArgs(1), "mkt")
}

func addSearchFlags(cmd *cobra.Command, options *explore.Options) {
	addChoiceFlag(cmd, &options.Reduction, "reduction", explore.Reductions(), "how to search")
	addChoiceFlag(cmd, &options.Minimize, "minimize", explore.Minimizers(), "what a bad schedule has fewest of")
}

func (a *app) addUnfoldFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.out.Unfold, "unfold", false, "show every step of a long schedule")
}

func (a *app) check(ctx context.Context, paths []string, f *checkFlags) (err error) {
	batch := corpus.Batch{Options: f.options}
	batch.Options.Limits, batch.Options.Workers = f.limits(), int(f.workers)
	if f.shard != "" {
		if batch.Shard, err = corpus.ParseShard(f.shard); err != nil {
			return err
		}
	}
	claims, err := parseClaims(f.claims)
	if err != nil {
		return err
	}
	batch.Inputs, err = a.inputs(ctx, paths, f.commonFlags)
	if err != nil {
		return err
	}
	batch.Inputs.AddClaims(claims...)
	if err := a.claimOutputs(batch.Inputs.Paths(), append(f.reports.paths(), f.journal)...); err != nil {
		return err
	}
	if f.dryRun {
		return a.dryRun(paths, batch)
	}
	if f.journal != "" {
		batch.Journal, err = corpus.OpenJournalUntil(ctx, f.journal)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, batch.Journal.Close()) }()
	}
	r, err := a.newReporter(*f.reports, f.json)
	if err != nil {
		return err
	}
	defer r.close()
	if batch.Inputs.Len() == 1 && batch.Shard.N <= 1 {
		err = r.checkOne(ctx, batch)
	} else {
		err = r.checkMany(ctx, batch)
	}
	ending := "Interrupted"
	if err != nil {
		ending = "Stopped"
		a.fail(err) // what was checked is still reported
	}
	unchecked := max(batch.Shard.Size(batch.Inputs.Len())-r.summary.Programs, 0)
	if unchecked > 0 {
		a.raise(corpus.Undecided)
		a.errors.Line(ending, ", with ", render.Count(unchecked, "program"), " not checked.")
	}
	return r.writeReports(unchecked)
}

func parseClaims(texts []string) (claims []syntax.Claim, err error) {
	claims = make([]syntax.Claim, len(texts))
	for i, text := range texts {
		claims[i], err = syntax.ParseClaim(text)
		if err != nil {
			return nil, fmt.Errorf("--claim: %w", err)
		}
	}
	return claims, nil
}

func (a *app) dryRun(paths []string, batch corpus.Batch) error {
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil && path != "-" {
			return err
		}
	}
	a.out.Line(render.Count(batch.Shard.Size(batch.Inputs.Len()), "program"), " to check.")
	return nil
}

func (r *reporter) checkMany(ctx context.Context, batch corpus.Batch) error {
	total, started, resumed := batch.Shard.Size(batch.Inputs.Len()), time.Now(), 0
	r.progress.Bar(0, total, started)
	batch.OnUnsafe = r.newNotice().showUnsafe
	err := batch.Run(ctx, func(result corpus.Result) error {
		r.announce(result.Job)
		if result.Resumed {
			resumed++
		}
		err := r.addRow(result.Record)
		r.progress.Bar(r.summary.Programs, total, started)
		return err
	})
	if r.showSummary(); resumed > 0 {
		r.errors.Line(render.Count(resumed, "result"), " came from the journal.")
	}
	return err
}

// checkOne shows the verdict as soon as it is known, and the schedules after it.
func (r *reporter) checkOne(ctx context.Context, batch corpus.Batch) error {
	var job corpus.Job
	for job = range batch.Inputs.JobsUntil(ctx) {
		r.announce(job)
	}
	started := time.Now()
	limited, cancel := guard.Within(ctx, started, batch.Options.Timeout)
	defer cancel()
	notice := r.newNotice()
	defer notice.withdraw()
	shown := false
	showVerdict := func(record corpus.Record, elapsed time.Duration) {
		r.progress.Clear()
		if !shown && r.wantsText() {
			notice.withdraw()
			r.out.Verdict(record, elapsed)
		}
		shown = true
	}
	batch.OnUnsafe, batch.Options.OnProgress = notice.showUnsafe, r.progress.Search
	batch.Options.OnVerdict = func(report *explore.Report) {
		verdict := *report
		verdict.Bad, verdict.Good = nil, nil // they are told later
		record := corpus.NewRecord(limited, job.Program, &verdict)
		if report.HangsPending {
			if report.Safe != explore.Unknown {
				notice.post(render.Pending(record))
			}
			return
		}
		showVerdict(record, report.Elapsed)
		r.progress.Show("Looking for a least bad schedule; Ctrl-C shows the best so far.")
	}
	return batch.Run(ctx, func(result corpus.Result) error {
		notice.withdraw()
		if result.Err != nil && job.Err == nil {
			r.fail(result.Err)
		}
		if err := r.add(result.Record); err != nil || result.Record.Answer == nil {
			return err
		}
		var elapsed time.Duration
		if result.Report != nil {
			elapsed = result.Report.Elapsed
		} else if !result.Resumed {
			elapsed = time.Since(started)
		}
		showVerdict(result.Record, elapsed)
		if r.wantsText() {
			r.out.Cause(result.Record.Header, result.Record.Cause)
		}
		if result.Program == nil || !r.wantsText() && r.files.html == "" {
			return nil
		}
		return r.tell(limited, result, batch.Options.Minimize)
	})
}

// tell shows the schedules step by step, or else bare and on the batch's page.
func (r *reporter) tell(ctx context.Context, result corpus.Result, minimize explore.Minimize) error {
	story, err := render.NewStory(ctx, result.Program, result.Record, minimize)
	isBadTold := err != nil && story.BadAccount != nil // and a longer schedule after it is not
	if r.wantsText() {
		if err == nil {
			err = r.out.Try(ctx, func(t *render.Text) {
				t.Counterexample(story)
				t.Hangs(story)
				t.Difference(story)
			})
		}
		if err != nil {
			story.GoodAccount, story.HangAccount, story.ResultAccounts = nil, nil, [2]*explore.Account{}
			if !isBadTold || r.out.Try(ctx, func(t *render.Text) { t.Counterexample(story) }) != nil {
				r.out.BareSchedules(story)
			}
			r.out.Hangs(story)
			r.out.Difference(story)
		}
	}
	var page []byte
	if err == nil && r.files.html != "" {
		page, err = render.Draft(ctx, story.HTML)
	}
	if err != nil {
		r.untold(err)
		return nil
	}
	path := r.files.html
	r.files.html = "" // this page takes the place of the batch's
	return r.writeFile(path, func(out io.Writer) error {
		_, err := out.Write(page)
		return err
	})
}
