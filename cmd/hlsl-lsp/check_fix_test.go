package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var (
	fixedVertexShader     = strings.Replace(vertexShader, "Sample(s, uv)", "SampleLevel(s, uv, 0)", 1)
	fixedTruncatingShader = strings.Replace(truncatingShader, "(s, uv)", "(s, uv.xy)", 1)
)

func TestUnsafeFixesWaitToBeAskedFor(t *testing.T) {
	f := newFolder(t, "safe.hlsl", truncatingShader, "unsafe.hlsl", vertexShader, "hint.hlsl", hintedShader)
	wantText(t, f.run(1, "check", "--fix", ".").err, "Applied 1 fix in 1 file.\n")
	wantText(t, f.read("safe.hlsl")+f.read("unsafe.hlsl"), fixedTruncatingShader+vertexShader)

	wantText(t, f.run(0, "check", "--fix", "--unsafe-fixes", ".").out, "Checked all 6 lines of code.\nNo findings in 3 shaders.\n")
	wantText(t, f.read("unsafe.hlsl")+f.read("hint.hlsl"), fixedVertexShader+hintedShader)
	wantText(t, f.findings(0, "--fix", "--hints", "."), "")
}

func TestDiffChangesNoFile(t *testing.T) {
	f := newFolder(t, "sub/a.hlsl", vertexShader)
	want := "--- a/sub/a.hlsl\t\n+++ b/sub/a.hlsl\t\n@@ -1,2 +1,2 @@\n " + declarations +
		"-" + vertexShader[len(declarations):] + "+" + fixedVertexShader[len(declarations):]
	wantText(t, f.run(1, "check", "--diff", "--unsafe-fixes", ".").out, want)
	wantText(t, f.run(1, "check", "--diff", ".").out, "")
	wantText(t, f.read("sub/a.hlsl"), vertexShader)
	f.stdin = vertexShader
	wantText(t, f.run(1, "check", "--diff", "--unsafe-fixes", "--stdin-filename", "sub/a.hlsl", "-").out, want)
}

func TestAReadOnlyFileIsReportedAndTheRestAreFixed(t *testing.T) {
	f := newFolder(t, "a.hlsl", vertexShader, "b.hlsl", vertexShader)
	locked := filepath.Join(f.path, "a.hlsl")
	if err := os.Chmod(locked, 0o444); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.Chmod(locked, 0o644) })
	got := f.run(2, "check", "--unsafe-fixes", "--format", "json", ".")
	wantParts(t, got.err, "Fixed 1 of 2 files.", "cannot write a.hlsl: the file is read-only")
	wantText(t, listFindings(t, got.out), "a.hlsl:2:54 derivatives-unavailable")
	wantText(t, f.read("a.hlsl")+f.read("b.hlsl"), vertexShader+fixedVertexShader)
}

func TestNothingIsFixedAfterAFailure(t *testing.T) {
	f := newFolder(t, "a.hlsl", truncatingShader)
	wantParts(t, f.run(2, "check", "--fix", "a.hlsl", "missing.hlsl").err, "Nothing is fixed")
	wantText(t, f.read("a.hlsl"), truncatingShader)
}

func TestAFileOutsideTheNamedPathsIsLeftAlone(t *testing.T) {
	f := newFolder(t, "sdk/lift.hlsli", vertexShader, "game/a.hlsl", "#include \"../sdk/lift.hlsli\"\n")
	flags := []string{"check", "--unsafe-fixes", "-T", "vs_6_0", "game/a.hlsl"}
	wantParts(t, f.run(1, flags...).err, "Left sdk/lift.hlsli alone")
	wantText(t, f.read("sdk/lift.hlsli"), vertexShader)
	f.run(0, append(flags, "sdk")...)
	wantText(t, f.read("sdk/lift.hlsli"), fixedVertexShader)
}
