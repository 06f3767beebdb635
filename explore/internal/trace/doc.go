// Package trace records a schedule with its happens-before order.
//
// Every order that it builds from that takes the same steps, with the same values.
package trace
