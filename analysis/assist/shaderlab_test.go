package assist_test

import (
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/assist"
)

const water = `Shader "Sea/Water" {
  Properties {
    [Header(Look)] _Tint ("Tint", Color) = (1, 1, 1, 1)
    _Waves ("Waves", 2D) = "white" {}
    [Enum(Off, 0, On, 1)] _Cull ("Cull", Float) = 0
  }
  SubShader {
    Pass {
      Name "Surface"
      Cull [_Cull]
      HLSLPROGRAM
      #pragma vertex vert
      #pragma multi_compile _ FOAM
      float4 _Tint;
      float4 vert(float4 p : POSITION) : SV_Position { return p * _Tint; }
      #if defined(RIPPLES)
      #endif
      ENDHLSL
    }
    Pass {
      HLSLPROGRAM
      #pragma fragment frag
      half4 _Tint;
      float4 frag() : SV_Target { return _Tint; }
      ENDHLSL
    }
  }
  SubShader { Pass { } }
}`

func openWater(t *testing.T, replacements ...string) *shader {
	return openAs(t, "a.shader", strings.NewReplacer(replacements...).Replace(water))
}

func TestShaderLabOutline(t *testing.T) {
	const want = "Shader Sea/Water{Properties{_Tint _Waves _Cull} " +
		"SubShader 0{Pass Surface{_Tint vert} Pass 1{_Tint frag}} SubShader 1{Pass 0}}"
	if got := outlineText(openWater(t).Outline(t.Context())); got != want {
		t.Errorf("got %s", got)
	}
}

func TestShaderLabDefinition(t *testing.T) {
	for _, replacements := range [][]string{
		{"] _Tint", "] ‸_Tint", "4 _Tint;", "4 «_Tint»;"},
		{"[_Cull]", "[‸_Cull]", "] _Cull", "] «_Cull»"},
		{"_Waves", "‸_Waves"},
	} {
		s := openWater(t, replacements...)
		s.wantMarked(t, s.Definition(t.Context(), s.cursor))
	}
}

func TestShaderLabCompletion(t *testing.T) {
	for _, c := range []struct{ old, typed, offered, absent string }{
		{`2D) = "white" {}`, "2‸", "2DArray", "Color"},
		{"Float) = 0", "‸", "Range", "float4"},
		{"[_Cull]", "[‸]", "_Cull", "Float"},
		{"[_Cull]", "‸", "Front", "ZTest"},
		{`Name "Surface"`, "‸", "ZTest", "SubShader"},
		{`Name "Surface"`, `Tags { "Queue" = "‸" }`, "Geometry", "Queue"},
		{"vertex vert", "‸", "multi_compile", "vert"},
		{"vertex vert", "vertex ‸", "vert", "frag"},
		{"fragment frag", "fragment ‸", "frag", "vert"},
		{"_ FOAM", "_ ‸", "RIPPLES", "defined"},
		{"defined(RIPPLES)", "defined(‸)", "FOAM", "_"},
	} {
		s := openWater(t, c.old, c.typed)
		items := s.Complete(t.Context(), s.cursor, false).Items
		has := func(label string) bool {
			return slices.ContainsFunc(items, func(item assist.Completion) bool { return item.Label == label && item.Arguments == nil })
		}
		if !has(c.offered) || has(c.absent) {
			t.Errorf("%s: %s is offered: %v, and %s: %v", c.typed, c.offered, has(c.offered), c.absent, has(c.absent))
		}
	}
}

func TestShaderLabHover(t *testing.T) {
	for _, c := range []struct{ old, marked, want string }{
		{"Cull [", "Cu‸ll [", "Which side of a triangle"},
		{"[_Cull]", "[_Cu‸ll]", `_Cull ("Cull", Float) = 0`},
		{"Pass {\n      Name", "Pa‸ss {\n      Name", "2 variants"},
	} {
		s := openWater(t, c.old, c.marked)
		has := func(b assist.Block) bool { return strings.Contains(b.Text, c.want) }
		if h := s.Hover(t.Context(), s.cursor); h == nil || !slices.ContainsFunc(h.Blocks, has) {
			t.Errorf("%s: got %+v", c.marked, h)
		}
	}
}
