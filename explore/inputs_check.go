package explore

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/musketlang/musket/explore/internal/drive"
	"github.com/musketlang/musket/explore/internal/spread"
	"github.com/musketlang/musket/semantics/bytecode"
	"github.com/musketlang/musket/semantics/syntax"
)

// checkChoices is Check for a file with inputs.
func checkChoices(ctx context.Context, program *syntax.Program, options Options) (*Report, error) {
	started, b := time.Now(), drive.NewBudget(ctx, options.Limits)
	choices, err := program.Choices()
	if err != nil {
		return nil, err
	}
	isTyped := isQuicklyTyped(ctx, program, options.Limits)
	t, cache, allowance := newTally(program, choices, options), &bytecode.Cache{}, afterFailure{}
	stop := spread.Job[*Report]{
		Choices: choices, Workers: options.Workers, OnProgress: options.OnProgress, NeedsMemory: (*Report).NeedsMemory,
		Do: func(b drive.Budget, choice syntax.Choice) *Report {
			started, c := time.Now(), newChecker(b, program.For(choice), options.forOneChoice(choices))
			c.cache, c.isOutranked = cache, t.outranks
			c.check()
			c.report.Elapsed = time.Since(started)
			return c.report
		},
		Take: func(index int, choice syntax.Choice, r *Report) bool {
			t.add(index, choice, r)
			return options.Exhaustive || !t.isSettled() || allowance.allows(r.Explored.Steps)
		},
	}.Run(b)
	report := t.report(b, stop)
	if report.SISafe == Unknown && isTyped {
		report.SISafe, report.Inputs.ByTyping = Yes, true // Lemma 7.1, for all choices at once
	}
	report.Elapsed = time.Since(started)
	return report, nil
}

// isQuicklyTyped comes before the search, since its answer is needed when that has left no time.
func isQuicklyTyped(ctx context.Context, program *syntax.Program, limits Limits) bool {
	const patience = 5 * time.Second
	proof, err := Typecheck(ctx, program, Limits{Timeout: min(cmp.Or(limits.Timeout/16, patience), patience)})
	return err == nil && proof.Typing != nil
}

// verdicts points at each that a search gives.
func (r *Report) verdicts() map[syntax.Property]*Verdict {
	return map[syntax.Property]*Verdict{
		syntax.Safe: &r.Safe, syntax.Terminates: &r.Terminates, syntax.SISafe: &r.SISafe, syntax.Deterministic: &r.Deterministic,
		syntax.DeadlockFree: &r.DeadlockFree, syntax.Live: &r.Live, syntax.LockFree: &r.LockFree, syntax.SILive: &r.SILive,
	}
}

// tally makes one report of those of all choices, as they come in order.
type tally struct {
	program *syntax.Program
	choices int
	options Options
	sum     Report // efforts, limits, and the results while all agree
	done    int
	taken   int
	differ  bool // in their results

	started       time.Time
	stalled       *Report // of stalledChoice
	stalledChoice syntax.Choice

	mutex      sync.Mutex // workers ask what has been refuted
	properties map[syntax.Property]*conjunction
	firstNo    map[syntax.Property]*Report
}

func newTally(program *syntax.Program, choices *syntax.Choices, options Options) *tally {
	t := &tally{
		program: program, choices: choices.Len(), options: options, sum: Report{Complete: true}, started: time.Now(),
		properties: map[syntax.Property]*conjunction{}, firstNo: map[syntax.Property]*Report{},
	}
	for property := range t.sum.verdicts() {
		t.properties[property] = &conjunction{}
	}
	return t
}

func (t *tally) add(index int, choice syntax.Choice, r *Report) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for property, verdict := range r.verdicts() {
		if t.properties[property].add(index, choice, *verdict) {
			t.firstNo[property] = r
		}
	}
	sum := &t.sum
	if t.taken == 0 {
		sum.Results, sum.Value, sum.Method = r.Results, r.Value, r.Method
	}
	t.taken++
	if r.Stopped == "" {
		t.done++
	}
	if t.stalled == nil && t.hasStalled(r) {
		t.stalled, t.stalledChoice = r, choice
	}
	t.differ = t.differ || !slices.Equal(sum.Results, r.Results)
	if r.Method != sum.Method {
		sum.Method = Method(t.options.Reduction)
	}
	sum.Complete, sum.SingleRun = sum.Complete && r.Complete, worseOutcome(sum.SingleRun, r.SingleRun)
	sum.Stopped, sum.HangsStopped, sum.Fault = cmp.Or(sum.Stopped, r.Stopped), cmp.Or(sum.HangsStopped, r.HangsStopped), cmp.Or(sum.Fault, r.Fault)
	sum.Explored, sum.PeakBytes = sum.Explored.Plus(r.Explored), max(sum.PeakBytes, r.PeakBytes)
	sum.CollisionChance += r.CollisionChance
}

