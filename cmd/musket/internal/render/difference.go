package render

import (
	"github.com/musketlang/musket/corpus"
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

var resultNames = [2]string{"A", "B"}

// Difference writes two results of a story that has several, and the race that sets them apart.
func (t *Text) Difference(s Story) {
	if s.DifferentResults == nil {
		return
	}
	t.Line()
	t.Line(t.paint(bold, "Different results"))
	for i, value := range differingValues(s.Difference, 400) {
		t.Line("  schedule ", resultNames[i], " gives ", value)
	}
	t.Line()
	if s.ResultsRace == nil {
		t.firstRace(s.Record)
	}
	if s.ResultAccounts[1] != nil {
		p := s.resultsParting()
		t.sideBySide(p, p.ahead, p.behind)
		t.Line()
	}
	for i, run := range s.DifferentResults {
		t.Line("Replay schedule ", resultNames[i], ":")
		t.Replay(s.Header, run.Tasks)
	}
}

func (s Story) resultsParting() parting {
	var branches [2]branch
	for i, value := range differingValues(s.Difference, 24) {
		name := resultNames[i]
		branches[i] = branch{Account: s.ResultAccounts[i], name: name, leads: "first in " + name + ":", end: cell{text: "gives " + value, colour: green}}
	}
	return newParting(s.File, branches[0], branches[1], &explore.Race{BadStep: s.ResultsRace.FirstStep, GoodStep: s.ResultsRace.SecondStep})
}

// differingValues cuts long values down to the part where they begin to differ.
func differingValues(d corpus.Difference, room int) (values [2]string) {
	a, b := []rune(d.DifferentResults[0].Value), []rune(d.DifferentResults[1].Value)
	common := 0
	for common < min(len(a), len(b)) && a[common] == b[common] {
		common++
	}
	for i, value := range [...][]rune{a, b} {
		if max(len(a), len(b)) > room && common > room/2 {
			value = append([]rune("…"), value[common-room/4:]...)
		}
		values[i] = syntax.Printable(clip(string(value), room))
	}
	return values
}

// pageResults is the two schedules for the page, if they were told.
func (s Story) pageResults() (schedules []pageSchedule) {
	if s.ResultAccounts[1] == nil {
		return nil
	}
	p := s.resultsParting()
	for i, b := range []branch{p.ahead, p.behind} {
		page := s.pageSchedule("good", b.Account, s.DifferentResults[i].Tasks, b.marked...)
		page.Title = "Schedule " + b.name + ", which " + b.end.text
		page.Caption += ". " + p.intro()
		schedules = append(schedules, page)
	}
	return schedules
}
