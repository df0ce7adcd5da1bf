package pipeline_test

import "testing"

func TestAPackedArgumentIsEvaluatedOnce(t *testing.T) {
	const declarations = `sampler2D map = sampler_state { AddressU = Clamp; };
static int calls; float4 right() { calls++; return float4(0.75, 0.5, 0, 0); }`
	const body = "Out[0] = tex2Dlod(map, right()).x; Out[1] = calls; Out[2] = tex2Dlod(map, float4(-3.25, 0.5, 0, 0)).x;"
	const image = `"map": {"format": "R32_FLOAT", "size": [2, 1], "mips": [[10, 20]]}`
	result := ran(t, computeShader(1, declarations, body), oneGroup(3, image), "-T", "cs_5_0", "-Gec")
	if got := intsOf(result.Resources[0].Items[0].Bytes); got != "20 1 10" {
		t.Errorf("got %s, want the right texel, one call, and the clamped left texel", got)
	}
}

func TestReShadesOffsetsFetchesAndGathersReadTheRightTexels(t *testing.T) {
	const effect = `// __RESHADE__
texture2D mapTexture; sampler2D map { Texture = mapTexture; }; RWStructuredBuffer<int> Out : register(u0);
[numthreads(1, 1, 1)] void main() {
  Out[0] = tex2Dfetch(map, int2(1, 1)).x;
  Out[1] = tex2Dlod(map, float4(0.25, 0.25, 0, 0), int2(1, 0)).x;
  Out[2] = dot(tex2DgatherR(map, float2(0.5, 0.5)), float4(1000, 100, 10, 1));
}`
	const inputs = `{"dispatch": [1], "values": {"__textureSize": [2, 2, 1]}, "resources": {"Out": {"bytes": "000000000000000000000000"},
		"map": {"format": "R32_FLOAT", "size": [2, 2], "mips": [[1, 2, 3, 4]]}}}`
	e, err := attemptAs(t, t.Context(), "a.fx", effect, inputs)
	if err != nil || e.Result == nil {
		t.Fatal(err, e)
	}
	if got := intsOf(e.Result.Resources[0].Items[0].Bytes); got != "4 2 3421" {
		t.Errorf("got %s, want the last texel, the second, and all four in the order of a gather", got)
	}
}
