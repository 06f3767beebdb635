// Package census sizes a state space: schedules, traces, states, and the graph itself.
//
// A count is exact or absent. An estimate is kept apart from it.
package census
