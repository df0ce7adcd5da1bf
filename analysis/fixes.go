package analysis

import (
	"context"

	"hlsl-lsp/analysis/fix"
	"hlsl-lsp/analysis/source"
)

// Change is one file before and after its fixes.
type Change = fix.Change

// Fixing says what to check and which fixes to take.
type Fixing struct {
	// Paths and Flags are as for Snapshot.Check.
	Paths []string
	Flags *Flags
	// Unsafe also takes fixes that can change a pixel, and Hints those of the lowest severity.
	Unsafe, Hints bool
	// MayEdit, if set, limits the files that are changed.
	MayEdit func(path string) bool
}

// Fixed is the outcome of Workspace.Fix.
type Fixed struct {
	fix.Outcome
	// Snapshot is the workspace with the changes made, and Report what a check of it finds.
	Snapshot *Snapshot
	Report   *Report
}

// Fix starts from a snapshot and its report, and applies fixes to the workspace's buffers for as long as a new check
// bears them out. Nothing reaches the disk before Change.Write.
func (w *Workspace) Fix(ctx context.Context, start *Snapshot, report *Report, how Fixing) *Fixed {
	stateOf := func(s *Snapshot, r *Report) fix.State {
		return fix.State{Files: s.View, Diagnostics: r.Diagnostics, Failed: len(r.Failures) > 0}
	}
	check := func() (*Snapshot, *Report) {
		s := w.Snapshot()
		return s, s.Check(ctx, how.Paths, how.Flags, nil)
	}
	options := fix.Options{Unsafe: how.Unsafe, Hints: how.Hints, MayEdit: how.MayEdit, Open: w.OpenBytes}
	options.Check = func() fix.State { return stateOf(check()) }
	fixed := &Fixed{Outcome: fix.Settle(ctx, stateOf(start, report), options), Snapshot: start, Report: report}
	if len(fixed.Changes) > 0 {
		fixed.Snapshot, fixed.Report = check()
	}
	return fixed
}

// SafeEdits joins the first safe fix of each finding, leaving out a fix that touches one already taken.
func SafeEdits(findings []*Diagnostic) (edits []Edit, fixes int) { return fix.Safe(findings) }

// IgnoreEdit adds a finding's rule to the ignore comment of its line, or writes one. It is false where none can stand.
func (s *Snapshot) IgnoreEdit(file *source.File, d *Diagnostic) (Edit, bool) {
	return fix.Ignore(file, s.Comments(file).Ignores, s.Scan(file).Comments, d)
}
