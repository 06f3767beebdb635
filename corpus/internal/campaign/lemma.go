package campaign

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/musketlang/musket/corpus/internal/generate"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/minidet"
	"github.com/musketlang/musket/semantics/syntax"
)

// TestLemma tries the paper's Lemma 7.1 on programs from generate.Typed and
// generate.NearMiss in turn: exhaustive search must find that each one that MiniDet
// accepts has SISafety and at most one result. It must have silive too, which the paper
// does not prove. One that does not is a *Failure.
func (c Campaign) TestLemma(ctx context.Context) (Tally, error) {
	sourceOf := func(seed uint64, index int) string {
		if index%2 == 0 {
			return generate.Typed(seed, index)
		}
		return generate.NearMiss(seed, index)
	}
	return c.run(ctx, sourceOf, func(ctx context.Context, program *syntax.Program) (map[string]bool, error) {
		typing, _ := minidet.Check(program)
		// The baseline search keeps the experiment independent of the reductions.
		report, err := explore.Check(ctx, program, explore.Options{
			Limits: explore.Limits{MaxMemory: 8 << 20}, Reduction: explore.Hash, Exhaustive: true, Minimize: explore.AsFound,
		})
		if err != nil {
			return nil, err
		}
		if !report.Complete && report.SISafe != explore.No && report.Deterministic != explore.No {
			return map[string]bool{"too large to search": true}, nil // a mutant may fork without end
		}
		holds := report.SISafe == explore.Yes && report.Deterministic == explore.Yes
		if typing == nil {
			return map[string]bool{"rejected": true, "rejected, and the schedule matters": !holds, "rejected, and refuting silive": report.SILive == explore.No}, nil
		}
		if !holds {
			return nil, fmt.Errorf("MiniDet accepts it, but sisafe is %s and deterministic is %s", report.SISafe, report.Deterministic)
		}
		if report.SILive == explore.No {
			return nil, errors.New("MiniDet accepts it, but one run ends while another hangs")
		}
		return map[string]bool{
			"accepted, with silive": report.SILive == explore.Yes, "accepted, and hanging": report.Live == explore.No,
			"accepted": true, "accepted, with state shared across a par": typing.SharesState, "accepted, and always failing": report.Safe == explore.No,
			"accepted mutants": strings.Contains(program.Sources[0].Line(1), "--near-misses"),
		}, nil
	})
}
