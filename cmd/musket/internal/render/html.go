package render

import (
	"cmp"
	"embed"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"
	"unicode/utf16"

	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

//go:embed pages
var pageFiles embed.FS

var pages = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"headline": headline, "detail": detail, "replay": ReplayCommand, "singleRun": singleRunWords, "results": resultWords,
		"coverage": recordCoverage, "withInputs": withInputs,
		"summaryLines": summaryLines, "label": roundLabel, "notable": notable, "showsHangs": showsHangs, "cause": causeWords, "advice": causeAdvice, "claimsLine": claimsLine, "toldSteps": toldSteps,
		"caseLabel": caseLabel, "hangDetail": hangDetail, "hangCommand": HangCommand, "activity": activityWords, "place": placeWords,
		"status": func(r corpus.Record) string { return strings.ToLower(statusWords[r.Status()]) },
	}).ParseFS(pageFiles, "pages/*"))
})

// HTML is a page that sorts and filters the records, and opens each counterexample.
var HTML = Format{
	Head: func(out io.Writer, b Batch) error { return pages().ExecuteTemplate(out, "batch-head", b) },
	Row:  func(out io.Writer, r corpus.Record) error { return pages().ExecuteTemplate(out, "batch-row", r) },
	Foot: func(out io.Writer, b Batch) error { return pages().ExecuteTemplate(out, "batch-foot", b) },
}

type toldStep struct {
	corpus.ToldStep
	Number int
	Task   string
}

func toldSteps(bad *corpus.BadSchedule) []toldStep {
	steps, skipped := make([]toldStep, len(bad.LastSteps)), len(bad.Tasks)-len(bad.LastSteps)
	for i, step := range bad.LastSteps {
		steps[i] = toldStep{step, skipped + i + 1, roundLabel(cmp.Or(step.Chooser, bad.Tasks[skipped+i]), step.Round)}
	}
	return slices.DeleteFunc(steps, func(step toldStep) bool { return step.Folded })
}

// stepperData is what the script of the stepper page is given.
type stepperData struct {
	Sources   []pageSource   `json:"sources"`
	Schedules []pageSchedule `json:"schedules"`
}

type pageSource struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

type pageSchedule struct {
	Kind    string      `json:"kind"`
	Title   string      `json:"title,omitempty"`
	Caption string      `json:"caption"`
	Command string      `json:"command"`
	Ending  string      `json:"ending"`
	Stuck   *pageSpan   `json:"stuck"`
	Lanes   []string    `json:"lanes"`
	Arrays  []pageArray `json:"arrays"`
	Steps   []pageStep  `json:"steps"`
	Hang    *pageHang   `json:"hang"`
}

// pageHang is what a schedule has besides, if it is a hang.
type pageHang struct {
	Title     string     `json:"title"`
	LoopStart int        `json:"loopStart"`
	Tasks     []pageTask `json:"tasks"`
}

type pageTask struct {
	Task  string   `json:"task"`
	Does  string   `json:"does"`
	Place string   `json:"place"`
	Span  pageSpan `json:"span"`
}

type pageArray struct {
	Name   string `json:"name"`
	Length int    `json:"length"`
	Since  int    `json:"since"`
}

type pageStep struct {
	Task     string   `json:"task"`
	Effect   string   `json:"effect"`
	Span     pageSpan `json:"span"`
	Array    string   `json:"array"`
	Index    int      `json:"index"`
	After    string   `json:"after"`
	Preempts bool     `json:"preempts,omitempty"`
	Races    bool     `json:"races,omitempty"`
	Folded   bool     `json:"folded,omitempty"`
}

// pageSpan counts as JavaScript does, in UTF-16 units from the start of the line.
type pageSpan struct {
	Source int `json:"source"`
	Line   int `json:"line"`
	Start  int `json:"start"`
	Length int `json:"length"`
}

func (s Story) pageSpan(span syntax.Span) pageSpan {
	units := func(runes []rune) int { return len(utf16.Encode(runes)) }
	text, _, _ := strings.Cut(span.Text(), "\n")
	before := []rune(span.Source.Line(span.Line()))[:span.Column()-1]
	return pageSpan{slices.Index(s.Program.Sources, span.Source), span.Line(), units(before), units([]rune(text))}
}

