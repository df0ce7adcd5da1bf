package check

import (
	"cmp"
	"maps"
	"slices"

	"hlsl-lsp/analysis/builds"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/project"
)

// FileNote says why a file was passed over.
type FileNote struct {
	Path string
	// Line is 0 if the note concerns the whole file.
	Line    int
	Message string
}

func (f *Findings) notePassedOver(plan *builds.Plan) {
	for _, note := range skippedBuildFiles(f.snapshot, plan) {
		f.passedOver[note] = true
	}
	if plan.Declined != "" {
		f.passedOver[FileNote{Path: plan.Main.Path, Message: "not checked, because it is written in " + plan.Declined}] = true
	}
}

func (f *Findings) notes() []FileNote {
	return slices.SortedFunc(maps.Keys(f.passedOver), func(a, b FileNote) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Message, b.Message))
	})
}

// addConfigurationWarnings reports the keys that were ignored in the files that apply to a plan.
func (f *Findings) addConfigurationWarnings(plan *builds.Plan) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for _, warning := range plan.Settings.Warnings {
		d := &lint.Diagnostic{Rule: lint.Configuration, Severity: lint.Warning, Span: warning.Span, Message: warning.Message}
		if f.byPlace[findingKey{rule: d.Rule, span: d.Span}] == nil {
			f.add(plan, d)
		}
	}
}

// skippedBuildFiles is a note for each build file of a plan's project that could not be read.
func skippedBuildFiles(s *project.Snapshot, plan *builds.Plan) (notes []FileNote) {
	if plan.Stated() || plan.Host != nil || plan.Declined != "" {
		return nil
	}
	for _, problem := range s.SkippedBuildFiles(plan.Main.Path) {
		notes = append(notes, FileNote{problem.Path, problem.Line,
			"this build file is skipped: " + cmp.Or(problem.Message, "it cannot be read")})
	}
	return notes
}
