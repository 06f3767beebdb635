package corpus

import (
	"github.com/musketlang/musket/explore"
	"github.com/musketlang/musket/semantics/syntax"
)

// Conflict is an explore.Conflict, as JSON.
type Conflict struct {
	Cell   string `json:"cell"`
	First  Place  `json:"first"`
	Second Place  `json:"second"`
}

func newConflict(program *syntax.Program, c *explore.Conflict) *Conflict {
	if c == nil {
		return nil
	}
	return &Conflict{c.Cell, newPlace(program, c.First), newPlace(program, c.Second)}
}
