package analysis

// Forget is Invalidate for a file that is no shader: its text is read again, but no folder is listed again.
func (w *Workspace) Forget(path string) { w.store.Invalidate(path) }
