package render

import (
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Batch is a finished batch.
type Batch struct {
	Summary *corpus.Summary
	// Statuses counts the records of each status.
	Statuses map[corpus.Status]int
	// Unchecked counts the programs that an interrupt left out.
	Unchecked int
}

// Format is a kind of report on a batch. Rows are written as their records come,
// so that little is left to do when the batch ends or is interrupted.
type Format struct {
	Head, Foot func(io.Writer, Batch) error
	Row        func(io.Writer, corpus.Record) error
}

var number = lazyPattern(`^-?\d+$`)

// writeCSV puts a quote before each field that a spreadsheet would run as a formula.
func writeCSV(out io.Writer, rows iter.Seq[[]string]) error {
	w := csv.NewWriter(out)
	for row := range rows {
		for i, field := range row {
			start := strings.TrimLeft(field, " ")
			if start != "" && strings.ContainsRune("=+-@\t\r\n", rune(start[0])) && !number().MatchString(field) {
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

// CSV has one row for each record.
var CSV = Format{
	Head: func(out io.Writer, _ Batch) error { return writeCSV(out, slices.Values([][]string{csvHeading})) },
	Row:  func(out io.Writer, r corpus.Record) error { return writeCSV(out, slices.Values([][]string{csvRow(r)})) },
	Foot: func(io.Writer, Batch) error { return nil },
}

var csvHeading = append([]string{
	"file", "params", "status", "case", "error", "safe", "terminates", "sisafe", "deterministic", "results", "value", "stopped",
	"single_run", "misleading", "refuted_claims", "states", "steps", "executions",
	"bad_steps", "bad_preemptions", "minimal", "stuck_line", "stuck_reason", "bad_schedule",
	"deadlock_free", "live", "lock_free", "silive", "hang", "hang_schedule", "hang_loop",
}, inputsHeading...)

func csvRow(r corpus.Record) []string {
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
	if r.Answer != nil {
		row = append(blankUpTo(row, slices.Index(csvHeading, "deadlock_free")), string(r.DeadlockFree), string(r.Live), string(r.LockFree), string(r.SILive))
	}
	if r.Answer != nil && r.Hang != nil {
		row = append(row, string(r.Hang.Kind), explore.FormatSchedule(r.Hang.Tasks), explore.FormatSchedule(r.Hang.Loop))
	}
	return append(blankUpTo(row, len(csvHeading)-len(inputsHeading)), inputsColumns(r.Coverage)...)
}

func blankUpTo(row []string, columns int) []string {
	return append(row, make([]string, columns-len(row))...)
}

type junitCase struct {
	XMLName xml.Name      `xml:"testcase"`
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr,omitempty"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitProblem struct {
	Type    string `xml:"type,attr"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

func newJUnitCase(r corpus.Record) junitCase {
	c := junitCase{Name: r.Title(), Class: "musket", File: r.File}
	switch r.Status() {
	case corpus.Refuted:
		c.Failure = &junitProblem{"refuted", "claim refuted: " + claimsThat(r, explore.No), refutation(r)}
		if r.Bad != nil {
			c.Failure.Text += "\n" + ReplayCommand(r.Header, r.Bad.Tasks)
		}
		if r.Hang != nil && r.Bad != nil {
			c.Failure.Text += "\n" + hangDetail(r.Hang)
		}
		if r.Hang != nil {
			c.Failure.Text += "\n" + HangCommand(r.Header, r.Hang)
		}
	case corpus.Undecided:
		// An error and not a skip, since a dashboard shows skips as passing.
		c.Error = &junitProblem{"unknown", "claim not decided: " + claimsThat(r, explore.Unknown), detail(r)}
	case corpus.BadInput:
		c.Error = &junitProblem{Type: "input", Message: r.Error}
	}
	return c
}

// refutation says of each refuted claim what holds instead.
func refutation(r corpus.Record) string {
	var lines []string
	onlyTyping := true
	for _, claim := range r.Claims {
		if claim.Holds != explore.No {
			continue
		}
		var reason string
		switch {
		case hangReason(r, claim.Claim) != "":
			reason, onlyTyping = hangReason(r, claim.Claim), false
		case strings.HasSuffix(claim.Claim, "typed") && r.Typed == explore.No:
			reason = rejectionWords(r.Answer)
		case strings.HasSuffix(claim.Claim, "typed"):
			reason = "MiniDet accepts the program"
		case strings.HasSuffix(claim.Claim, "deterministic") && r.Deterministic == explore.No:
			reason, onlyTyping = "the program has more than one result", false
		case strings.HasSuffix(claim.Claim, "deterministic"):
			reason, onlyTyping = "the program has at most one result", false
		case strings.HasSuffix(claim.Claim, "terminates") && r.Terminates == explore.Yes:
			reason, onlyTyping = "some schedule terminates", false
		default:
			reason, onlyTyping = headline(r), false
		}
		if lacking := lackingWords(r, claimedProperty(claim)); lacking != "" {
			reason = "it does not hold" + lacking
		} else if r.HasSeveralChoices() {
			reason = "`" + string(claimedProperty(claim)) + "` holds for " + allInputs(r.Coverage)
		}
		if claimedProperty(claim) == syntax.Deterministic && slices.Equal(r.Lacking[syntax.Deterministic], r.Input) {
			for _, run := range r.DifferentResults {
				reason += "\n" + clip(run.Value, 400) + " from " + ReplayCommand(r.Header, run.Tasks)
			}
		}
		lines = append(lines, "claim "+claim.Claim+": "+reason)
	}
	if !onlyTyping || r.Bad != nil {
		lines = append(lines, detail(r))
	}
	return strings.Join(lines, "\n")
}

// JUnit has one test case for each record, and one for all that were not checked.
var JUnit = Format{
	Head: junitHead,
	Row:  func(out io.Writer, r corpus.Record) error { return newJUnitCase(r).write(out) },
	Foot: junitFoot,
}

func (c junitCase) write(out io.Writer) error {
	text, err := xml.MarshalIndent(c, "  ", "  ")
	if err == nil {
		_, err = out.Write(append(text, '\n'))
	}
	return err
}

func junitHead(out io.Writer, b Batch) error {
	rest := min(b.Unchecked, 1)
	counts := fmt.Sprintf(`name="musket" tests="%d" failures="%d" errors="%d"`,
		b.Summary.Programs+rest, b.Statuses[corpus.Refuted], b.Statuses[corpus.Undecided]+b.Statuses[corpus.BadInput]+rest)
	_, err := fmt.Fprintf(out, "%s<testsuites %s>\n<testsuite %[2]s>\n", xml.Header, counts)
	return err
}

func junitFoot(out io.Writer, b Batch) error {
	if b.Unchecked > 0 {
		problem := &junitProblem{Type: "interrupted", Message: Count(b.Unchecked, "program") + " not checked"}
		if err := (junitCase{Name: "the rest", Class: "musket", Error: problem}).write(out); err != nil {
			return err
		}
	}
	_, err := io.WriteString(out, "</testsuite>\n</testsuites>\n")
	return err
}
