// Package tell replays a schedule, and puts its steps in the user's terms.
//
// It decides nothing. A replay that runs out of budget says so, and is never taken
// for a schedule that cannot be followed.
package tell
