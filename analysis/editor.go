package analysis

import "context"

// Forget is Invalidate for a file that is no shader: its text is read again, but no folder is listed again.
func (w *Workspace) Forget(path string) { w.store.Invalidate(path) }

// UnitsOf analyses some of a file's plans, as Units does all of them.
func (s *Snapshot) UnitsOf(ctx context.Context, plans []*Plan) ([]*Unit, error) {
	return s.analyzeAll(ctx, plans)
}
