package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/lint/rules"
)

// TestMarkers checks each archive as a folder, and fails on any finding that is not announced.
//
// A line announces its findings as "//@ severity rule", followed by ": text" if the message or a note must
// hold that, and separated by " @ ". Each line of a file named "fixes" is "title => text": a fix with that
// title must be offered and must produce the text. Every fix that is offered is applied and checked again.
func TestMarkers(t *testing.T) {
	for _, path := range archives(t) {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			t.Parallel()
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			files := map[string]string{}
			for _, file := range archive.Files {
				files[file.Name] = string(file.Data)
			}
			r := check(t, t.TempDir(), files, ".")
			matchMarkers(r)
			matchFixes(r)
		})
	}
}

// archives lists the cases of whole projects, and those beside each rule.
func archives(t testing.TB) []string {
	var paths []string
	for _, pattern := range []string{"testdata/*/*.txtar", "lint/testdata/*.txtar", "lint/*/testdata/*.txtar"} {
		found, _ := filepath.Glob(pattern) // The patterns are well formed.
		paths = append(paths, found...)
	}
	if len(paths) == 0 {
		t.Fatal("no archives")
	}
	return paths
}

func matchMarkers(r *run) {
	unmatched := slices.Clone(r.found)
	for name, text := range r.files {
		for i, line := range strings.Split(text, "\n") {
			_, markers, found := strings.Cut(line, "//@ ")
			if !found {
				continue
			}
			for marker := range strings.SplitSeq(markers, " @ ") {
				kind, part, _ := strings.Cut(marker, ": ")
				at := slices.IndexFunc(unmatched, func(d *lint.Diagnostic) bool {
					return strings.HasPrefix(r.describe(d), fmt.Sprintf("%s:%d: %s: ", name, i+1, kind)) &&
						strings.Contains(d.Message+fmt.Sprint(d.Notes), part)
				})
				if at < 0 {
					r.t.Errorf("%s:%d: missing %s", name, i+1, marker)
				} else {
					unmatched = slices.Delete(unmatched, at, at+1)
				}
			}
		}
	}
	for _, d := range unmatched {
		r.t.Errorf("unannounced: %s", r.describe(d))
	}
}

func matchFixes(r *run) {
	results := map[string]string{}
	for _, d := range r.found {
		for _, fix := range d.Fixes {
			title := fix.Title
			if fix.Safe {
				title += " (safe)"
			}
			after := r.apply(d, fix)
			name, _ := r.place(fix.Edits[0].Span)
			results[title] += after.files[name]
		}
	}
	for line := range strings.Lines(r.files["fixes"]) {
		title, text, _ := strings.Cut(strings.TrimSpace(line), " => ")
		if !strings.Contains(results[title], strings.ReplaceAll(text, `\n`, "\n")) {
			r.t.Errorf("no fix %q gives %q; got\n%s", title, text, results[title])
		}
	}
}

func TestEveryRuleHasAPageAndItsOwnCases(t *testing.T) {
	paths := archives(t)
	for _, rule := range rules.All() {
		if rule.Summary == "" || rule.Doc == "" {
			t.Errorf("%s has no page", rule.Name)
		}
		if rule == lint.Configuration || rule == lint.InternalError {
			continue // These end a check with a failure, not with a finding.
		}
		name := strings.ReplaceAll(rule.Name, "-", "_") + ".txtar"
		i := slices.IndexFunc(paths, func(path string) bool { return filepath.Base(path) == name })
		if i < 0 {
			t.Errorf("%s has no %s beside it", rule.Name, name)
			continue
		}
		text, err := os.ReadFile(paths[i])
		if err != nil || !regexp.MustCompile(`@ \w+ `+rule.Name).Match(text) {
			t.Errorf("%s announces no finding of its rule (%v)", paths[i], err)
		}
	}
}
