// Package report writes findings for people and for other programs. It decides nothing about them.
package report

import (
	"path/filepath"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/source"
)

// Report is what the formats write.
type Report struct {
	// Files is the view that the spans belong to.
	Files *source.View
	// Dir is the folder that paths are written from.
	Dir         string
	Diagnostics []*analysis.Diagnostic
	// Omitted counts the findings that Limit took out.
	Omitted int
	// Failures says what kept paths from being checked.
	Failures []string
	Coverage analysis.Coverage
	// Version names the build.
	Version string
}

// Path writes a path from a folder, with forward slashes. One on another drive stays absolute.
func Path(dir, path string) string {
	if relative, err := filepath.Rel(dir, path); err == nil && !source.IsBuiltIn(path) {
		path = relative
	}
	return filepath.ToSlash(path)
}

// Place is a span as people count it: from 1, in characters, with an exclusive end.
type Place struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
}

// PlaceOf converts a span, with its path written from a folder.
func PlaceOf(files *source.View, dir string, span source.Span) Place {
	place := Place{Path(dir, files.Path(span.File)), 1, 1, 1, 1}
	if file := files.File(span.File); file != nil {
		place.Line, place.Column = file.Position(span.Start)
		place.EndLine, place.EndColumn = file.Position(span.End)
	}
	return place
}

func (r *Report) place(span source.Span) Place { return PlaceOf(r.Files, r.Dir, span) }

// Limit keeps at most so many findings, in their order, and leaves out the least severe.
func (r *Report) Limit(most int) {
	if len(r.Diagnostics) <= most {
		return
	}
	room := Count(r.Diagnostics)
	for severity, left := analysis.Error, most; severity <= analysis.Hint; severity++ {
		room[severity] = min(room[severity], left)
		left -= room[severity]
	}
	kept := make([]*analysis.Diagnostic, 0, most)
	for _, d := range r.Diagnostics {
		if room[d.Severity] > 0 {
			room[d.Severity]--
			kept = append(kept, d)
		}
	}
	r.Omitted += len(r.Diagnostics) - len(kept)
	r.Diagnostics = kept
}

// Count counts findings by severity.
func Count(diagnostics []*analysis.Diagnostic) (counts [analysis.Hint + 1]int) {
	for _, d := range diagnostics {
		counts[d.Severity]++
	}
	return counts
}
