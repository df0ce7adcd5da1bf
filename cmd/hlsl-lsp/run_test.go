package main

import (
	"encoding/json"
	"strings"
	"testing"

	"hlsl-lsp/analysis/sampler"
	"hlsl-lsp/analysis/sampler/texfile"
)

const gradedShader = declarations + `float gain; float2 shift;
float4 main(float4 p : SV_Position, float2 uv : TEXCOORD) : SV_Target {
	if (p.x > 3) discard;
	return gain * t.SampleLevel(s, uv + shift, 0);
}
`

const gradedInputs = `{"size": [4, 1], "values": {"gain": 9},
	"resources": {"t0 space0": {"type": "Texture2D", "format": "R32_FLOAT", "size": [2, 1], "mips": [[0, 1]]}, "s": {"mag": "linear"}}}`

// fieldsOf gives each member of a JSON object as it is written.
func fieldsOf(t *testing.T, text string) map[string]string {
	t.Helper()
	var members map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &members); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	fields := map[string]string{}
	for key, value := range members {
		fields[key] = string(value)
	}
	return fields
}

func TestRunWritesPixelsAndATrace(t *testing.T) {
	f := newFolder(t, "a.hlsl", gradedShader, "inputs.json", "\ufeff"+strings.ReplaceAll(gradedInputs, "\n", "\r\n"))
	args := []string{"run", "--format", "json", "--inputs", "inputs.json", "--set", "gain=2", "a.hlsl"}
	got := fieldsOf(t, f.run(0, args...).out)
	wantText(t, got["pixels"], "[[0,0,0,2],[0.5,0,0,2],[1.5,0,0,2],null]")
	wantText(t, got["assumed"], `[{"name":"shift","value":[0,0]}]`)

	got = fieldsOf(t, f.run(0, append(args, "--at", "1,0", "--set", "shift=(0, 0)")...).out)
	wantText(t, got["pixels"]+got["assumed"]+got["problems"], "[[0.5,0,0,2]][][]")
	wantText(t, got["kernels"], `[{"resource":"t","mip":0,"layer":0,"texels":[{"texel":[0,0],"weight":1.5},{"texel":[1,0],"weight":0.5}],`+
		`"sum":2,"centre":[0,0],"place":[0.75,0.5]}]`)
	step := fieldsOf(t, strings.Trim(got["trace"], "[]"))
	wantText(t, step["file"]+step["line"]+step["args"]+step["value"], `"a.hlsl"5{"location":[0.375,0.5],"lod":0}[0.25,0,0,1]`)
}

func TestRunWritesPictures(t *testing.T) {
	f := newFolder(t, "a.hlsl", `RWTexture2D<float4> image;
		[numthreads(2, 2, 1)] void main(uint2 id : SV_DispatchThreadID) { image[id] = float4(id * 0.2, 3, 1); }`)
	exact := sampler.Color{float64(float32(0.6)), float64(float32(0.2)), 3, 1}
	for name, want := range map[string]sampler.Color{"out.png": {0.6, 0.2, 1, 1}, "out.DDS": exact} {
		f.run(0, "run", "--size", "4x2", "-o", name, "a.hlsl")
		picture, err := texfile.Decode(name, []byte(f.read(name)), texfile.Options{})
		if err != nil || picture.Size != [3]int{4, 2, 1} || picture.Source.Texel(sampler.Position{X: 3, Y: 1}) != want {
			t.Errorf("%s: got %v, %v", name, picture, err)
		}
	}
}

func TestRunTakesValuesFromCommentsOverTheConfiguration(t *testing.T) {
	f := newFolder(t, "shadertoolsconfig.json", `{"root": true, "hlsl-lsp.values": {"a": 1, "b": 1, "c": 1, "another": 1}}`, "a.hlsl",
		"// hlsl-lsp: set b=2 c=2\n// hlsl-lsp: run size=(1, 1)\nfloat a, b, c; float3 main() : SV_Target { return float3(a, b, c); }")
	got := f.run(0, "run", "--format=json", "--set", "c=3", "a.hlsl")
	wantText(t, fieldsOf(t, got.out)["pixels"]+got.err, "[[1,2,3]]")
}

func TestRunSaysWhyItDidNot(t *testing.T) {
	f := newFolder(t, "a.hlsl", gradedShader, "vertex.hlsl", "float4 main() : SV_Position { return 0; }",
		"wrong.hlsl", "float4 main() : SV_Target {\nreturn missing; }")
	for _, c := range []struct {
		code       int
		args, want string
	}{
		{1, "-T ps_6_0 wrong.hlsl", "wrong.hlsl:2:8: error: "},
		{1, "--size 16000,16000 a.hlsl", "a.hlsl:3:8: error: 16000 by 16000 by 1 passes the limit"},
		{2, "vertex.hlsl", "vertex.hlsl has no pixel or compute shader"},
		{2, "--set gain a.hlsl", "--set takes NAME=VALUE"},
		{2, "--set gain=much a.hlsl", `value "gain": "much" is not a number`},
		{2, "--at one a.hlsl", "--at must be up to 3 whole numbers"},
		{2, "-o a.gif a.hlsl", ".png or .dds"},
		{2, "--inputs gone.json a.hlsl", "gone.json"},
	} {
		if got := f.run(c.code, append([]string{"run"}, strings.Fields(c.args)...)...).err; !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.args, got, c.want)
		}
	}
}
