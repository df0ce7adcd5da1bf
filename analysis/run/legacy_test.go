package run_test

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
