package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestTargetsThatFailDifferentlyAreEachNamed(t *testing.T) {
	r := check(t, t.TempDir(), map[string]string{"a.hlsl": `// hlsl-lsp: target -T vs_6_6 -E vertex
// hlsl-lsp: target -T cs_6_0 -E compute
// hlsl-lsp: target -T ps_6_0 -E pixel
Texture2D t; SamplerState s; RWTexture2D<float4> result;
float4 tap(float2 uv) { return t.Sample(s, uv); }
float4 vertex(float2 uv : UV) : SV_Position { return tap(uv); }
float4 pixel(float2 uv : UV) : SV_Target { return tap(uv); }
[numthreads(8, 8, 1)] void compute(uint2 id : SV_DispatchThreadID) { result[id] = tap(id); }
float4 unused() { return t.Load(); }
`}, "a.hlsl")
	var got []string
	for _, d := range r.found {
		_, line := r.place(d.Span)
		when := strings.Join(d.When, " ")
		got = append(got, fmt.Sprintf("%d %s", line, when))
		if strings.Contains(fmt.Sprint(d.Notes), "in the build "+when) != (when != "") {
			t.Errorf("%s has the notes %v", r.describe(d), d.Notes)
		}
	}
	if want := []string{"5 -T vs_6_6 -E vertex", "5 -T cs_6_0 -E compute", "9 "}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIncludersThatFailDifferentlyAreBothReported(t *testing.T) {
	const include = "#include \"tap.hlsli\"\n"
	r := check(t, t.TempDir(), map[string]string{
		"tap.hlsli": "Texture2D t; SamplerState s;\nfloat4 tap(float2 uv) { return t.Sample(s, uv); }\n",
		"a.hlsl":    include + "float4 main(float2 uv : UV) : SV_Position { return tap(uv); }\n",
		"b.hlsl":    include + "float4 main(float2 uv : UV) : SV_Position { return tap(uv * 2); }\n",
		"c.hlsl":    include + "RWBuffer<float4> o; [numthreads(3, 1, 1)] void main(uint id : SV_GroupIndex) { o[0] = tap(id); }\n",
	}, ".")
	if len(r.found) != 2 || !strings.Contains(r.found[0].Message, "no quads") || !strings.Contains(r.found[1].Message, "vertex") {
		t.Errorf("got\n%s", describeAll(r.snapshot, r.found))
	}
}
