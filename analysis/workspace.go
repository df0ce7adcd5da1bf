// Package analysis is the one door to the checker for the command line and the language server.
//
// A Workspace holds files and caches, and a Snapshot is the workspace at one moment. A snapshot checks and explains
// paths, and makes a Document of a file for an editor's questions. All that comes back is plain data, and no caller
// takes a lock. docs/architecture.md defines plan, build, unit and the other words.
package analysis

import (
	"slices"
	"sync"

	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/buildfile"
	"hlsl-lsp/analysis/config"
	"hlsl-lsp/analysis/host"
	"hlsl-lsp/analysis/infer"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/rules"
	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/sampler/texfile"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/types"
)

// Workspace is safe for concurrent use. It reads a file once, until Invalidate.
type Workspace struct {
	store  *source.Store
	macros *preprocess.Cache
	trees  syntax.Cache
	// prefixes serves the shown builds, and guessedPrefixes an editor's other ones.
	prefixes, guessedPrefixes types.Prefixes
	clean                     lint.Memo
	configs                   *config.Loader
	symbols                   assist.Index
	textures                  texfile.Cache
	facts                     sync.Map // From a source.FileID to its *fileFacts.
	hosts                     sync.Map // From a folder to its *host.Project, which may be nil.

	// editing is set for an editor, whose units also keep references.
	editing *syntax.Editing

	mutex    sync.Mutex
	roots    []string
	projects map[string]*project
	edited   source.FileID
}

// NewWorkspace returns a workspace for a single run over files on disk.
func NewWorkspace() *Workspace {
	return &Workspace{
		store: source.NewStore(), macros: preprocess.NewCache(), configs: config.NewLoader(rules.Names()),
		projects: map[string]*project{},
	}
}

// NewEditorWorkspace returns a workspace that also records references and parses edits incrementally.
// It holds C memory until Shutdown.
func NewEditorWorkspace() *Workspace {
	w := NewWorkspace()
	w.editing = &syntax.Editing{}
	return w
}

// Shutdown frees what the garbage collector cannot.
func (w *Workspace) Shutdown() {
	if w.editing != nil {
		w.editing.Close()
	}
}

// SetRoots names the folders in which includes and includers are searched for.
func (w *Workspace) SetRoots(folders []string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.roots = nil
	for _, folder := range folders {
		w.roots = append(w.roots, source.Absolute(folder))
	}
}

// Roots is what SetRoots was given.
func (w *Workspace) Roots() []string {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return slices.Clone(w.roots)
}

// Open puts an editor's text in front of a file, or replaces that text.
func (w *Workspace) Open(path, text string, version int32) (*source.File, error) {
	file, err := w.store.Open(path, text, version)
	if err == nil {
		w.mutex.Lock()
		w.edited = file.ID
		w.mutex.Unlock()
	}
	return file, err
}

// OpenBytes is Open for text as it is saved, such as standard input.
func (w *Workspace) OpenBytes(path string, data []byte) (*source.File, error) {
	return w.store.OpenBytes(path, data)
}

// Close goes back to the file on disk.
func (w *Workspace) Close(path string) {
	w.store.Close(path)
	w.Invalidate(path)
}

// Invalidate says that a file or a folder was changed, created or deleted on disk.
func (w *Workspace) Invalidate(path string) {
	path = source.Absolute(path)
	w.store.Invalidate(path)
	if infer.KindOf(path) == infer.NotShader {
		w.hosts.Clear()
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for root, p := range w.projects {
		if within(root, path) || within(path, root) {
			w.projects[root] = p.after(path)
		}
	}
}

// Forget is Invalidate for a file that is no shader: its text is read again, but no folder is listed again.
func (w *Workspace) Forget(path string) { w.store.Invalidate(path) }

// IsSource reports whether a path's name is that of a shader or a header.
func IsSource(path string) bool { return infer.KindOf(path) != infer.NotShader }

// DescribesBuilds reports whether a path's name is that of a build file, or of one of an engine's project files.
func DescribesBuilds(path string) bool { return buildfile.Matters(path) || host.Describes(path) }

// IsShader reports whether a path's name is that of a file which is usually compiled by itself.
func IsShader(path string) bool { return infer.KindOf(path) == infer.Shader }

// Snapshot is the workspace at one moment. It is safe for concurrent use.
type Snapshot struct {
	*source.View
	workspace *Workspace
	edited    source.FileID
	prefixes  *types.Prefixes
	guessing  bool
}

// Snapshot returns the files as they are now.
func (w *Workspace) Snapshot() *Snapshot {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return &Snapshot{View: w.store.View(), workspace: w, edited: w.edited, prefixes: &w.prefixes}
}

// Scan is a file's tokens and comments as written.
func (s *Snapshot) Scan(file *source.File) preprocess.Scan { return s.workspace.macros.Scan(file) }

// Settings is what the configuration files say about a path.
func (s *Snapshot) Settings(path string) *config.Settings {
	return s.workspace.configs.For(s.View, path)
}