// hasStalled reports whether a choice is to blame for the limit that it met.
func (t *tally) hasStalled(r *Report) bool {
	if r.Stopped != StoppedByTimeout && r.Stopped != StoppedByInterrupt {
		return r.Stopped != ""
	}
	const longShare = 8 // of all the time so far
	return t.choices == 1 || r.Elapsed >= time.Since(t.started)/longShare
}

// outranks reports whether a later choice with these verdicts is sure not to be the one that is shown.
func (t *tally) outranks(r *Report) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.firstNo[syntax.Safe] != nil {
		return true
	}
	for property, verdict := range r.verdicts() {
		if *verdict == No && t.firstNo[property] == nil {
			return false
		}
	}
	return true
}

// isSettled reports whether no other choice can change a claim, or the choice that is shown.
func (t *tally) isSettled() bool {
	isOpen := func(c syntax.Claim) bool { return c.Property != syntax.Typed && t.firstNo[c.Property] == nil }
	return t.firstNo[syntax.Safe] != nil && !slices.ContainsFunc(t.program.Claims, isOpen)
}

// shown is the property whose first counterexample the report shows, or "". An unsafe choice
// comes first, then one that refutes a claim, one that bears out a `claim not`, and last one
// that has schedules to show unasked.
func (t *tally) shown() syntax.Property {
	var claimed, denied []syntax.Property
	for _, claim := range t.program.Claims {
		if claim.Negated {
			denied = append(denied, claim.Property)
		} else {
			claimed = append(claimed, claim.Property)
		}
	}
	for _, rank := range [][]syntax.Property{{syntax.Safe}, claimed, denied, {syntax.DeadlockFree}, {syntax.Live}, {syntax.Deterministic}} {
		rank = slices.DeleteFunc(rank, func(p syntax.Property) bool { return t.firstNo[p] == nil })
		if len(rank) > 0 {
			return slices.MinFunc(rank, func(p, q syntax.Property) int { return cmp.Compare(t.properties[p].at, t.properties[q].at) })
		}
	}
	return ""
}

// report has the schedules of the choice that is shown, and all else for the choices together.
func (t *tally) report(b drive.Budget, stop Stop) *Report {
	sum := t.sum
	r, coverage := Report{SingleRun: sum.SingleRun}, &Coverage{Choices: t.choices, Done: t.done, Lacking: map[syntax.Property]syntax.Choice{}}
	if shown := t.shown(); shown != "" {
		r, coverage.Input, coverage.IsFirst = *t.firstNo[shown], t.properties[shown].lacking, t.properties[shown].isFirst
	}
	if t.stalled != nil {
		coverage.Stalled, r.Cause = t.stalledChoice, t.stalled.likelyCause(b, t.program.For(t.stalledChoice))
		if coverage.Input == nil {
			r.Conflict = t.stalled.Conflict
		}
	}
	for property, verdict := range r.verdicts() {
		all := t.properties[property]
		*verdict = all.over(t.choices)
		if all.lacking != nil {
			coverage.Lacking[property] = all.lacking
		}
	}
	r.Inputs, r.Complete = coverage, sum.Complete && t.taken == t.choices
	r.Stopped, r.HangsStopped, r.Fault = cmp.Or(sum.Stopped, stop), sum.HangsStopped, sum.Fault
	r.Method, r.Explored, r.PeakBytes, r.CollisionChance = sum.Method, sum.Explored, sum.PeakBytes, sum.CollisionChance
	r.Results, r.Value = nil, ""
	if r.Complete && !t.differ {
		r.Results, r.Value, coverage.SameResults = sum.Results, sum.Value, true
	}
	return &r
}
