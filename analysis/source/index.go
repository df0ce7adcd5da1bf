package source

import (
	"path"
	"path/filepath"
	"strings"
)

// Index finds files by the end of their path. It is immutable.
type Index struct{ byBase map[string][]indexed }

type indexed struct{ path, folded string }

func fold(path string) string { return strings.ToLower(strings.ReplaceAll(path, `\`, "/")) }

// NewIndex indexes absolute paths, such as those from Walk.
func NewIndex(paths []string) *Index {
	index := &Index{byBase: make(map[string][]indexed, len(paths))}
	for _, file := range paths {
		folded := fold(file)
		base := path.Base(folded)
		index.byBase[base] = append(index.byBase[base], indexed{file, folded})
	}
	return index
}

// BySuffix finds the file whose path ends in an include's name, ignoring letter case and any leading "../".
// Of several, it picks the one that shares the most folders with the includer at from, then the shallowest.
// It never picks the includer itself. The method fits Search.Fallback.
func (x *Index) BySuffix(name, from string) (string, bool) {
	suffix := path.Clean("/" + fold(name))
	best, bestShared, bestDepth := "", -1, 0
	for _, candidate := range x.byBase[path.Base(suffix)] {
		if !strings.HasSuffix(candidate.folded, suffix) || pathKey(candidate.path) == pathKey(from) {
			continue
		}
		shared, depth := sharedFolders(pathKey(candidate.path), pathKey(from)), strings.Count(candidate.folded, "/")
		if shared > bestShared || shared == bestShared && (depth < bestDepth || depth == bestDepth && candidate.path < best) {
			best, bestShared, bestDepth = candidate.path, shared, depth
		}
	}
	return best, best != ""
}

func sharedFolders(a, b string) int {
	shared := 0
	for i := 0; i < len(a) && i < len(b) && a[i] == b[i]; i++ {
		if a[i] == filepath.Separator {
			shared++
		}
	}
	return shared
}
