package render

import "slices"

// halves writes a table with a rule down its middle, or if that is too wide, its left
// half and then its right.
func (t *Text) halves(rows [][]cell) {
	if !t.Wrap || t.fits(rows) {
		t.table(rows)
		return
	}
	var left, right [][]cell
	for _, row := range rows {
		if middle := len(row) / 2; middle == 0 {
			left, right = append(left, row), append(right, row)
		} else {
			left, right = append(left, row[:middle]), append(right, row[middle+1:])
		}
	}
	isBlank := func(row []cell) bool { return !slices.ContainsFunc(row, func(c cell) bool { return c.text != "" }) }
	t.table(slices.DeleteFunc(left, isBlank))
	t.Line()
	t.table(slices.DeleteFunc(right, isBlank))
}

// grid writes a table of figures under a heading. If it is too wide, it is cut between
// columns into several tables, each of which repeats the first column.
func (t *Text) grid(rows [][]cell) {
	count := len(columnWidths(rows, cell.whole))
	for start := 1; start < count; {
		end := count
		for t.Wrap && end > start+1 && !t.fits(someColumns(rows, start, end)) {
			end--
		}
		if start > 1 {
			t.Line()
		}
		t.table(someColumns(rows, start, end))
		start = end
	}
}

// someColumns is the first column, and those from start up to end. It leaves out a row that has none of these.
func someColumns(rows [][]cell, start, end int) (part [][]cell) {
	for _, row := range rows {
		if start < len(row) {
			part = append(part, slices.Concat(row[:1], row[start:min(end, len(row))]))
		}
	}
	return part
}
