package explain

import (
	"fmt"
	"slices"
	"strings"

	"hlsl-lsp/analysis/catalog"
	"hlsl-lsp/analysis/target"
)

// StagesText names the stages in which an operation may run.
func (op *Operation) StagesText(needs *Needs) string {
	set := target.Stages(needs.Stages...)
	if set == target.AllStages || op.Compiler() == DXBC && set&legacyStages == legacyStages {
		return "any stage"
	}
	var first, later []string
	for _, stage := range needs.Stages {
		if stage != target.Pixel && op.Compiler() == DXIL && op.Overload.Has(catalog.ImplicitDerivatives) {
			later = append(later, stage.String())
		} else {
			first = append(first, stage.String())
		}
	}
	text := strings.Join(first, ", ") + " shaders"
	if later != nil && needs.MinModel < target.Model66 {
		return text + " (" + strings.Join(later, ", ") + " from 6.6)"
	}
	return strings.Join(slices.Concat(first, later), ", ") + " shaders"
}

var legacyStages = target.Stages(target.Pixel, target.Vertex, target.Geometry, target.Hull, target.Domain, target.Compute)

// Profile writes the verdict's target as -T takes it, or only its model if no entry point gives a stage.
func (v *Verdict) Profile() string {
	if v.Entry == nil || v.Entry.Stage == target.NoStage {
		return "model " + v.Model.String()
	}
	return (&target.Target{Stage: v.Entry.Stage, Model: v.Model}).Profile()
}

// Listing writes the preview for one compiler with its requirements and notes as comments, or why there is none.
func (op *Operation) Listing(c Compiler) string {
	comment := c.Comment()
	preview, err := op.Preview(c)
	if err != nil {
		return fmt.Sprintf("%sNo %s: %s.", comment, c, Clause(err))
	}
	lines := []string{preview.Text}
	for _, feature := range preview.Features {
		lines = append(lines, fmt.Sprintf("%sRequires %s: feature flag bit %d, %s, %s",
			comment, feature.Name, feature.Bit, feature.Query, feature.Field))
	}
	if c == SPIRV && len(preview.Requires) > 0 {
		lines = append(lines, comment+"Requires "+strings.Join(preview.Requires, ", "))
	}
	for _, note := range slices.Concat(op.Notes, preview.Notes) {
		lines = append(lines, comment+note)
	}
	return strings.Join(lines, "\n")
}
