package corpus

import (
	"context"
	"slices"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Status is an exit status of the musket command.
type Status int

// The statuses.
const (
	Holds     Status = 0
	Refuted   Status = 1
	BadInput  Status = 2
	Undecided Status = 3
)

// Worse is the status of two programs together.
func (s Status) Worse(other Status) Status {
	order := []Status{Holds, Undecided, Refuted, BadInput}
	return order[max(slices.Index(order, s), slices.Index(order, other))]
}

// StatusOf is the status of something that is claimed to hold.
func StatusOf(holds explore.Verdict) Status {
	switch holds {
	case explore.Yes:
		return Holds
	case explore.No:
		return Refuted
	default:
		return Undecided
	}
}

// Status says how the program's claims fared.
func (r Record) Status() Status {
	if r.Answer == nil {
		return BadInput
	}
	status := Holds
	for _, claim := range r.Claims {
		status = status.Worse(StatusOf(claim.Holds))
	}
	return status
}

func (r *Record) judgeClaims(ctx context.Context, program *syntax.Program) {
	a, claims := r.Answer, program.Claims
	if len(claims) == 0 {
		claims = []syntax.Claim{{Property: syntax.Safe}}
	}
	for _, claim := range claims {
		if claim.Property == syntax.Typed {
			typed, whyNot := typedVerdict(ctx, program)
			a.Typed, a.TypedReason = typed, whyNot.Reason
			r.noteUntyped(whyNot.Input)
		}
		holds := map[syntax.Property]explore.Verdict{
			syntax.Safe: a.Safe, syntax.Terminates: a.Terminates, syntax.SISafe: a.SISafe,
			syntax.Deterministic: a.Deterministic, syntax.Typed: a.Typed,
			syntax.DeadlockFree: a.DeadlockFree, syntax.Live: a.Live, syntax.LockFree: a.LockFree, syntax.SILive: a.SILive,
		}[claim.Property]
		if claim.Negated {
			holds = holds.Not()
		}
		a.Claims = append(a.Claims, ClaimVerdict{claim.String(), holds})
	}
}

func isUndecidedClaim(c ClaimVerdict) bool { return c.Holds == explore.Unknown }

// Case is where a program stands on the paper's question.
type Case string

// The cases.
const (
	IsSafe       Case = "safe"
	NeverEnds    Case = "never terminates"
	AlwaysFails  Case = "always fails"
	Refutes      Case = "refutes SISafety"
	IsUnsafe     Case = "unsafe" // and whether it terminates is not known
	IsUnknown    Case = "unknown"
	IsUnreadable Case = "error"
)

// Cases lists the cases.
func Cases() []Case {
	return []Case{IsSafe, NeverEnds, AlwaysFails, Refutes, IsUnsafe, IsUnknown, IsUnreadable}
}

// Case classifies the record.
func (r Record) Case() Case {
	switch {
	case r.Answer == nil:
		return IsUnreadable
	case r.Safe == explore.Unknown:
		return IsUnknown
	case r.Safe == explore.Yes && r.Terminates == explore.No:
		return NeverEnds
	case r.Safe == explore.Yes:
		return IsSafe
	case r.SISafe == explore.No:
		return Refutes
	case r.Terminates == explore.No:
		return AlwaysFails
	default:
		return IsUnsafe
	}
}

// Summary counts the records of a batch. The zero Summary has none.
type Summary struct {
	Programs   int
	Cases      map[Case]int
	Misleading int
	// Hangs counts the programs with each kind of hang, and HiddenHangs those of them
	// whose single run reached a value. HangsUnknown counts the safe ones that may have one.
	Hangs                     map[explore.HangKind]int
	HiddenHangs, HangsUnknown int
	Claims                    map[explore.Verdict]int
	// WithInputs counts the files that stand for several programs. Each is in one Case.
	WithInputs int
	// Refuted lists the first of the refuted claims.
	Refuted []RefutedClaim
	Status  Status
}

// RefutedClaim is a claim that does not hold.
type RefutedClaim struct {
	Header
	Claim string
}

const maxListedClaims = 50

// Add counts a record.
func (s *Summary) Add(r Record) {
	s.Programs++
	if s.Cases == nil {
		s.Cases, s.Claims, s.Hangs = map[Case]int{}, map[explore.Verdict]int{}, map[explore.HangKind]int{}
	}
	s.Cases[r.Case()]++
	s.Status = s.Status.Worse(r.Status())
	if r.Answer == nil {
		return
	}
	if r.SingleRun.Misleading {
		s.Misleading++
	}
	if r.Live == explore.No {
		s.Hangs[r.HangKind()]++
	}
	if r.HasSeveralChoices() {
		s.WithInputs++
	}
	if r.HidesHang() {
		s.HiddenHangs++
	}
	if r.Safe == explore.Yes && r.Live == explore.Unknown {
		s.HangsUnknown++
	}
	for _, claim := range r.Claims {
		s.Claims[claim.Holds]++
		if claim.Holds == explore.No && len(s.Refuted) < maxListedClaims {
			s.Refuted = append(s.Refuted, RefutedClaim{r.Header, claim.Claim})
		}
	}
}
