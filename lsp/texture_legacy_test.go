package lsp

import "testing"

func TestHoverOnDirect3D9sFunctions(t *testing.T) {
	e := openShader(t, setup{options: richClient}, "sampler2D map;\nfloat4 main(float4 p : P) : SV_Target { return tex2Dproj(map, p); }")
	expectParts(t, e.hover("a.hlsl", "tex2Dproj"), "Result", "Show DXBC", "float4 tex2Dproj(sampler2D s, float4 location)",
		"FXC, model 2.0, pixel shaders.", "DXBC preview", "div %projected.xy", "sample_indexable(texture2d)",
		"In w: what the others are divided by", "!mesh", "!newest", "!SPIR-V", "!Show DXIL")
	expectParts(t, e.hover("a.hlsl", "sampler2D"), "together with its sampler")
}
