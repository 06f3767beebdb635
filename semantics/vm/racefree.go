package vm

import (
	"math"
	"sort"

	"github.com/musketlang/musket/semantics/bytecode"
)

// raceDetector finds out whether a straight run has two parallel steps on one
// cell, one of them a write. Like Feng and Leiserson's SP-bags, it needs only one
// writer and one reader for each cell.
//
// Strands, the stretches between forks and joins, are numbered as they run. An
// earlier strand is parallel to the present one exactly when it lies in the left
// side of a par whose right side is running.
type raceDetector struct {
	strand uint32
	open   []openPar
	marks  []cellMarks
	raced  bool
}

// openPar holds the first strand of each side. right is 0 until that side begins.
type openPar struct{ left, right uint32 }

type cellMarks struct{ writer, reader uint32 }

func (d *raceDetector) cross(boundary bytecode.Opcode) {
	// A run with too many strands to number is given up like one with a race.
	d.raced = d.raced || d.strand == math.MaxUint32
	switch d.strand++; boundary {
	case bytecode.BeginLeft:
		d.open = append(d.open, openPar{left: d.strand})
	case bytecode.BeginRight:
		d.open[len(d.open)-1].right = d.strand
	default:
		d.open = d.open[:len(d.open)-1]
	}
}

func (d *raceDetector) isParallel(earlier uint32) bool {
	within := sort.Search(len(d.open), func(i int) bool { return d.open[i].left > earlier }) - 1
	return within >= 0 && earlier < d.open[within].right
}

func (d *raceDetector) access(cell int64, writes bool) {
	marks := &d.marks[cell]
	readInParallel := d.isParallel(marks.reader)
	d.raced = d.raced || d.isParallel(marks.writer) || writes && readInParallel
	if writes {
		marks.writer = d.strand
	} else if !readInParallel {
		// A reader that is still parallel stays so for at least as long as this one.
		marks.reader = d.strand
	}
}
