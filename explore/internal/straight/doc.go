// Package straight decides a program from runs that take one side of each par to its
// end before the other, with no search.
//
// If all parallel accesses to each cell commute in such a run, every schedule does what
// it does, and is finite. Otherwise more runs take its races the other way round. Those
// can only add witnesses. docs/methods/one-run.md has the argument.
package straight
