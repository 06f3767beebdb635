// Package single follows one schedule, picked by a policy, and never goes back.
//
// It can show a bad schedule or a result. It says that a run diverges only when a
// state has repeated, or no task can move.
package single
