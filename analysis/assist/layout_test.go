package assist_test

import (
	"strings"
	"testing"
)

func hoverText(t *testing.T, marked string) string {
	t.Helper()
	s := open(t, marked)
	var lines []string
	if hover := s.Hover(t.Context(), s.cursor); hover != nil {
		for _, block := range hover.Blocks {
			lines = append(lines, block.Text)
		}
	}
	return strings.Join(lines, "\n")
}

func TestHoverOnABufferGivesItsLayout(t *testing.T) {
	const want = `cbuffer Frame : register(b0)
52 bytes in a constant buffer (Direct3D), of which 12 are padding. In whole registers it takes 64.
// offset  size
        0     8  float2 size
        8     8  // padding
       16    12  float3 sun
       28     4  // padding
       32    20  float weights[2] // stride 16`
	if got := hoverText(t, "cbuffer ‸Frame : register(b0) { float2 size; float3 sun; float weights[2]; }"); got != want {
		t.Errorf("got:\n%s", got)
	}
}

func TestLayoutFollowsTheUseAndTheTarget(t *testing.T) {
	const light, vulkan = "struct Light { float2 a; float3 ‸b; float2 c; };", "// hlsl-lsp: target -T lib_6_6 -spirv"
	for marked, want := range map[string]string{
		light + "StructuredBuffer<Light> all;": "Offset 8, size 12, in a structured buffer (Direct3D).",
		light + "ConstantBuffer<Light> one;":   "Offset 16, size 12, then 4 bytes of padding, in a constant buffer (Direct3D).",
		light: "Offset 16, size 12, then 4 bytes of padding, in a constant buffer (Direct3D). " +
			"Offset 8, size 12, in a structured buffer (Direct3D).",
		vulkan + "\n" + light + "[[vk::push_constant]] Light one;": "Offset 16, size 12, then 4 bytes of padding, " +
			"in push constants (Vulkan, relaxed std430).",
		vulkan + " -fvk-use-scalar-layout\n" + light + "cbuffer B { Light l[2]; }": "Offset 8, size 12, " +
			"in a constant buffer (Vulkan, scalar layout).",
		"struct S { uint a : 8; uint ‸b : 4; }; RWStructuredBuffer<S> s;": "Offset 0, size 4, bits 8 to 11, " +
			"in a structured buffer (Direct3D).",
	} {
		if got := hoverText(t, marked); !strings.HasSuffix(got, "\n"+want) {
			t.Errorf("%s\ngives %s", marked, got)
		}
	}
}

func TestNoLayoutIsGivenThatMayBeWrong(t *testing.T) {
	for _, marked := range []string{
		"cbuffer B { Missing a; float ‸b; }",
		"cbuffer B { float a[MISSING]; float ‸b; }",
		"cbuffer B { float4 a b; float ‸c; }",
		"cbuffer B { MISSING_MEMBERS float ‸c; }",
		"cbuffer B { MISSING(a); float ‸c; }",
		"cbuffer B { min16float a; float ‸c; }",
		"// hlsl-lsp: target -T lib_6_6 -spirv -fvk-use-scalar-layout\nstruct S { double a; float ‸b; };",
		"struct S { float4 a b; float ‸c; };",
		"struct Vertex { float3 position : POSITION; float2 ‸uv : TEXCOORD; };",
		"// hlsl-lsp: target -T lib_6_6 -spirv -fvk-use-dx-layout\ncbuffer B { float ‸a; }",
	} {
		if got := hoverText(t, marked); got == "" || strings.Contains(got, "Offset") {
			t.Errorf("%s gives %q", marked, got)
		}
	}
}
