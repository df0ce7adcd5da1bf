package analysis

import (
	"maps"
	"slices"
)

// Scratch returns a workspace with the same folders and no open buffers, in which an edit can be tried
// without disturbing this one. It shares only the listings of those folders.
func (s *Snapshot) Scratch() *Workspace {
	w, scratch := s.workspace, NewWorkspace()
	w.mutex.Lock()
	defer w.mutex.Unlock()
	scratch.roots, scratch.projects = slices.Clone(w.roots), maps.Clone(w.projects)
	return scratch
}
