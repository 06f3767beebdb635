package vm

// choiceLoop is the function in the prelude's choose that makes the races.
const choiceLoop = "choose_between"

// InChoice reports whether the task at a node stands inside the prelude's choose.
// Only accounts ask: to a search it is a race like any other.
func (g *Graph) InChoice(id NodeID) bool {
	function := g.code.Points[g.objectOf(id).header().label()].Function
	return function.Prelude && function.Name == choiceLoop
}

// Chosen is the value of a choose, if this step on one of its cells is its last: the
// loser of the race finds a range of one value.
func (g *Graph) Chosen(step Access) (value Value, isLast bool) {
	if step.Writes {
		return Unit, false
	}
	bounds := g.object(step.Before).fields()
	return bounds[0], g.equal(bounds[0], bounds[1])
}
