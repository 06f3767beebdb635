package render

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

// Measured is the sizes of one program with one choice of params.
type Measured struct {
	corpus.Header
	*explore.Stats
}

type namedCount struct {
	name string
	*explore.Count
}

func (m Measured) counts() []namedCount {
	all := []namedCount{{"schedules", m.Schedules}, {"traces", m.Traces}, {"states", m.States}}
	return slices.DeleteFunc(all, func(c namedCount) bool { return c.Count == nil })
}

// exact is a count as the JSON and the CSV have it, or "".
func exact(c *explore.Count) string {
	switch {
	case c.Infinite:
		return "infinite"
	case c.Exact != nil:
		return c.Exact.String()
	}
	return ""
}

// log10 also works beyond the range of a float64.
func log10(x *big.Float) float64 {
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return math.Log10(m) + float64(exponent)*math.Log10(2)
}

func scientific(x *big.Float) string {
	log := log10(x)
	mantissa, exponent := math.Pow(10, log-math.Floor(log)), math.Floor(log)
	if mantissa >= 9.95 {
		mantissa, exponent = 1, exponent+1
	}
	return fmt.Sprintf("%.1fe%.0f", mantissa, exponent)
}

// countWords is a count for a person. One that is longer than digits is rounded.
func countWords(c *explore.Count, digits int) string {
	switch {
	case c.Infinite:
		return "infinite"
	case c.Exact != nil && len(exact(c)) > digits:
		return scientific(new(big.Float).SetInt(c.Exact))
	case c.Exact != nil:
		return humanize.BigComma(new(big.Int).Set(c.Exact))
	case c.Estimate != nil:
		return "~" + scientific(c.Estimate)
	case c.AtLeast > 0:
		return ">" + humanize.Comma(c.AtLeast)
	}
	return "unknown"
}

type effortJSON struct {
	explore.Explored
	Seconds   float64       `json:"seconds"`
	PeakBytes int64         `json:"peak_bytes"`
	Stopped   *explore.Stop `json:"stopped"`
}

type estimateJSON struct {
	Estimate string `json:"estimate"`
	Samples  int    `json:"samples"`
}

// JSON writes one line. What was not measured is left out, and a count that a
// limit stopped is null.
func (m Measured) JSON(out io.Writer) error {
	line := struct {
		corpus.Header
		Schedules  json.RawMessage                  `json:"schedules,omitempty"`
		Traces     json.RawMessage                  `json:"traces,omitempty"`
		States     json.RawMessage                  `json:"states,omitempty"`
		Reductions map[explore.Reduction]effortJSON `json:"reductions,omitempty"`
		Estimates  map[string]estimateJSON          `json:"estimates,omitempty"`
		Limits     map[string]explore.Stop          `json:"limits,omitempty"`
	}{Header: m.Header, Reductions: map[explore.Reduction]effortJSON{}, Estimates: map[string]estimateJSON{}, Limits: map[string]explore.Stop{}}
	fields := map[string]*json.RawMessage{"schedules": &line.Schedules, "traces": &line.Traces, "states": &line.States}
	for _, c := range m.counts() {
		text := exact(c.Count)
		if text == "" {
			text, line.Limits[c.name] = "null", c.Stopped
		} else if c.name != "states" {
			text = `"` + text + `"`
		}
		if *fields[c.name] = json.RawMessage(text); c.Estimate != nil {
			line.Estimates[c.name] = estimateJSON{scientific(c.Estimate), c.Samples}
		}
	}
	for _, e := range m.Reductions {
		effort := effortJSON{Explored: e.Explored, Seconds: e.Elapsed.Seconds(), PeakBytes: e.PeakBytes}
		if e.Stopped != "" {
			effort.Stopped = &e.Stopped
		}
		line.Reductions[e.Reduction] = effort
	}
	return JSON(out, line)
}

// rightAligned aligns all but the first cell as numbers.
func rightAligned(row []cell) []cell {
	for i := 1; i < len(row); i++ {
		row[i].alignRight = true
	}
	return row
}

// Sizes writes what was measured of one file: in full, or for a sweep as a table
// of growth.
func (t *Text) Sizes(sweep []Measured, afterAnother bool) {
	if afterAnother {
		t.Line()
	}
	if len(sweep) == 1 {
		t.stats(sweep[0])
	} else {
		t.growth(sweep)
	}
	if note := sumsNote(sweep); note != "" {
		t.Line(t.paint(dim, "  "+note))
	}
}

