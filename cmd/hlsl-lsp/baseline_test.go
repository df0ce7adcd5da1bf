package main

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestBaselineHidesOnlyWhatItRecorded(t *testing.T) {
	const call = "  sum += t.Sample(s, uv);\n"
	shader := func(body string) string {
		return declarations + "float4 main(float2 uv : UV) : SV_Position {\n  float4 sum = 0;\n" + body + "  return sum;\n}\n"
	}
	f := newFolder(t, "sub/a.hlsl", shader(call))
	f.run(0, "check", "--write-baseline", "old.json", ".")
	wantText(t, f.read("old.json"), `{"version": 1, "findings": [
  {"file":"sub/a.hlsl","rule":"derivatives-unavailable","severity":"error","text":"sum += t.Sample(s, uv);","count":1}
]}
`)

	f.write("sub/a.hlsl", strings.ReplaceAll("// Moved down and reformatted.\n"+shader("\tsum+=t.Sample( s, uv );\n"), "\n", "\r\n"))
	wantText(
		t,
		f.run(0, "check", "--baseline", "old.json", ".").out,
		"Checked all 6 lines of code.\nNo findings in 1 shader, besides 1 in the baseline.\n",
	)
	inner := &folder{t: t, path: filepath.Join(f.path, "sub")}
	wantText(t, inner.findings(0, "--baseline", "../old.json", "a.hlsl"), "")

	f.write("sub/a.hlsl", shader("  sum += t.Sample(s, -uv);\n"+call+call))
	f.write("b.hlsl", shader(call))
	wantText(t, f.findings(1, "--baseline", "old.json", "."),
		"b.hlsl:4:12 derivatives-unavailable\nsub/a.hlsl:4:12 derivatives-unavailable\nsub/a.hlsl:6:12 derivatives-unavailable")
	f.run(0, "check", "--write-baseline", "old.json", ".")
	wantText(t, f.findings(0, "--baseline", "old.json", "."), "")
}

func TestBadBaselines(t *testing.T) {
	f := newFolder(t, "a.hlsl", vertexShader)
	wantParts(t, f.run(2, "check", "--baseline", "b.json", ".").err, "cannot read b.json")
	for text, cause := range map[string]string{
		"{\"version\": 1,\n<<<<<<< ours":                      "b.json:2: the baseline is not JSON",
		`{"version": 2, "findings": {}}`:                      "has version 2",
		`{"diagnostics": []}`:                                 "b.json is not a baseline",
		"{\"version\": 1, \"findings\": [\n{\"file\": 3}]}\n": "b.json:2: findings.file cannot be a JSON number",
	} {
		f.write("b.json", text)
		wantParts(t, f.run(2, "check", "--baseline", "b.json", ".").err, cause)
	}
	wantParts(t, f.run(2, "check", "--write-baseline", "a.hlsl", ".").err, "a.hlsl exists and is not a baseline")
	wantText(t, f.read("a.hlsl"), vertexShader)
	wantParts(t, f.run(2, "check", "--write-baseline", "c.json", "gone.hlsl").err, "the baseline was not written")
}
