// Package place tells where a path leads, however it is spelt or linked.
package place

import (
	"os"
	"path/filepath"
	"strings"
)

const separator = string(filepath.Separator)

// Resolve is the absolute path, free of links, of the file that opening or
// creating path would reach.
func Resolve(path string) string {
	const maxLinks = 40
	if !filepath.IsAbs(path) {
		if working, err := os.Getwd(); err == nil {
			path = working + separator + path // Join would drop "link/.."
		}
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder)
		if err != nil {
			break
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = target
		if !filepath.IsAbs(target) {
			path = folder + separator + target
		}
	}
	return path
}

// Join is filepath.Join, except that it keeps a ".." that follows a link.
func Join(folder, name string) string {
	if strings.Contains(folder, "..") && Resolve(folder) != Resolve(filepath.Clean(folder)) {
		return strings.TrimSuffix(folder, separator) + separator + name
	}
	return filepath.Join(folder, name)
}
