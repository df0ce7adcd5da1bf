package preview_test

import (
	"slices"
	"testing"
)

func TestDirect3D9sFunctionsAreSampled(t *testing.T) {
	const named = "// hlsl-lsp: texture \"four.png\"\n"
	const commented = named + "sampler2D s; // hlsl-lsp: sampler filter=point"
	const block = named + "texture map;\nsampler s = sampler_state { Texture = <map>; AddressV = Clamp; };"
	green, blue := []float64{0, 1, 0, 1}, []float64{0, 0, 1, 1}
	for _, c := range []struct {
		declaration, call, state string
		want                     []float64
	}{
		{commented, "tex2D(s, float2(0.75, 0.25))", "filter=point address=clamp", green},
		{commented, "tex2Dlod(s, float4(0.25, 0.75, 9, 0))", "filter=point address=clamp", blue},
		{commented, "tex2Dproj(s, float4(3, 1, 0, 4))", "filter=point address=clamp", green},
		{block, "tex2D(s, float2(1.25, 1.25))", "filter=point address=wrap,clamp,wrap maxLod=0", blue},
	} {
		p := probed(t, c.declaration+pixel("return $"+c.call+";"), "")
		if !slices.Equal(p.Value, c.want) || p.Sampler.State.String() != c.state || p.Problems != nil {
			t.Errorf("%s: got %v with %s %q, want %v with %s", c.call, p.Value, p.Sampler.State, p.Problems, c.want, c.state)
		}
	}
}
