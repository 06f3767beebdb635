package syntax

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agext/levenshtein"
)

func unbound(place Span, name string) *Error { return place.Errorf("unbound name %s", name) }

func (r *resolver) unboundHint(e *Expr) string {
	const longest = 64
	if slices.Contains(r.defining, e.Name) {
		if e.Span.Column() == 1 && !strings.Contains(e.Span.Source.Text, "main") {
			return "after the defs, the program is `def main = ...`"
		}
		return "a function that calls itself needs `rec`"
	}
	if len(e.Name) > longest {
		return ""
	}
	if strings.HasPrefix(strings.TrimLeft(e.Span.linePrefix(), " \t"), "-- ") {
		return commentHint
	}
	if r.locals["mutable"]+r.locals["mut"] > 0 {
		return declareHint
	}
	laterDef := regexp.MustCompile(`(?m)^\s*def\s+(rec\s+)?` + regexp.QuoteMeta(e.Name) + `[\s=(]`)
	if laterDef.MatchString(e.Span.Source.Text[e.Span.End:]) {
		return "a def sees only the defs above it; move `def " + e.Name + "` up"
	}
	if hint := foreignWordHint(e.Span); hint != "" {
		return hint
	}
	for _, name := range slices.Sorted(maps.Keys(r.locals)) {
		if first, _ := utf8.DecodeRuneInString(name); isItalic(first) && strings.Contains(name, e.Name) {
			return "is a space missing in `" + name + "`? Text from a PDF loses some"
		}
	}
	if name := r.closestName(unstyled(e.Name)); name != "" {
		return "did you mean `" + name + "`?"
	}
	return ""
}

// closestName finds a name that differs by a slip of the fingers.
func (r *resolver) closestName(name string) string {
	own := slices.Concat(slices.Sorted(maps.Keys(r.locals)), slices.Sorted(maps.Keys(r.globals)))
	builtIn := slices.Concat(slices.Sorted(maps.Keys(r.prelude)), slices.Sorted(maps.Keys(keywords)))
	name = strings.ToLower(name)
	closest, best := "", 2
	if len(name) > 5 {
		best = 3
	}
	for i, candidate := range slices.Concat(own, builtIn) {
		plain := strings.ToLower(unstyled(candidate))
		if Hidden(candidate) || candidate == "" || candidate == "_" || len(plain) > 2*len(name)+2 {
			continue
		}
		distance := levenshtein.Distance(name, plain, nil)
		switch {
		case distance > 0 && isSwapped(name, plain):
			distance = 1
		case distance > 0 && i >= len(own) && (min(len(name), len(plain)) <= 3 || name[0] != plain[0]):
			continue // many ordinary words are that close to a built-in
		}
		if distance < best && distance < len(name) {
			closest, best = candidate, distance
		}
	}
	return closest
}

// isSwapped reports whether two neighbouring letters have changed places.
func isSwapped(typed, meant string) bool {
	for i := 1; i < len(typed); i++ {
		if typed[:i-1]+typed[i:i+1]+typed[i-1:i]+typed[i+1:] == meant {
			return true
		}
	}
	return false
}
