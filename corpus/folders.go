package corpus

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/musketlang/musket/semantics/place"
)

// folder is a folder that was named, and what has been found under it.
type folder struct {
	files []string
	links []string // to folders, and not yet followed
	// shares is set if a link leads to a folder that is searched under another name.
	shares bool
}

// searchFolders lists the programs under each folder among paths. Links come
// last, so that a folder is searched once, and under its own name if it has one.
func searchFolders(ctx context.Context, paths []string) (map[string]*folder, error) {
	folders, seen := map[string]*folder{}, map[string]bool{}
	for _, path := range paths {
		if path != "-" && isFolder(path) {
			folders[path] = &folder{}
			folders[path].search(ctx, path, seen, false)
		}
	}
	for _, path := range paths {
		f := folders[path]
		if f == nil {
			continue
		}
		for len(f.links) > 0 {
			link := f.links[0]
			f.links = f.links[1:]
			f.search(ctx, link, seen, true)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(f.files) == 0 && (!f.shares || len(folders) == 1) {
			return nil, fmt.Errorf("%s: the folder holds no .mkt file", path)
		}
		slices.SortFunc(f.files, comparePaths)
	}
	return folders, nil
}

func (f *folder) search(ctx context.Context, path string, seen map[string]bool, linked bool) {
	resolved := place.Resolve(path)
	if linked && seen[resolved] {
		f.shares = true
		return
	}
	seen[resolved] = true
	entries, err := os.ReadDir(path)
	if err != nil {
		f.files = append(f.files, path) // reading it reports the error
	}
	for _, entry := range entries {
		switch name := place.Join(path, entry.Name()); {
		case ctx.Err() != nil:
			return
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			f.search(ctx, name, seen, linked)
		case entry.Type()&fs.ModeSymlink != 0 && isFolder(name):
			f.links = append(f.links, name)
		case strings.EqualFold(filepath.Ext(name), ".mkt"):
			f.files = append(f.files, name)
		}
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// comparePaths is the order of a walk that takes each folder in order of name.
func comparePaths(a, b string) int {
	const separator = string(filepath.Separator)
	return strings.Compare(strings.ReplaceAll(a, separator, "\x00"), strings.ReplaceAll(b, separator, "\x00"))
}
