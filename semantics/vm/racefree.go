package vm

import "math"

// class is a kind of access. Accesses of one class commute, but for exclusive ones,
// and stores of different values.
type class uint8

const (
	loads class = iota // and CASes that fail
	stores
	additions
	maxima
	minima
	exclusive // any other CAS that succeeds
	// These two are accesses to an array as a whole: by the hash set's add, and by anything else.
	insertions
	touches
)

// raceDetector finds out whether a depth-first run has two parallel accesses to one
// cell that do not commute. Like Feng and Leiserson's SP-bags, it keeps a fixed
// number of accesses for each cell.
//
// An earlier step is parallel to the present one exactly when it lies in the first
// side of a par whose second side is running. A cell's accesses come in phases of
// one class, and each must come after all those of the phase before. One access can
// stand for a phase: the one that will stay parallel to the most of what follows.
type raceDetector struct {
	// firstSides holds the steps of the first side of each such par, in order.
	firstSides []stepRange
}

// mostWatchedSteps keeps step numbers within 32 bits from one pause to the next.
const mostWatchedSteps = 1 << 31

type stepRange struct{ after, last uint32 }

// mark is an access. Steps count from 1, so the zero mark is parallel to nothing.
type mark struct {
	step uint32
	site uint32
}

type cellMarks struct {
	current, previous mark // of the last two phases
	class             class
	raced             bool
	commuted          uint16 // counts parallel accesses that are not loads
}

func (d *raceDetector) isParallel(earlier mark) bool {
	sides := d.firstSides
	if len(sides) == 0 || earlier.step <= sides[0].after || earlier.step > sides[len(sides)-1].last {
		return false
	}
	for len(sides) > 1 {
		if half := len(sides) / 2; sides[half].after < earlier.step {
			sides = sides[half:]
		} else {
			sides = sides[:half]
		}
	}
	return earlier.step <= sides[0].last
}

// access adds an access to the marks of its cell, and returns one that it races with.
// keepsValue says of a store that it leaves the cell as it is.
func (d *raceDetector) access(marks *cellMarks, now mark, c class, keepsValue bool) (rival mark, races bool) {
	if c != marks.class || c == exclusive || c == stores && !keepsValue {
		marks.previous, marks.current, marks.class = marks.current, now, c
		return marks.previous, d.isParallel(marks.previous)
	}
	if !d.isParallel(marks.current) {
		// An access that is still parallel stays so for at least as long as this one.
		marks.current = now
	} else if c != loads && c != touches && marks.commuted < math.MaxUint16 {
		marks.commuted++
	}
	return marks.previous, d.isParallel(marks.previous)
}
