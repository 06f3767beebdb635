// Package unreduced takes every step of every ready task: the reductions hash and none.
//
// It leaves a state out only if it has entered that very state, so it is the baseline
// for the other methods, and what the counts walk on.
package unreduced
