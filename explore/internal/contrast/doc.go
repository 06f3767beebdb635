// Package contrast picks the good schedule to set beside a bad one, and the race at
// which they part.
//
// It is only for people. Whatever it gives is a good schedule, and if it fails the
// one that was found stays.
package contrast