func (t *Text) stats(m Measured) {
	t.Line(t.paint(bold, m.Title()))
	var rows [][]cell
	for _, c := range m.counts() {
		note := ""
		switch {
		case c.Estimate != nil:
			note = fmt.Sprintf("an estimate (Knuth's, %s), since %s", Count(c.Samples, "sample"), stopAdvice(c.Stopped))
		case c.Stopped != "":
			note = stopAdvice(c.Stopped)
		case c.Infinite:
			note = "some steps lead from a state back to itself"
		case len(exact(c.Count)) > 60:
			note = "rounded; --json has every digit"
		}
		rows = append(rows, []cell{{text: c.name}, {text: countWords(c.Count, 60), alignRight: true}, {text: note, colour: dim}})
	}
	if t.table(rows); len(m.Reductions) == 0 {
		return
	}
	t.Line()
	rows = [][]cell{rightAligned(cells(bold, "reduction", "executions", "visits", "steps", "time", "peak memory"))}
	for _, e := range m.Reductions {
		row := rightAligned(cells(plain, string(e.Reduction), humanize.Comma(e.Executions), humanize.Comma(e.States),
			humanize.Comma(e.Steps), duration(e.Elapsed), humanize.IBytes(uint64(e.PeakBytes))))
		if e.Stopped != "" {
			row = append(row, cell{text: "stopped: " + string(e.Stopped), colour: yellow})
		}
		rows = append(rows, row)
	}
	t.grid(rows)
}

func (t *Text) growth(sweep []Measured) {
	t.Line(t.paint(bold, corpus.Header{File: sweep[0].File}.Title()))
	heading := []string{"params"}
	for _, c := range sweep[0].counts() {
		heading = append(heading, c.name)
	}
	for _, e := range sweep[0].Reductions {
		heading = append(heading, string(e.Reduction))
	}
	rows := [][]cell{rightAligned(cells(bold, heading...))}
	for _, m := range sweep {
		row := []string{strings.Join(m.Settings(), " ")}
		for _, c := range m.counts() {
			row = append(row, countWords(c.Count, 15))
		}
		for _, e := range m.Reductions {
			row = append(row, map[bool]string{true: ">"}[e.Stopped != ""]+humanize.Comma(e.Steps))
		}
		rows = append(rows, rightAligned(cells(plain, row...)))
	}
	t.grid(rows)
	if len(sweep[0].Reductions) > 0 {
		t.Line(t.paint(dim, "  Under a reduction: the steps that it took."))
	}
	if slices.ContainsFunc(slices.Concat(rows...), func(c cell) bool { return strings.ContainsAny(c.text, "~>") }) {
		t.Line(t.paint(dim, "  ~ marks an estimate, and > a count that a limit stopped."))
	}
}

// StatsCSV writes a row for each program and choice of params.
func StatsCSV(out io.Writer, all []Measured) error {
	var params []string
	for _, m := range all {
		for name := range m.Params {
			params = append(params, name)
		}
	}
	slices.Sort(params)
	params = slices.Compact(params)
	hasInputs := slices.ContainsFunc(all, func(m Measured) bool { return m.Choices > 0 })
	var rows [][]string
	for _, m := range all {
		heading, row := []string{"file"}, []string{m.File}
		add := func(name, value string) { heading, row = append(heading, name), append(row, value) }
		for _, name := range params {
			add(name, strings.TrimSuffix(m.Params[name].String(), "<nil>"))
		}
		for _, c := range m.counts() {
			add(c.name, exact(c.Count))
			if estimate := ""; c.name != "states" {
				if c.Estimate != nil {
					estimate = scientific(c.Estimate)
				}
				add(c.name+"_estimate", estimate)
			}
		}
		for _, e := range m.Reductions {
			name := string(e.Reduction) + "_"
			add(name+"executions", fmt.Sprint(e.Executions))
			add(name+"states", fmt.Sprint(e.States))
			add(name+"steps", fmt.Sprint(e.Steps))
			add(name+"seconds", fmt.Sprintf("%.6f", e.Elapsed.Seconds()))
			add(name+"peak_bytes", fmt.Sprint(e.PeakBytes))
			add(name+"stopped", string(e.Stopped))
		}
		for i, column := range inputsColumns(m.Coverage) {
			if hasInputs && inputsHeading[i] != "input" {
				add(inputsHeading[i], column)
			}
		}
		if rows == nil {
			rows = append(rows, heading)
		}
		rows = append(rows, row)
	}
	return writeCSV(out, slices.Values(rows))
}
