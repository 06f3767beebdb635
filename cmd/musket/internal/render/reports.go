package render

import (
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strconv"
	"strings"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
)

// Batch is a finished batch. Records can be gone through any number of times.
type Batch struct {
	Summary *corpus.Summary
	Records iter.Seq[corpus.Record]
	// Unchecked counts the programs that an interrupt left out.
	Unchecked int
}

var number = regexp.MustCompile(`^-?\d+$`)

// writeCSV puts a quote before each field that a spreadsheet would run as a formula.
func writeCSV(out io.Writer, rows iter.Seq[[]string]) error {
	w := csv.NewWriter(out)
	for row := range rows {
		for i, field := range row {
			start := strings.TrimLeft(field, " ")
			if start != "" && strings.ContainsRune("=+-@\t\r\n", rune(start[0])) && !number.MatchString(field) {
				row[i] = "'" + field
			}
		}
		if err := w.Write(row); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

func orBlank[T string | int | explore.Stop](value *T) string {
	if value == nil {
		return ""
	}
	return fmt.Sprint(*value)
}

// CSV writes one row for each record.
func (b Batch) CSV(out io.Writer) error {
	heading := []string{
		"file", "params", "status", "case", "error", "safe", "terminates", "sisafe", "deterministic", "results", "value", "stopped",
		"single_run", "misleading", "refuted_claims", "states", "steps", "executions",
		"bad_steps", "bad_preemptions", "minimal", "stuck_line", "stuck_reason", "bad_schedule",
	}
	return writeCSV(out, func(yield func([]string) bool) {
		if !yield(heading) {
			return
		}
		for r := range b.Records {
			row := []string{r.File, strings.Join(r.Settings(), " "), strings.ToLower(statusWords[r.Status()]), string(r.Case()), r.Error}
			if r.Answer != nil {
				row = append(row, string(r.Safe), string(r.Terminates), string(r.SISafe), string(r.Deterministic),
					orBlank(r.Results), clip(orBlank(r.Value), 1000), orBlank(r.Stopped), string(r.SingleRun.Outcome),
					strconv.FormatBool(r.SingleRun.Misleading), claimsThat(r, explore.No),
					fmt.Sprint(r.Explored.States), fmt.Sprint(r.Explored.Steps), fmt.Sprint(r.Explored.Executions))
			}
			if r.Answer != nil && r.Bad != nil {
				row = append(row, strconv.Itoa(r.Bad.Steps), strconv.Itoa(r.Bad.Preemptions), strconv.FormatBool(r.Bad.Minimal),
					strconv.Itoa(r.Bad.Stuck.Line), r.Bad.Stuck.Reason, explore.FormatSchedule(r.Bad.Tasks))
			}
			if !yield(append(row, make([]string, len(heading)-len(row))...)) {
				return
			}
		}
	})
}

type junitCase struct {
	XMLName xml.Name      `xml:"testcase"`
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitProblem struct {
	Type    string `xml:"type,attr"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func newJUnitCase(r corpus.Record) junitCase {
	c := junitCase{Name: r.Title(), Class: "musket"}
	switch r.Status() {
	case corpus.Refuted:
		c.Failure = &junitProblem{"refuted", "claim refuted: " + claimsThat(r, explore.No), headline(r) + "\n" + detail(r)}
		if r.Bad != nil {
			c.Failure.Text += "\n" + ReplayCommand(r.Header, r.Bad.Tasks)
		}
	case corpus.Undecided:
		// An error and not a skip, since a dashboard shows skips as passing.
		c.Error = &junitProblem{"unknown", "claim not decided: " + claimsThat(r, explore.Unknown), detail(r)}
	case corpus.BadInput:
		c.Error = &junitProblem{Type: "input", Message: r.Error}
	}
	return c
}

// JUnit writes one test case for each record.
func (b Batch) JUnit(out io.Writer) error {
	cases := func(yield func(junitCase) bool) {
		for r := range b.Records {
			if !yield(newJUnitCase(r)) {
				return
			}
		}
		if b.Unchecked > 0 {
			yield(junitCase{Name: "the rest", Class: "musket", Error: &junitProblem{Type: "interrupted", Message: Count(b.Unchecked, "program") + " not checked"}})
		}
	}
	var tests, failures, errors int
	for c := range cases {
		if tests++; c.Failure != nil {
			failures++
		} else if c.Error != nil {
			errors++
		}
	}
	counts := fmt.Sprintf(`name="musket" tests="%d" failures="%d" errors="%d"`, tests, failures, errors)
	if _, err := fmt.Fprintf(out, "%s<testsuites %s>\n<testsuite %[2]s>\n", xml.Header, counts); err != nil {
		return err
	}
	encoder := xml.NewEncoder(out)
	encoder.Indent("  ", "  ")
	for c := range cases {
		if err := encoder.Encode(c); err != nil {
			return err
		}
	}
	_, err := io.WriteString(out, "\n</testsuite>\n</testsuites>\n")
	return err
}
