package answer

// MaxGraphStates is the size of the largest graph that StateGraph gives.
const MaxGraphStates = 2000

// State is a node of the state graph.
type State struct {
	// Account tells a shortest schedule that leads here.
	*Account
	Edges []Edge
	// Explored reports that the reduction came here.
	Explored bool
}

// Edge is a step from one state to another.
type Edge struct {
	Step     Step
	To       int
	Explored bool
}
