package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func explainExample(t *testing.T, args ...string) (code int, out, failures string) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{
		"tap.hlsli": "Texture2D t; SamplerState s;\nfloat4 tap(float2 p, float lod) { return t.SampleLevel(s, p, lod); }\n",
		"a.hlsl": "#include \"tap.hlsli\"\nSamplerComparisonState cs;\nfloat4 main(float2 uv : UV) : SV_Target {\n" +
			"  return tap(0.5, 1) + t.SampleCmpBias(cs, uv, 0.5, 1) + t.Load(uv); // hlsl-lsp: probe uv=\x1b[2J\n}\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var stdout, stderr bytes.Buffer
	code = run(
		t.Context(),
		append([]string{"explain"}, args...),
		console{in: strings.NewReader(""), out: &stdout, err: &stderr, dir: dir, getenv: func(string) string { return "" }},
	)
	return code, stdout.String(), stderr.String()
}

func TestExplainWritesJSON(t *testing.T) {
	code, out, failures := explainExample(t, "--format", "json", "-T", "ps_6_6", "a.hlsl")
	type preview struct{ Ops, Requires []string }
	var got struct {
		Calls []struct {
			File, Method, Unresolved, MinModel string
			Line, Column, EndColumn            int
			DXIL, SPIRV, DXBC                  *preview
			Targets                            []struct{ Unmet []string }
			Sample                             struct{ Value []float64 }
		}
		EntryPoints []struct {
			Name, MinModel string
			Calls          []int
			Requires       []string
		}
	}
	if err := json.Unmarshal([]byte(out), &got); err != nil || code != exitClean || len(got.Calls) != 3 || len(got.EntryPoints) != 1 {
		t.Fatalf("exit %d, %v: %s%s", code, err, out, failures)
	}
	biased, load, level, entry := got.Calls[0], got.Calls[1], got.Calls[2], got.EntryPoints[0]
	for what, holds := range map[string]bool{
		"the place":        biased.File == "a.hlsl" && biased.Line == 4 && biased.Column == 24 && biased.EndColumn == 55,
		"the unmet model":  biased.MinModel == "6.8" && slices.Equal(biased.Targets[0].Unmet, []string{"it needs model 6.8"}),
		"a missing target": biased.DXBC == nil && biased.SPIRV != nil,
		"the failed call":  load.Unresolved != "" && load.DXIL == nil,
		"the include":      level.File == "tap.hlsli" && slices.Equal(level.DXBC.Ops, []string{"sample_l"}) && level.DXIL.Requires != nil,
		"the sample":       slices.Equal(level.Sample.Value, []float64{0.5, 0.5, 0.1, 1}),
		"the summary": entry.Name == "main" && entry.MinModel == "6.8" && slices.Equal(entry.Calls, []int{0, 2}) &&
			len(entry.Requires) == 1,
	} {
		if !holds {
			t.Errorf("%s is wrong in %s", what, out)
		}
	}
}

func TestExplainWritesText(t *testing.T) {
	for operand, c := range map[string]struct{ want, avoid []string }{
		"a.hlsl": {[]string{"tap.hlsli:2:42: float4 Texture2D.SampleLevel", "pixel entry point main",
			"1 sampleCmpBias, 1 sampleLevel"}, []string{"OpImage", "\x1b"}},
		"a.hlsl:4":    {[]string{"OpImageSampleDrefImplicitLod", "Texture2D.Load has no preview"}, []string{"SampleLevel", "\x1b"}},
		"a.hlsl:4:30": {[]string{"SampleCmpBias", "No DXBC", "assumed"}, []string{"Load has"}},
		"a.hlsl:2":    {[]string{"No texture operation"}, nil},
		"tap.hlsli:2": {[]string{"met       main (ps_6_9)", "float 1.000000e+00)"}, nil},
	} {
		code, out, failures := explainExample(t, operand)
		has := func(text string) bool { return strings.Contains(out, text) }
		if code != exitClean || slices.ContainsFunc(c.avoid, has) ||
			slices.ContainsFunc(c.want, func(text string) bool { return !has(text) }) {
			t.Errorf("%s: exit %d\n%s%s", operand, code, out, failures)
		}
	}
}

func TestExplainRefusesBadOperands(t *testing.T) {
	for operands, want := range map[string]string{"": "takes one file", "a.hlsl tap.hlsli": "takes one file", "b.hlsl:3": "b.hlsl",
		"a.hlsl:0": "start at 1", "a.hlsl:99": "has no line 99"} {
		code, out, failures := explainExample(t, strings.Fields(operands)...)
		if code != exitCannotRun || out != "" || !strings.Contains(failures, want) {
			t.Errorf("%q: exit %d: %s%s", operands, code, out, failures)
		}
	}
}
