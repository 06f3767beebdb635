// Package stateful is the default search: partial-order reduction over a table of
// states.
//
// At each state it makes only the moves of a backtrack set, judged by what each task
// has been seen to do from there on. Its invariant is that every schedule from a
// state in the table is covered. docs/methods/stateful.md has the proof.
package stateful
