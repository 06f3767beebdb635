// Package probe tries random schedules beside a long search.
//
// It only ever adds witnesses, so it cannot make a search complete, or wrong.
package probe
