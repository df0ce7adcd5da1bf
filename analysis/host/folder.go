package host

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/analysis/source"
)

// folder is a folder on disk, with the sorted names in it. One that cannot be read has none.
type folder struct {
	path  string
	names []string
}

// maxNames bounds a listing. A project's own folder is small, and a folder above it may be huge.
const maxNames = 4096

func readFolder(parts ...string) folder {
	f := folder{path: filepath.Join(parts...)}
	if !isDir(f.path) {
		return f
	}
	if handle, err := os.Open(f.path); err == nil {
		f.names, _ = handle.Readdirnames(maxNames)
		_ = handle.Close()
	}
	slices.Sort(f.names)
	return f
}

func (f folder) has(name string) bool {
	_, found := slices.BinarySearch(f.names, name)
	return found
}

// withSuffix is the first name with a suffix, or "".
func (f folder) withSuffix(suffix string) string {
	if i := slices.IndexFunc(f.names, func(name string) bool { return strings.HasSuffix(name, suffix) }); i >= 0 {
		return f.names[i]
	}
	return ""
}

func isDir(parts ...string) bool {
	info, err := os.Stat(filepath.Join(parts...))
	return err == nil && info.IsDir()
}

// textOf is empty for a file that cannot be read. What it would have located is then reported as missing.
func textOf(parts ...string) string {
	file, err := source.ReadFile(filepath.Join(parts...))
	if err != nil {
		return ""
	}
	return file.Text
}

// firstInstalled is the first of some absolute folders that exists, or "".
func firstInstalled(dirs ...string) string {
	for _, dir := range dirs {
		if filepath.IsAbs(dir) && isDir(dir) {
			return dir
		}
	}
	return ""
}
