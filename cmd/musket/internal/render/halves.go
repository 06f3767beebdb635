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
