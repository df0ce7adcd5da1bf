package analysis_test

import (
	"slices"
	"testing"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/internal/recorded"
)

func TestRecordedVerdictsAndTheirFixes(t *testing.T) {
	for _, set := range recorded.Sets() {
		t.Run(set, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			gated, fixable := 0, 0
			for _, c := range recorded.Cases(set) {
				r := check(t, dir, c.Files, append(c.Args, "main.hlsl")...)
				judge(r, &c)
				for _, d := range r.found {
					for _, fix := range d.Fixes {
						r.apply(d, fix)
					}
					if d.Severity == lint.Error && slices.Contains([]string{"derivatives-unavailable", "model-too-low", "offset-range", "offset-not-constant"}, d.Rule.Name) {
						gated++
						fixable += min(len(d.Fixes), 1)
					}
				}
				if t.Failed() {
					t.Fatalf("in %s %v", c.ID, c.Args)
				}
			}
			if t.Logf("%d of %d stage, model and offset errors have a fix", fixable, gated); set == "composed" && fixable*2 < gated+1 {
				t.Error("that is under half")
			}
		})
	}
}

func judge(r *run, c *recorded.Case) {
	blamed := func(d *lint.Diagnostic) bool {
		name, line := r.place(d.Span)
		return slices.Contains(c.At, recorded.Place{File: name, Line: line})
	}
	errors, warnings := r.withSeverity(lint.Error), r.withSeverity(lint.Warning)
	switch {
	case !c.Accepted():
		if !slices.ContainsFunc(errors, blamed) {
			r.t.Errorf("no error at %v", c.At)
		}
	case len(errors) > 0:
		r.t.Errorf("false error: %s", r.describe(errors[0]))
	case c.Warns && !slices.ContainsFunc(warnings, blamed):
		r.t.Errorf("no warning at %v", c.At)
	case c.Quiet && len(warnings) > 0:
		r.t.Errorf("needless warning: %s", r.describe(warnings[0]))
	}
}
