package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// ParseClaim reads what follows the word claim in a header, such as "not live".
func ParseClaim(text string) (Claim, error) {
	words := strings.Fields(text)
	negated := len(words) == 2 && words[0] == "not"
	if negated {
		words = words[1:]
	}
	if len(words) != 1 || !slices.Contains(Properties(), Property(words[0])) {
		return Claim{}, fmt.Errorf("%q is no claim: write %s, with or without not before it", text, propertyNames)
	}
	return Claim{Property(words[0]), negated}, nil
}

// WithClaims returns the program with more claims, beside its own or its implied safe.
func (p *Program) WithClaims(claims ...Claim) *Program {
	if len(claims) == 0 {
		return p
	}
	claiming := *p
	claiming.Claims = slices.Clone(p.Claims)
	if len(p.Claims) == 0 {
		claiming.Claims = []Claim{{Property: Safe}}
	}
	for _, claim := range claims {
		if !slices.Contains(claiming.Claims, claim) {
			claiming.Claims = append(claiming.Claims, claim)
		}
	}
	return &claiming
}

// Claimed reports whether the program claims one of the properties, or its opposite.
func (p *Program) Claimed(properties ...Property) bool {
	return slices.ContainsFunc(p.Claims, func(c Claim) bool { return slices.Contains(properties, c.Property) })
}
