package por

// SleepSets is a stack with the sleep set of each state on the search's path. A
// set is the steps from some position to the top. A step sleeps at a state when
// every schedule that starts with it there is already covered.
type SleepSets struct{ steps []Step }

// Top is the position at which the next set starts.
func (s *SleepSets) Top() int { return len(s.steps) }

// From is the newest set, which starts at start.
func (s *SleepSets) From(start int) []Step { return s.steps[start:] }

// Add puts a step in the newest set.
func (s *SleepSets) Add(step Step) { s.steps = append(s.steps, step) }

// Inherit pushes the set for the state after a step: those of the newest set
// that the step does not wake.
func (s *SleepSets) Inherit(start int, taken Access) {
	for _, sleeper := range s.steps[start:] {
		if !sleeper.Conflicts(taken) {
			s.steps = append(s.steps, sleeper)
		}
	}
}

// Drop removes the sets from start on.
func (s *SleepSets) Drop(start int) { s.steps = s.steps[:start] }
