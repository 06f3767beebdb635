package corpus

import "github.com/musketlang/musket/explore"

// Difference is an explore.Difference, as JSON. A record of an earlier release has none.
type Difference struct {
	DifferentResults []explore.GoodRun `json:"different_results,omitempty"`
	ResultsRace      *ResultsRace      `json:"results_race,omitempty"`
}

// ResultsRace is the step of each schedule that goes first in the race at which they part.
type ResultsRace struct {
	FirstStep  int `json:"first_step"`
	SecondStep int `json:"second_step"`
}

func newDifference(d *explore.Difference) (converted Difference) {
	if d == nil {
		return converted
	}
	converted.DifferentResults = d.Runs[:]
	if d.Race != nil {
		converted.ResultsRace = &ResultsRace{d.Race.BadStep, d.Race.GoodStep}
	}
	return converted
}

// isWhole reports whether what was read has all that reports rely on.
func (d *Difference) isWhole() bool {
	runs, race := d.DifferentResults, d.ResultsRace
	if race == nil {
		return len(runs) == 0 || len(runs) == 2
	}
	return len(runs) == 2 && 0 <= race.FirstStep && race.FirstStep < len(runs[0].Tasks) &&
		race.FirstStep <= race.SecondStep && race.SecondStep < len(runs[1].Tasks)
}
