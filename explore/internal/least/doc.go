// Package least makes a bad schedule as small as it can be.
//
// Local changes shorten it, and a search in rounds of preemptions then shows that none is
// smaller. It reports no limit only where that has been shown.
// docs/methods/least.md has the argument.
package least
