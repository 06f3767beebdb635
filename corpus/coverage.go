package corpus

import (
	"fmt"

	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Coverage is an explore.Coverage, as JSON. It is empty for a file with no inputs.
type Coverage struct {
	Choices     int         `json:"inputs,omitempty"`
	ChoicesDone *int        `json:"inputs_done,omitempty"`
	Fixed       InputValues `json:"fixed_inputs,omitempty"`
	// Input is the choice that the line's schedules belong to.
	Input        InputValues                     `json:"input,omitempty"`
	InputIsFirst *bool                           `json:"input_is_first,omitempty"`
	Lacking      map[syntax.Property]InputValues `json:"failing_inputs,omitempty"`
	Stalled      InputValues                     `json:"stalled_input,omitempty"`
	ByTyping     bool                            `json:"sisafe_by_typing,omitempty"`
}

// Covering returns h for an answer about some choices. c is nil for a file with no inputs.
func (h Header) Covering(c *explore.Coverage) Header {
	if c == nil {
		return h
	}
	h.Choices, h.ChoicesDone, h.Input, h.ByTyping = c.Choices, new(c.Done), ValuesOf(c.Input), c.ByTyping
	if c.Input != nil {
		h.InputIsFirst = new(c.IsFirst)
	}
	h.Stalled = ValuesOf(c.Stalled)
	h.Lacking = map[syntax.Property]InputValues{}
	for property, choice := range c.Lacking {
		h.Lacking[property] = ValuesOf(choice)
	}
	return h
}

// noteUntyped names the choice that MiniDet rejects, unless a search has one to show.
func (c *Coverage) noteUntyped(choice syntax.Choice) {
	if c.Choices == 0 || choice == nil {
		return
	}
	c.Lacking[syntax.Typed] = ValuesOf(choice)
	if c.Input == nil {
		c.Input, c.InputIsFirst = ValuesOf(choice), new(true)
	}
}

// HasSeveralChoices reports whether the verdicts are about more than one program.
func (c Coverage) HasSeveralChoices() bool { return c.Choices > 1 }

// Replayed is the values that a replay of the line's schedules needs.
func (c Coverage) Replayed() InputValues {
	if c.Input != nil {
		return c.Input
	}
	return c.Fixed
}

// Shown is the program of a file that the line's schedules belong to.
func (c Coverage) Shown(file *syntax.Program) (*syntax.Program, error) {
	choice, err := syntax.ParseChoice("input", c.Input.Settings())
	return file.For(choice), err
}

func (c Coverage) isWhole() bool {
	return c.Choices == 0 && c.Input == nil || c.Choices > 0 && c.ChoicesDone != nil && (c.Input != nil) == (c.InputIsFirst != nil)
}

// FixInputs gives inputs their values in each program that has them. It is an error if none has.
func (in *Inputs) FixInputs(choice syntax.Choice) error {
	for _, setting := range choice {
		switch {
		case in.inputNames[setting.Name] || in.sample == nil:
		case len(in.files) == 1:
			_, err := in.sample.WithInputs(choice)
			return err
		default:
			return fmt.Errorf("none of the programs has an input %s", setting.Name)
		}
	}
	in.fixed = choice
	return nil
}

// hasManyChoices reports whether a job can keep all the workers of a batch busy.
func hasManyChoices(job Job) bool {
	const many = 256
	choices, err := job.Program.Choices()
	return err == nil && choices.Len() >= many
}
