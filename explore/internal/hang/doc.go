// Package hang decides whether a program can go on forever, and how.
//
// [Infer] reads off what the safety search has already shown, which for most
// programs is everything. [Search] builds a graph of the states that have not ended,
// with one real step on each edge, and looks for a fair loop in it. A fair loop that
// changes no cell is a deadlock. [SearchRaces] and [SearchTwins] do the same on the smaller
// graphs of a sparse and a pooled machine. [Shorten] then looks for a hang that is
// easier to read. docs/methods/hangs.md has the arguments.
package hang
