package infer_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
)

// entriesOf describes the entry points that are found in a file with no configuration.
func entriesOf(t *testing.T, name, text string) string {
	workspace, path := analysis.NewWorkspace(), filepath.Join(t.TempDir(), name)
	if _, err := workspace.Open(path, text, 1); err != nil {
		t.Fatal(err)
	}
	units, err := workspace.Snapshot().Units(t.Context(), path, analysis.Choice{})
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, entry := range units[0].EntryPoints {
		found = append(found, fmt.Sprintf("%s: %s, from %s", entry.Name, entry.StageName(), entry.Reason))
	}
	return strings.Join(found, "; ")
}

func TestEntryPoints(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{"a.hlsl", "float4 Paint() : SV_Target { return 0; }", "Paint: pixel, from its SV_Target output"},
		{"a.hlsl", "float4 Move(float4 at : POSITION) : SV_Position { return at; }", "Move: vertex, from its SV_Position output"},
		{"a.hlsl", "struct Out { float4 c : SV_Target1; };\nOut Paint() { return (Out)0; }", "Paint: pixel, from its SV_Target output"},
		{"a.hlsl", "[numthreads(8, 8, 1)] void Blur() {}", "Blur: compute, from its [numthreads] attribute"},
		{"a.hlsl", `[shader("raygeneration")] void Trace() {}`, "Trace: ray generation, from its [shader] attribute"},
		{"a.hlsl", "[maxvertexcount(1)] void Copy(point V v[1], inout PointStream<V> s) {}",
			"Copy: geometry, from its [maxvertexcount] attribute"},
		{"depth_ps.hlsl", "float4 main(float2 uv : UV) : RESULT { return 0; }", "main: pixel, from the file's name"},
		{"a.hlsl", "float Helper(float x) { return x; }", ""},
		{"a.hlsl", "float4 Inner() : SV_Target { return 0; }\nfloat4 Outer() : SV_Target { return Inner(); }",
			"Outer: pixel, from its SV_Target output"},
		{"a.fx", "float4 Paint() : COLOR { return 0; }\ntechnique T { pass { PixelShader = compile ps_3_0 Paint(); } }",
			"Paint: pixel, from a technique that compiles it as ps_3_0"},
		{"a.fx", "void Cut() {}\ntechnique11 T { pass { SetPixelShader(CompileShader(ps_5_0, Cut())); } }",
			"Cut: pixel, from a technique that compiles it as ps_5_0"},
	} {
		if got := entriesOf(t, c.file, c.text); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}
