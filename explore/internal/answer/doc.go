// Package answer holds the plain data that the methods give and package explore
// exports under the same names: verdicts, limits, schedules and accounts.
//
// It has no behaviour beyond spelling, and imports no method.
package answer
