//go:build tools

package main

import (
	"io"
	"path/filepath"
	"strings"
	"testing"
)

// TestASmallRun needs glslangValidator. It shows that both tools accept the engine, and judges no time.
func TestASmallRun(t *testing.T) {
	var out strings.Builder
	if err := run(strings.Fields("-headers 2 -shaders 4 -samples 3 -repeats 1 -idle 10ms"), &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	for _, row := range []string{"| Work | hlsl-lsp | glslang | Ratio |", "| Cold `check`", "| Keystroke", "| Completion",
		"| Ten times the functions |", "| The engine with the warnings"} {
		if !strings.Contains(out.String(), row) {
			t.Errorf("%q is not in:\n%s", row, &out)
		}
	}
}

func TestARowForEachEngine(t *testing.T) {
	dir := t.TempDir()
	if err := run([]string{"-headers", "2", "-shaders", "4", "-write", dir}, io.Discard, io.Discard); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run([]string{"-engines", filepath.Join(dir, unitsFile), "-samples", "3", "-repeats", "1"}, &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(out.String(), "| "+filepath.Base(dir)+" | ") {
		t.Errorf("the engine has no row in:\n%s", &out)
	}
}