func (s Story) pageSchedule(kind string, account *explore.Account, tasks []string, racing ...int) pageSchedule {
	page := pageSchedule{
		Kind: kind, Caption: sizeWords(len(tasks), account.Preemptions), Command: ReplayCommand(s.Header, tasks),
		Ending: "main gives " + clip(account.Value, 400), Arrays: []pageArray{}, Steps: []pageStep{},
	}
	if stuck := account.Stuck; stuck != nil {
		page.Caption += " (" + s.minimality() + ")"
		page.Ending, page.Stuck = strings.Join(append([]string{stuckWords(stuck)}, comparedWords(stuck.Compared)...), "; "), new(s.pageSpan(stuck.Span))
	}
	for _, array := range account.Arrays {
		page.Arrays = append(page.Arrays, pageArray(*array))
	}
	named, spans := map[string]bool{}, map[syntax.Span]pageSpan{}
	racing = linesOf(account.Steps, racing...)
	for i, step := range account.Steps {
		if _, known := spans[step.Span]; !known {
			spans[step.Span] = s.pageSpan(step.Span)
		}
		named[stepLabel(step)] = true
		page.Steps = append(page.Steps, pageStep{
			stepLabel(step), step.Effect(), spans[step.Span], step.Array.Name, step.Index, step.After, step.Preempts, slices.Contains(racing, i), step.Folded,
		})
	}
	page.Lanes = append([]string{}, lanes(named)...)
	return page
}

func (s Story) pageHang() pageSchedule {
	page := s.pageSchedule("hang", s.HangAccount.Account, s.Hang.Tasks)
	page.Caption, page.Command, page.Ending = hangSize(s.Hang), HangCommand(s.Header, s.Hang), hangMeans[s.Hang.Kind]
	page.Hang = &pageHang{Title: hangTitles[s.Hang.Kind], LoopStart: s.HangAccount.LoopStart, Tasks: []pageTask{}}
	for i, task := range s.Hang.Looping[:min(len(s.Hang.Looping), len(s.HangAccount.Tasks))] {
		page.Hang.Tasks = append(page.Hang.Tasks, pageTask{roundLabel(task.Task, task.Round), activityWords(task), placeWords(task.Place), s.pageSpan(s.HangAccount.Tasks[i].Span)})
	}
	return page
}

// HTML writes a page with the source, on which to step through the schedules.
func (s Story) HTML(out io.Writer) error {
	page := struct {
		Story
		Data                       stepperData
		Intro, BadFirst, GoodFirst string
	}{Story: s, Data: stepperData{Schedules: []pageSchedule{}}}
	for _, source := range s.Program.Sources {
		page.Data.Sources = append(page.Data.Sources, pageSource{source.Name, source.Text})
	}
	var badRace, goodRace []int
	if s.Race != nil {
		p := s.failureParting()
		page.Intro, page.BadFirst, page.GoodFirst = p.intro(), p.raceWords(p.ahead), p.raceWords(p.behind)
		badRace, goodRace = p.ahead.marked, p.behind.marked
	}
	if s.BadAccount != nil {
		page.Data.Schedules = append(page.Data.Schedules, s.pageSchedule("bad", s.BadAccount, s.Bad.Tasks, badRace...))
	}
	if s.GoodAccount != nil {
		page.Data.Schedules = append(page.Data.Schedules, s.pageSchedule("good", s.GoodAccount, s.Good.Tasks, goodRace...))
	}
	if s.HangAccount != nil {
		page.Data.Schedules = append(page.Data.Schedules, s.pageHang())
	}
	if s.EndingAccount != nil {
		page.Data.Schedules = append(page.Data.Schedules, s.pageSchedule("good", s.EndingAccount, s.Ending.Tasks))
	}
	page.Data.Schedules = append(page.Data.Schedules, s.pageResults()...)
	return pages().ExecuteTemplate(out, "stepper.html", page)
}
