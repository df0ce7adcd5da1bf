package analysis

import (
	"cmp"
	"maps"
	"slices"
)

// FileNote says why a file was passed over.
type FileNote struct {
	Path string
	// Line is 0 if the note concerns the whole file.
	Line    int
	Message string
}

func (f *Findings) notePassedOver(plan *Plan) {
	for _, note := range f.snapshot.skippedBuildFiles(plan) {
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
func (f *Findings) addConfigurationWarnings(plan *Plan) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for _, warning := range plan.Settings.Warnings {
		d := &Diagnostic{Rule: ConfigurationRule, Severity: Warning, Span: warning.Span, Message: warning.Message}
		if f.byPlace[findingKey{rule: d.Rule, span: d.Span}] == nil {
			f.add(plan, d)
		}
	}
}
