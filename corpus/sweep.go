package corpus

import (
	"fmt"
	"iter"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/musketlang/musket/semantics/syntax"
)

// MaxSweep is the most choices of params that one program is tried with.
const MaxSweep = 1_000_000

// Sweep is the values to try for some params. The first param changes slowest.
type Sweep []Axis

// Axis is the values of one param.
type Axis struct {
	Name   string
	Values []*big.Int
}

var sweepItem = regexp.MustCompile(`^\s*(-?\d[\d_]*)\s*(?:\.\.\s*(-?\d[\d_]*)\s*)?$`)

// ParseSweep reads settings such as n=5, n=2..8 and n=1,4,9. A param that is set
// twice takes the values of both settings.
func ParseSweep(settings []string) (Sweep, error) {
	var sweep Sweep
	for _, setting := range settings {
		name, items, _ := strings.Cut(setting, "=")
		name = strings.TrimSpace(name)
		at := slices.IndexFunc(sweep, func(axis Axis) bool { return axis.Name == name })
		if at < 0 {
			at, sweep = len(sweep), append(sweep, Axis{Name: name})
		}
		for item := range strings.SplitSeq(items, ",") {
			ends := sweepItem.FindStringSubmatch(item)
			if ends == nil || !syntax.IsName(name) {
				return nil, fmt.Errorf("--param %q: write n=5, n=2..8 or n=1,4,9", setting)
			}
			value, last := decimal(ends[1]), decimal(ends[1])
			if ends[2] != "" {
				last = decimal(ends[2])
			}
			if value.Cmp(last) > 0 {
				return nil, fmt.Errorf("--param %q: the range %s is empty", setting, item)
			}
			for ; value.Cmp(last) <= 0; value = new(big.Int).Add(value, big.NewInt(1)) {
				if sweep[at].Values = append(sweep[at].Values, value); sweep.Size() > MaxSweep {
					return nil, fmt.Errorf("--param %q: a sweep is limited to %d choices", setting, MaxSweep)
				}
			}
		}
	}
	return sweep, nil
}

func decimal(digits string) *big.Int {
	value, _ := new(big.Int).SetString(strings.ReplaceAll(digits, "_", ""), 10)
	return value
}

// Size is the number of choices.
func (s Sweep) Size() int {
	size := 1
	for _, axis := range s {
		size *= len(axis.Values)
	}
	return size
}

// Declared is the part of the sweep whose params a program has.
func (s Sweep) Declared(program *syntax.Program) Sweep {
	return slices.DeleteFunc(slices.Clone(s), func(axis Axis) bool { return program.Params[axis.Name] == nil })
}

// Choices lists every choice of values.
func (s Sweep) Choices() iter.Seq[map[string]*big.Int] {
	return func(yield func(map[string]*big.Int) bool) {
		for number := range s.Size() {
			choice := map[string]*big.Int{}
			for _, axis := range slices.Backward(s) {
				choice[axis.Name] = axis.Values[number%len(axis.Values)]
				number /= len(axis.Values)
			}
			if !yield(choice) {
				return
			}
		}
	}
}

// Settings spells the params of a header as n=5, in order of name.
func (h Header) Settings() []string {
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(h.Params)) {
		settings = append(settings, name+"="+h.Params[name].String())
	}
	return settings
}

// Title is the file with its params, and the inputs that are fixed.
func (h Header) Title() string {
	return syntax.Printable(strings.Join(slices.Concat([]string{h.File}, h.Settings(), h.Fixed.Settings()), " "))
}
