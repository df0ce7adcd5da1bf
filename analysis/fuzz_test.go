package analysis_test

import (
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"hlsl-lsp/analysis"
)

// FuzzCheck runs the parser and all the analysis behind it. No text may reach a panic or point outside itself.
func FuzzCheck(f *testing.F) {
	paths := archives(f)
	for i, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			f.Add(strings.Replace(string(file.Data), `#include "common.hlsli"`, string(archive.Files[0].Data), 1), uint8(i))
		}
	}
	targets := [][]string{nil, {"-T", "vs_6_5"}, {"-T", "ps_6_6", "-spirv"}, {"-T", "ps_5_0"}, {"-T", "lib_6_8"}}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string, target uint8) {
		if strings.Contains(text, "include") {
			return // The fuzzer must not wander through the file system.
		}
		workspace, path := analysis.NewWorkspace(), filepath.Join(dir, "main.hlsl")
		workspace.SetRoots([]string{dir})
		if _, err := workspace.Open(path, text, 1); err != nil {
			return
		}
		snapshot := workspace.Snapshot()
		report := snapshot.Check(t.Context(), []string{path}, &analysis.Flags{Args: targets[int(target)%len(targets)]}, nil)
		for _, failure := range report.Failures {
			if bug, ok := failure.(*analysis.Bug); ok {
				t.Fatalf("%v\n%s", bug, bug.Stack)
			}
		}
		for _, d := range report.Diagnostics {
			if d.Span.Start > d.Span.End || int(d.Span.End) > len(snapshot.File(d.Span.File).Text) {
				t.Errorf("%s is at %v", d.Message, d.Span)
			}
		}
	})
}
