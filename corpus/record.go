// Package corpus works on many programs: it checks batches against their claims,
// keeps and merges journals, and generates programs to test the checker itself.
package corpus

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/explore/guard"
	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
)

// Format is the version of the JSON lines, which docs/formats.md describes.
const Format = 1

// Header starts every JSON line.
type Header struct {
	Format int                 `json:"format"`
	File   string              `json:"file"`
	Params map[string]*big.Int `json:"params"`
	Error  string              `json:"error,omitempty"`
	Coverage
}

// Record is what is reported and journalled of one program and choice of params.
// It holds no time, so that equal batches give equal bytes.
type Record struct {
	Header
	*Answer // nil if there is an Error
}

// Answer is an explore.Report, as JSON.
type Answer struct {
	Safe            explore.Verdict  `json:"safe"`
	Terminates      explore.Verdict  `json:"terminates"`
	SISafe          explore.Verdict  `json:"sisafe"`
	Deterministic   explore.Verdict  `json:"deterministic"`
	Typed           explore.Verdict  `json:"typed,omitempty"`        // only if it is claimed
	TypedReason     string           `json:"typed_reason,omitempty"` // why Typed is no
	Results         *int             `json:"results"`
	Value           *string          `json:"value"`
	Stopped         *explore.Stop    `json:"stopped"`
	SingleRun       SingleRun        `json:"single_run"`
	Bad             *BadSchedule     `json:"bad_schedule,omitempty"`
	Good            *Schedule        `json:"good_schedule,omitempty"`
	Race            *explore.Race    `json:"race,omitempty"`
	Explored        explore.Explored `json:"explored"`
	Method          explore.Method   `json:"method,omitempty"` // old journals lack it
	Conflict        *Conflict        `json:"conflict,omitempty"`
	CollisionChance *float64         `json:"collision_chance"`
	Claims          []ClaimVerdict   `json:"claims"`
	Hangs
	Difference
	Cause *Cause `json:"likely_cause,omitempty"`
}

// SingleRun is the one run that the verdicts are set beside.
type SingleRun struct {
	Outcome    explore.Outcome `json:"outcome"`
	Misleading bool            `json:"misleading"`
}

// Schedule is an explore.Schedule, as JSON.
type Schedule struct {
	Tasks       []string `json:"tasks"`
	Steps       int      `json:"steps"`
	Preemptions int      `json:"preemptions"`
}

// BadSchedule is a schedule that leaves a task stuck.
type BadSchedule struct {
	Schedule
	Minimal bool   `json:"minimal"`
	Stuck   *Stuck `json:"stuck"`
	// LastSteps tells up to maxToldSteps steps at its end.
	LastSteps []ToldStep `json:"last_steps,omitempty"`
}

const maxToldSteps = 100

// ToldStep is a step in words, for reports that are made without the program.
type ToldStep struct {
	Line   int    `json:"line"`
	Source string `json:"source"`
	Effect string `json:"effect"`
	Round  string `json:"round,omitempty"`
	// Chooser is set on the steps of a choose, and Folded on all of them but the last.
	Chooser string `json:"chooser,omitempty"`
	Folded  bool   `json:"folded,omitempty"`
}

func newToldStep(step explore.Step) ToldStep {
	told := ToldStep{Line: step.Span.Line(), Source: step.Span.Brief(), Effect: step.Effect(), Round: step.Round, Folded: step.Folded}
	if step.Kind == explore.ChoiceStep {
		told.Chooser = step.Task
	}
	return told
}

// Stuck is an explore.Stuck, as JSON.
type Stuck struct {
	Task string `json:"task"`
	// File is set if the place is in an import, and is relative to the program.
	File   string   `json:"file,omitempty"`
	Line   int      `json:"line"`
	Column int      `json:"column"`
	Reason string   `json:"reason"`
	Source string   `json:"source"`
	Values []string `json:"values"`
	// Round and Compared are missing in old journals.
	Round    string              `json:"round,omitempty"`
	Compared []explore.Condition `json:"compared,omitempty"`
}

// ClaimVerdict says whether a claim holds.
type ClaimVerdict struct {
	Claim string          `json:"claim"`
	Holds explore.Verdict `json:"holds"`
}

// NewHeader is the header for a program.
func NewHeader(program *syntax.Program) Header {
	return Header{Format: Format, File: program.Name(), Params: program.Params, Coverage: Coverage{Fixed: ValuesOf(program.Fixed())}}
}

// ErrorHeader is the header for a file that could not be read.
func ErrorHeader(file string, err error) Header {
	return Header{Format: Format, File: file, Params: map[string]*big.Int{}, Error: err.Error()}
}

// NewStuck converts a stuck task of a program. It is nil for nil.
func NewStuck(program *syntax.Program, stuck *explore.Stuck) *Stuck {
	if stuck == nil {
		return nil
	}
	span := stuck.Span
	converted := &Stuck{Task: stuck.Task, Line: span.Line(), Column: span.Column(), Reason: stuck.Reason, Source: span.Brief(), Values: stuck.Values}
	converted.File, converted.Round, converted.Compared = importedFile(program, span), stuck.Round, stuck.Compared
	return converted
}

