package answer

// Verdict says whether a property holds.
type Verdict string

// The verdicts.
const (
	Yes     Verdict = "yes"
	No      Verdict = "no"
	Unknown Verdict = "unknown"
)

// Not is the verdict on the opposite property.
func (v Verdict) Not() Verdict {
	switch v {
	case Yes:
		return No
	case No:
		return Yes
	default:
		return Unknown
	}
}

// Or is the verdict on "v or w".
func (v Verdict) Or(w Verdict) Verdict {
	switch {
	case v == Yes || w == Yes:
		return Yes
	case v == No && w == No:
		return No
	default:
		return Unknown
	}
}
