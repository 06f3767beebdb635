package render

import (
	"slices"
	"strings"
)

const (
	gutter = "  "
	// narrowest is the least room that a column is squeezed into.
	narrowest = 24
)

// cell is an entry of a table.
type cell struct {
	text       string
	colour     colour
	alignRight bool
	// excerpt marks a quotation, which is cut short where other text would be wrapped.
	excerpt bool
}

func cells(c colour, texts ...string) []cell {
	row := make([]cell, len(texts))
	for i, text := range texts {
		row[i] = cell{text: text, colour: c}
	}
	return row
}

// columnWidths gives each column the most that one of its cells needs. A row of one
// cell runs across the table, and sets no column's width.
func columnWidths(rows [][]cell, needs func(cell) int) (widths []int) {
	for _, row := range rows {
		for i := 0; i < len(row) && len(row) > 1; i++ {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], needs(row[i]))
		}
	}
	return widths
}

func tableWidth(widths []int) (total int) {
	for _, width := range widths {
		total += len(gutter) + width
	}
	return total
}

func (c cell) whole() int { return columns(c.text) }

func (c cell) unwrapped() int {
	if c.excerpt {
		return min(c.whole(), narrowest)
	}
	return c.whole()
}

func (c cell) squeezed() int {
	least := min(c.whole(), narrowest)
	if !c.excerpt {
		for _, match := range spacedWords(c.text) {
			least = max(least, columns(match[2]))
		}
	}
	return least
}

// fits reports whether each row of a table would take one line.
func (t *Text) fits(rows [][]cell) bool {
	return tableWidth(columnWidths(rows, cell.unwrapped)) <= t.Width
}

// table squeezes its widest columns until it fits, and failing that gives up on columns.
func (t *Text) table(rows [][]cell) {
	widths, least := columnWidths(rows, cell.whole), columnWidths(rows, cell.unwrapped)
	if t.Wrap && !t.fits(rows) {
		least = columnWidths(rows, cell.squeezed)
	}
	if t.Wrap && tableWidth(least) > t.Width {
		for _, row := range rows {
			t.flowRow(row)
		}
		return
	}
	for t.Wrap && tableWidth(widths) > t.Width {
		widest := -1
		for i, width := range widths {
			if width > least[i] && (widest < 0 || width > widths[widest]) {
				widest = i
			}
		}
		widths[widest] = min(widths[widest]-1, t.Width)
	}
	for _, row := range rows {
		if len(row) == 1 {
			t.flowRow(row)
		} else {
			t.alignRow(row, widths)
		}
	}
}

func (t *Text) alignRow(row []cell, widths []int) {
	texts, height := make([][]string, len(row)), 1
	for i, c := range row {
		if c.excerpt {
			c.text = shorten(c.text, widths[i])
		}
		texts[i] = wrap(c.text, widths[i], "")
		height = max(height, len(texts[i]))
	}
	for level := range height {
		var line strings.Builder
		for i, c := range row {
			text := ""
			if level < len(texts[i]) {
				text = texts[i][level]
			}
			padding := strings.Repeat(" ", max(0, widths[i]-columns(text)))
			if c.alignRight {
				line.WriteString(gutter + padding + t.paint(c.colour, text))
			} else {
				line.WriteString(gutter + t.paint(c.colour, text) + padding)
			}
		}
		t.Verbatim(strings.TrimRight(line.String(), " "))
	}
}

// flowRow writes cells one after another, and starts a line for one that does not fit.
func (t *Text) flowRow(row []cell) {
	const deeper = "    "
	line, margin := "", gutter
	if len(row) > 1 && row[0].text == "" {
		margin += gutter
	}
	for _, c := range slices.DeleteFunc(slices.Clone(row), func(c cell) bool { return c.text == "" }) {
		if text := strings.TrimLeft(c.text, " "); line == "" {
			margin, c.text = margin+c.text[:len(c.text)-len(text)], text
		}
		if line != "" && columns(margin+line+gutter+c.text) > t.Width {
			t.indented(margin, line)
			line, margin = "", gutter+deeper
		}
		if c.excerpt {
			c.text = shorten(c.text, t.Width-len(margin))
		}
		if line != "" {
			line += gutter
		}
		line += t.paint(c.colour, c.text)
	}
	t.indented(margin, line)
}

// indented gives up some of the margin, if that keeps a position on one line.
func (t *Text) indented(margin, text string) {
	if t.Wrap && position().MatchString(colourCode().ReplaceAllString(text, "")) {
		t.Verbatim(margin[:max(0, min(len(margin), t.Width-columns(text)))] + text)
	} else {
		t.Line(margin, text)
	}
}
