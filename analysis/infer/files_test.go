package infer

import (
	"testing"

	"hlsl-lsp/analysis/target"
)

func TestStageOfFile(t *testing.T) {
	for name, want := range map[string]target.Stage{
		"BlurCS.hlsl": target.Compute, "sky.vert": target.Vertex, "SKY.FRAG": target.Pixel, "water_ps.hlsl": target.Pixel,
		"VSShadow.hlsl": target.Vertex, "terrain.vs.hlsl": target.Vertex, "pass3GS.hlsl": target.Geometry,
		"Maps.hlsl": target.NoStage, "PHYSICS.hlsl": target.NoStage, "lit_vs_ps.hlsl": target.NoStage,
	} {
		if got := StageOfFile(name); got != want {
			t.Errorf("%s is a %s shader, want %s", name, got, want)
		}
	}
}

func TestIsHLSL(t *testing.T) {
	for text, want := range map[string]bool{
		"float4 main() : SV_Target { return 0; }":                 true,
		"[numthreads(1, 1, 1)] void main() {}":                    true,
		"#version 450\n#define float4 vec4\nfloat4 float3 float2": false,
		"layout(location = 0) out vec4 color; void main() {}":     false,
		"%YAML 1.1\nMesh:\n  m_Name: rock":                        false,
	} {
		if IsHLSL(text) != want {
			t.Errorf("IsHLSL(%q) is not %v", text, want)
		}
	}
}

func TestKindOf(t *testing.T) {
	for name, want := range map[string]FileKind{
		"Blur.HLSL": Shader, "common.hlsli": Header, "sky.psh": MaybeGLSL, "draw.effect": MaybeGLSL, "Water.shader": ShaderLab,
		"Player.cs": NotShader, "shared.h": NotShader,
	} {
		if got := KindOf(name); got != want {
			t.Errorf("%s is of kind %d, want %d", name, got, want)
		}
	}
}
