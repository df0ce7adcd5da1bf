package analysis_test

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
)

// run is files in a folder, and what checking them found.
type run struct {
	t        *testing.T
	dir      string
	args     []string
	files    map[string]string
	snapshot *analysis.Snapshot
	found    []*lint.Diagnostic
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

// check writes files to a folder and checks the paths among args.
func check(t *testing.T, dir string, files map[string]string, args ...string) *run {
	t.Helper()
	writeFiles(t, dir, files)
	flags := &analysis.Flags{Args: args, Base: dir}
	applied, err := flags.Parse()
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, path := range applied.Paths {
		paths = append(paths, filepath.Join(dir, path))
	}
	workspace := analysis.NewWorkspace()
	workspace.SetRoots([]string{dir})
	r := &run{t: t, dir: dir, args: args, files: files, snapshot: workspace.Snapshot()}
	report := r.snapshot.Check(t.Context(), paths, flags, nil)
	for _, failure := range report.Failures {
		if bug, ok := failure.(*analysis.Bug); ok {
			t.Fatalf("%v\n%s", bug, bug.Stack)
		}
		t.Fatal(failure)
	}
	r.found = report.Diagnostics
	return r
}

func (r *run) place(span source.Span) (name string, line int) {
	file := r.snapshot.File(span.File)
	name, _ = filepath.Rel(source.Absolute(r.dir), file.Path)
	return filepath.ToSlash(name), file.Line(span.Start)
}

func (r *run) describe(d *lint.Diagnostic) string {
	name, line := r.place(d.Span)
	return fmt.Sprintf("%s:%d: %s %s: %s", name, line, d.Severity, d.Rule.Name, d.Message)
}

func (r *run) withSeverity(severity lint.Severity) []*lint.Diagnostic {
	return slices.DeleteFunc(slices.Clone(r.found), func(d *lint.Diagnostic) bool { return d.Severity != severity })
}

// apply checks the files again after a fix, and fails unless its finding is gone and no error is new.
func (r *run) apply(d *lint.Diagnostic, fix lint.Fix) *run {
	r.t.Helper()
	edits := map[source.FileID][]source.Edit{}
	for _, edit := range fix.Edits {
		edits[edit.Span.File] = append(edits[edit.Span.File], source.Edit{Start: edit.Span.Start, End: edit.Span.End, Text: edit.Text})
	}
	files := maps.Clone(r.files)
	changed := ""
	for id, list := range edits {
		name, _ := r.place(source.Span{File: id})
		files[name] = string(r.snapshot.File(id).Rewrite(list))
		changed += files[name]
	}
	after := check(r.t, r.dir, files, r.args...)
	count := func(in *run, like *lint.Diagnostic) (n int) {
		for _, other := range in.found {
			if other.Rule == like.Rule && other.Severity == like.Severity {
				n += 1 + strings.Count(fmt.Sprint(other.Notes), "the same condition")
			}
		}
		return n
	}
	if count(after, d) >= count(r, d) {
		r.t.Errorf("%q leaves %s\n%s", fix.Title, r.describe(d), changed)
	}
	for _, e := range after.withSeverity(lint.Error) {
		if count(after, e) > count(r, e) {
			r.t.Errorf("%q brings %s\n%s", fix.Title, after.describe(e), changed)
		}
	}
	return after
}
