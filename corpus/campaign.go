package corpus

import (
	"context"

	"github.com/musketlang/musket/corpus/internal/campaign"
	"github.com/musketlang/musket/corpus/internal/compare"
	"github.com/musketlang/musket/corpus/internal/generate"
	"github.com/musketlang/musket/semantics/reference"
	"github.com/musketlang/musket/semantics/syntax"
)

// Generate returns the source of a small random program. The same seed and index
// give the same program. It has 2 to 5 tasks; every third one has loops, and all
// have finitely many states.
func Generate(seed uint64, index int) string { return generate.Program(seed, index) }

// GenerateLooping is Generate for programs that all have a loop. Half of them are
// protocols whose tasks wait for each other, retry and back off.
func GenerateLooping(seed uint64, index int) string { return generate.Looping(seed, index) }

// GenerateTyped is Generate for programs that MiniDet accepts. Their tasks share
// counters, priority references, sets and arrays, in phases.
func GenerateTyped(seed uint64, index int) string { return generate.Typed(seed, index) }

// GenerateNearMiss is GenerateTyped with a few small changes, or with statements
// in the wrong phase. MiniDet has to reject it if that made the schedule matter.
func GenerateNearMiss(seed uint64, index int) string { return generate.NearMiss(seed, index) }

// ErrDisagreement is the cause of Compare's error when musket and the reference differ.
var ErrDisagreement = compare.ErrDisagreement

// Compare checks what musket says of a program against the reference semantics:
// the verdicts and results of every reduction, the counts, both least bad
// schedules, and that every schedule replays. A program beyond the reference
// gives reference.ErrTooLarge.
func Compare(ctx context.Context, program *syntax.Program) (*reference.Facts, error) {
	return compare.WithReference(ctx, program)
}

// Shrink cuts a program down for as long as it keeps some quality, such as
// showing a disagreement, and returns its source.
func Shrink(program *syntax.Program, keeps func(*syntax.Program) bool) string {
	return campaign.Shrink(program, keeps)
}

// Campaign is an experiment on Count generated programs.
type Campaign struct {
	Seed    uint64
	Count   int
	Workers int
	// OnProgress is told how many programs are done. It is not called concurrently.
	OnProgress func(done int)
}

// Tally counts the programs of a campaign by what was found of them.
type Tally = campaign.Tally

// Failure is a program on which an experiment failed: its Index, its Source cut
// down to a small one, and the Cause.
type Failure = campaign.Failure

// CompareAll runs Compare on programs from Generate. It stops at the first
// disagreement, which is a *Failure.
func (c Campaign) CompareAll(ctx context.Context) (Tally, error) {
	return campaign.Campaign(c).CompareAll(ctx)
}

// CompareLooping is CompareAll on programs from GenerateLooping.
func (c Campaign) CompareLooping(ctx context.Context) (Tally, error) {
	return campaign.Campaign(c).CompareLooping(ctx)
}

// TestLemma tries the paper's Lemma 7.1 on programs from GenerateTyped and
// GenerateNearMiss in turn: exhaustive search must find that each one that MiniDet
// accepts has SISafety, silive and at most one result. One that does not is a *Failure.
func (c Campaign) TestLemma(ctx context.Context) (Tally, error) {
	return campaign.Campaign(c).TestLemma(ctx)
}
