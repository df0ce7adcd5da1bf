package analysis

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/source"
)

// project is the files under one folder. It is listed, and its includes read, only when first needed.
type project struct {
	root   string
	files  func() *listing
	listed *atomic.Bool

	graphOnce sync.Once
	includers map[string][]string
}

type listing struct {
	paths []string
	index *source.Index
	err   error
}

func newProject(root string) *project {
	listed := &atomic.Bool{}
	return &project{root: root, listed: listed, files: sync.OnceValue(func() *listing {
		defer listed.Store(true)
		// The listing is shared, so one cancelled request must not cut it short.
		paths, err := source.Walk(context.Background(), root)
		return &listing{paths, source.NewIndex(paths), err}
	})}
}

// after is the project once a path has changed. Only a new or deleted file calls for a new listing.
func (p *project) after(path string) *project {
	if !p.listed.Load() {
		return newProject(p.root)
	}
	info, err := os.Stat(path)
	if _, listed := slices.BinarySearch(p.files().paths, path); listed && err == nil && !info.IsDir() && filepath.Base(path) != ".gitignore" {
		return &project{root: p.root, files: p.files, listed: p.listed}
	}
	return newProject(p.root)
}

func within(folder, path string) bool {
	rest, ok := strings.CutPrefix(path, folder)
	return ok && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(folder[len(folder)-1]))
}

func (s *Snapshot) projectAt(root string) *project {
	w := s.workspace
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.projects[root] == nil {
		w.projects[root] = newProject(root)
	}
	return w.projects[root]
}

// projectOf is the outermost root that holds a path, or else its repository or its own folder.
func (s *Snapshot) projectOf(path string) *project {
	best := ""
	for _, root := range s.workspace.Roots() {
		if within(root, path) && (best == "" || len(root) < len(best)) {
			best = root
		}
	}
	if best == "" {
		best = RepositoryOf(filepath.Dir(path))
	}
	return s.projectAt(best)
}

// RepositoryOf is the nearest folder at or above one that holds a .git, or else that folder itself.
func RepositoryOf(folder string) string {
	home, _ := os.UserHomeDir()
	for dir := folder; dir != home && filepath.Dir(dir) != dir; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
	}
	return folder
}

// Sources lists the shaders and headers under a folder.
func (s *Snapshot) Sources(folder string) ([]string, error) {
	files := s.projectAt(source.Absolute(folder)).files()
	var paths []string
	for _, path := range files.paths {
		switch infer.KindOf(path) {
		case infer.NotShader:
		case infer.MaybeGLSL:
			if file, err := s.Read(path); err == nil && infer.IsHLSL(file.Text) {
				paths = append(paths, path)
			}
		default:
			paths = append(paths, path)
		}
	}
	return paths, files.err
}

// includersIn maps each file to those that name it in an #include, whatever the conditions around that.
func (s *Snapshot) includersIn(p *project) map[string][]string {
	p.graphOnce.Do(func() {
		p.includers = map[string][]string{}
		queue, _ := s.Sources(p.root)
		seen := map[string]bool{}
		for _, path := range queue {
			seen[path] = true
		}
		search := &source.Search{Fallback: p.files().index.BySuffix}
		for ; len(queue) > 0; queue = queue[1:] {
			file, err := s.Read(queue[0])
			if err != nil {
				continue
			}
			for _, name := range includedNames(file.Text) {
				found, origin := s.FindInclude(name, false, []*source.File{file}, search)
				if origin == source.NotFound || found == file.Path {
					continue
				}
				if p.includers[found] = append(p.includers[found], file.Path); !seen[found] {
					seen[found], queue = true, append(queue, found)
				}
			}
		}
	})
	return p.includers
}

// includedNames finds #include lines without lexing, which would cost more than all else in a large tree.
func includedNames(text string) []string {
	var names []string
	for from := 0; ; {
		at := strings.Index(text[from:], "include")
		if at < 0 {
			return names
		}
		at += from
		from = at + len("include")
		before, ok := strings.CutSuffix(strings.TrimRight(text[:at], " \t"), "#")
		if before = strings.TrimRight(before, " \t"); !ok || before != "" && !strings.ContainsAny(before[len(before)-1:], "\r\n") {
			continue
		}
		rest := strings.TrimLeft(strings.TrimPrefix(text[from:], "_with_pragmas"), " \t")
		if rest == "" || rest[0] != '"' && rest[0] != '<' {
			continue
		}
		if end := strings.IndexAny(rest[1:], "\">\r\n"); end > 0 {
			names = append(names, rest[1:1+end])
		}
	}
}

// Includers lists the shaders that include a file, directly or not, the nearest first.
func (s *Snapshot) Includers(path string) []string {
	path = source.Absolute(path)
	includers := s.includersIn(s.projectOf(path))
	var shaders []string
	seen := map[string]bool{path: true}
	for queue := []string{path}; len(queue) > 0; queue = queue[1:] {
		for _, includer := range includers[queue[0]] {
			if seen[includer] {
				continue
			}
			seen[includer], queue = true, append(queue, includer)
			if kind := infer.KindOf(includer); kind != infer.Header && kind != infer.NotShader && len(includers[includer]) == 0 {
				shaders = append(shaders, includer)
			}
		}
	}
	// Copies that tools keep in hidden folders come last.
	hidden := func(path string) int { return strings.Count(path, string(filepath.Separator)+".") }
	slices.SortStableFunc(shaders, func(a, b string) int { return hidden(a) - hidden(b) })
	return shaders
}

// Shaders lists the files under a folder that are compiled by themselves: not headers, by their suffix or
// because another file includes them, and not excluded by the configuration.
func (s *Snapshot) Shaders(folder string) ([]string, error) {
	paths, err := s.Sources(folder)
	includers := s.includersIn(s.projectAt(source.Absolute(folder)))
	return slices.DeleteFunc(paths, func(path string) bool {
		return infer.KindOf(path) == infer.Header || hasOuterIncluder(includers, path) || s.Settings(path).Excluded
	}), err
}

// hasOuterIncluder reports whether a file is included by more than a cycle that it is itself part of.
func hasOuterIncluder(includers map[string][]string, path string) bool {
	if len(includers[path]) == 0 {
		return false
	}
	cyclic, seen := false, map[string]bool{}
	for queue := slices.Clone(includers[path]); len(queue) > 0; queue = queue[1:] {
		switch next := queue[0]; {
		case next == path:
			cyclic = true
		case len(includers[next]) == 0:
			return true
		case !seen[next]:
			seen[next], queue = true, append(queue, includers[next]...)
		}
	}
	return !cyclic
}