// NewSchedule converts a schedule. It is nil for nil.
func NewSchedule(schedule *explore.Schedule) *Schedule {
	if schedule == nil {
		return nil
	}
	return &Schedule{append([]string{}, schedule.Tasks...), len(schedule.Tasks), schedule.Preemptions}
}

// NewBadSchedule converts a bad schedule of a program. It is nil for nil.
func NewBadSchedule(ctx context.Context, program *syntax.Program, bad *explore.Schedule) *BadSchedule {
	if bad == nil {
		return nil
	}
	converted := &BadSchedule{Schedule: *NewSchedule(bad), Minimal: bad.Minimal, Stuck: NewStuck(program, bad.Stuck)}
	const longestTold = 100_000
	if len(bad.Tasks) > longestTold {
		return converted
	}
	if account, err := Explain(ctx, program, bad.Tasks); err == nil {
		for _, step := range account.Steps[max(0, len(account.Steps)-maxToldSteps):] {
			converted.LastSteps = append(converted.LastSteps, newToldStep(step))
		}
	}
	return converted
}

// Explain is explore.Explain for a schedule that musket found. It has a moment's
// grace after ctx ends, so that an interrupted search still shows what it found.
func Explain(ctx context.Context, program *syntax.Program, tasks []string) (*explore.Account, error) {
	return guard.Await(ctx, func(ctx context.Context) (*explore.Account, error) { return explore.Explain(ctx, program, tasks) })
}

// IsFault reports whether err is a fault in musket itself, and not in its input.
func IsFault(err error) bool {
	_, inSearch := errors.AsType[*explore.Fault](err)
	return inSearch || errors.Is(err, guard.ErrFault)
}

func stopFor(err error) explore.Stop {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return explore.StoppedByTimeout
	case errors.Is(err, context.Canceled):
		return explore.StoppedByInterrupt
	}
	return explore.StoppedByFault
}

// undecidedRecord is the record of a job that err kept from any verdict.
func undecidedRecord(job Job, err error) Record {
	const unknown = explore.Unknown
	record := Record{Header{Format: Format, File: job.File, Params: map[string]*big.Int{}}, &Answer{
		Safe: unknown, Terminates: unknown, SISafe: unknown, Deterministic: unknown,
		Stopped: new(stopFor(err)), SingleRun: SingleRun{Outcome: explore.HitLimit},
	}}
	record.fillUnknown()
	if job.Program != nil {
		record.Header = NewHeader(job.Program)
		for _, claim := range job.Program.Claims {
			record.Claims = append(record.Claims, ClaimVerdict{claim.String(), unknown})
		}
	}
	if record.Claims == nil {
		record.Claims = []ClaimVerdict{{syntax.Claim{Property: syntax.Safe}.String(), unknown}}
	}
	return record
}

// typedVerdict is unknown if the type checker fails or outlasts ctx.
func typedVerdict(ctx context.Context, program *syntax.Program) (typed explore.Verdict, whyNot minidet.Rejection) {
	rejection, err := guard.Await(ctx, func(ctx context.Context) (*minidet.Rejection, error) {
		_, rejection, err := minidet.CheckContext(ctx, program)
		return rejection, err
	})
	switch {
	case err != nil:
		return explore.Unknown, whyNot
	case rejection == nil:
		return explore.Yes, whyNot
	}
	return explore.No, *rejection
}

// NewRecord converts a report, and judges the program's claims by it.
func NewRecord(ctx context.Context, program *syntax.Program, report *explore.Report) Record {
	file := program
	if report.Inputs != nil {
		program = file.For(report.Inputs.Input)
	}
	answer := &Answer{
		Safe: report.Safe, Terminates: report.Terminates, SISafe: report.SISafe, Deterministic: report.Deterministic,
		Hangs:     newHangs(ctx, program, report),
		SingleRun: SingleRun{report.SingleRun, report.Misleading()}, Explored: report.Explored,
		Bad: NewBadSchedule(ctx, program, report.Bad), Good: NewSchedule(report.Good), Race: report.Race,
	}
	if report.Complete {
		answer.Results, answer.CollisionChance = new(len(report.Results)), new(report.CollisionChance)
	}
	if report.Inputs != nil && !report.Inputs.SameResults {
		answer.Results = nil
	}
	if len(report.Results) == 1 {
		answer.Value = new(report.Value)
	}
	if report.Stopped != "" {
		answer.Stopped = new(report.Stopped)
	}
	answer.Method, answer.Difference, answer.Cause = report.Method, newDifference(report.Difference), NewCause(program, report.Cause)
	if report.Stopped != "" || report.Bad != nil && report.Good != nil && report.Race == nil || report.Difference != nil && report.Difference.Race == nil {
		answer.Conflict = newConflict(program, report.Conflict)
	}
	record := Record{NewHeader(file).Covering(report.Inputs), answer}
	record.judgeClaims(ctx, file)
	if answer.Stopped == nil && report.HangsStopped != "" && slices.ContainsFunc(answer.Claims, isUndecidedClaim) {
		answer.Stopped = new(report.HangsStopped)
	}
	return record
}
