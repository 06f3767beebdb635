// Package straight decides a program from one run, with the left side of each par
// before the right.
//
// If no two parallel steps of that run conflict, every schedule is a reordering of
// its independent steps. docs/methods/one-run.md has the argument.
package straight
