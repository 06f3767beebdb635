package explore

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/musketlang/musket/semantics/syntax"
)

var (
	turnText = regexp.MustCompile(`[^\s\p{Z},]+`)
	turnForm = regexp.MustCompile(`^(main|[LR]+)(?:\*([0-9]+))?$`)
)

// ParseSchedule reads a schedule such as "main L*2 R". Spaces or commas separate
// the turns. Its errors are of type *syntax.Error.
func ParseSchedule(source *syntax.Source) ([]Turn, error) {
	var turns []Turn
	for _, at := range turnText.FindAllStringIndex(source.Text, -1) {
		span := syntax.Span{Source: source, Start: at[0], End: at[1]}
		parts := turnForm.FindStringSubmatch(span.Text())
		if parts == nil {
			err := span.Errorf("%q is not a turn", span.Brief())
			err.Hint = "name a task, as in main, L, R or LR; L*3 is three steps of L"
			return nil, err
		}
		turn := Turn{Task: parts[1], Steps: 1, Span: span}
		if parts[2] != "" {
			var err error
			if turn.Steps, err = strconv.ParseInt(parts[2], 10, 64); err != nil || turn.Steps == 0 {
				return nil, span.Errorf("a task cannot take %s steps in a turn", parts[2])
			}
		}
		turns = append(turns, turn)
	}
	return turns, nil
}

// Turns groups the steps of a schedule.
func Turns(tasks []string) []Turn {
	var turns []Turn
	for _, task := range tasks {
		if last := len(turns) - 1; last >= 0 && turns[last].Task == task {
			turns[last].Steps++
		} else {
			turns = append(turns, Turn{Task: task, Steps: 1})
		}
	}
	return turns
}

// FormatSchedule writes steps as ParseSchedule reads them.
func FormatSchedule(tasks []string) string {
	var words []string
	for _, turn := range Turns(tasks) {
		if turn.Steps > 1 {
			turn.Task += "*" + strconv.FormatInt(turn.Steps, 10)
		}
		words = append(words, turn.Task)
	}
	return strings.Join(words, " ")
}
