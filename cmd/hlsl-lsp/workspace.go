package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/source"
)

// stdinOption names the file that standard input stands for.
var stdinOption = option{name: "stdin-filename", value: "FILE", help: "the path that standard input (-) is read as"}

// open makes a workspace around paths as the user wrote them, and returns those paths made absolute.
// It reads standard input for "-", and on Windows expands wildcards, which the shells there do not.
func (call *invocation) open(operands []string) (*analysis.Workspace, []string, error) {
	w := analysis.NewWorkspace()
	var paths []string
	for i, operand := range operands {
		switch {
		case operand == "-":
			if slices.Contains(operands[:i], "-") {
				continue
			}
			path, err := call.openStandardInput(w)
			if err != nil {
				return nil, nil, err
			}
			paths = append(paths, path)
		case runtime.GOOS == "windows":
			matches, err := expandWildcards(call.absolute(operand))
			if err != nil {
				return nil, nil, err
			}
			paths = append(paths, matches...)
		default:
			paths = append(paths, call.absolute(operand))
		}
	}
	w.SetRoots(rootsOf(paths, call.dir))
	return w, paths, nil
}

func (call *invocation) openStandardInput(w *analysis.Workspace) (string, error) {
	data, err := io.ReadAll(io.LimitReader(call.in, source.MaxFileSize+1))
	if err != nil {
		return "", fmt.Errorf("cannot read standard input: %w", err)
	}
	path := call.absolute(cmp.Or(call.given[stdinOption.name], "stdin.hlsl"))
	_, err = w.OpenBytes(path, data)
	return path, err
}

// absolute resolves a path from the command line.
func (c console) absolute(path string) string {
	// On Windows, \a and C:a are not absolute, but do not start from the working directory either.
	if path == "" || filepath.VolumeName(path) == "" && !os.IsPathSeparator(path[0]) {
		path = filepath.Join(c.dir, path)
	}
	return source.Absolute(path)
}

// rootsOf lists the folders in which includes and includers are searched for: each folder given, and for a
// file its repository, or else the working directory if that holds it, or else its own folder.
func rootsOf(paths []string, dir string) []string {
	var roots []string
	for _, path := range paths {
		root := path
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			root = analysis.RepositoryOf(filepath.Dir(path))
			if _, err := os.Lstat(filepath.Join(root, ".git")); err != nil && holdsProject(dir, path) {
				root = dir
			}
		}
		if !slices.Contains(roots, root) {
			roots = append(roots, root)
		}
	}
	return roots
}

// holdsProject reports whether a path is below a folder that is small enough to search: not a drive or a home.
func holdsProject(folder, path string) bool {
	home, _ := os.UserHomeDir()
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(relative) && folder != home && filepath.Dir(folder) != folder
}

// expandWildcards matches * and ? as Windows does: in any letter case, and with no meaning for brackets.
func expandWildcards(pattern string) ([]string, error) {
	if !strings.ContainsAny(pattern[len(filepath.VolumeName(pattern)):], "*?") {
		return []string{pattern}, nil
	}
	folders, _ := expandWildcards(filepath.Dir(pattern))
	name := strings.ToLower(strings.ReplaceAll(filepath.Base(pattern), "[", "[[]"))
	var matches []string
	for _, folder := range folders {
		entries, _ := os.ReadDir(folder) // A file, or a folder that cannot be read, holds no match.
		for _, entry := range entries {
			if ok, _ := filepath.Match(name, strings.ToLower(entry.Name())); ok {
				matches = append(matches, filepath.Join(folder, entry.Name()))
			}
		}
	}
	if matches == nil {
		return nil, fmt.Errorf("no file matches %s", pattern)
	}
	return matches, nil
}
