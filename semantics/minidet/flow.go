package minidet

// flow tracks something about each variable that changes as the program runs, so
// that the two sides of an if can start from the same point.
type flow[T comparable] struct{ log []change[T] }

type change[T comparable] struct {
	at  *T
	old T
}

func (f *flow[T]) set(at *T, to T) {
	if *at != to {
		f.log, *at = append(f.log, change[T]{at, *at}), to
	}
}

// changes runs something, and lists what it changed with the values from before.
func (f *flow[T]) changes(run func()) []change[T] {
	start := len(f.log)
	run()
	var first []change[T]
	seen := map[*T]bool{}
	for _, c := range f.log[start:] {
		if !seen[c.at] {
			seen[c.at], first = true, append(first, c)
		}
	}
	f.log = append(f.log[:start], first...)
	return first
}

// either runs two alternatives from the present point, and joins what they leave.
func (f *flow[T]) either(first, second func(), join func(a, b T) T) {
	afterFirst := map[*T]T{}
	changed := f.changes(first)
	for _, c := range changed {
		afterFirst[c.at], *c.at = *c.at, c.old
	}
	for _, c := range f.changes(second) {
		if _, both := afterFirst[c.at]; !both {
			afterFirst[c.at], changed = c.old, append(changed, c)
		}
	}
	for _, c := range changed {
		f.set(c.at, join(afterFirst[c.at], *c.at))
	}
}
