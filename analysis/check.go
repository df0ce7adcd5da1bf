package analysis

import (
	"context"

	"hlsl-lsp/analysis/check"
)

// The outcome of a check. Package check defines these.
type (
	// Report is the outcome of checking paths.
	Report = check.Report
	// Coverage says how much of the files was checked.
	Coverage = check.Coverage
	// Unchecked is lines that were left out for one reason.
	Unchecked = check.Unchecked
	// FileNote says why a file was passed over.
	FileNote = check.FileNote
	// Findings merges what the units of one run find.
	Findings = check.Findings
)

// ErrNoShader is the failure for a folder in which nothing is compiled by itself.
var ErrNoShader = check.ErrNoShader

// Check checks files and folders on every core. progress may be nil, and is called from several goroutines.
func (s *Snapshot) Check(ctx context.Context, paths []string, flags *Flags, progress func(done, total int)) *Report {
	return check.Paths(ctx, s.NewFindings(), paths, flags, progress)
}

// NewFindings starts an empty run.
func (s *Snapshot) NewFindings() *Findings { return check.NewFindings(s.Snapshot, &s.workspace.clean) }
