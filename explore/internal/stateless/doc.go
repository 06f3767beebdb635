// Package stateless is the reduction dpor: one execution for each trace, and no table.
//
// The races of each execution say how others start, and each start belongs to exactly
// one execution. So workers need share only starts. Where a state repeats it stops,
// and concludes nothing. docs/methods/stateless.md has the argument.
package stateless
