package assist_test

import (
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/source"
)

func TestAnIntrinsicShowsTheTypesOfItsCall(t *testing.T) {
	for marked, want := range map[string]string{
		"float3 f(float3x4 m, float4 v) { return ‸mul(m, v); }": "float3 mul(float3x4 a, float4 b)",
		"void f(float2 a) { ‸sincos(a, a, a); }":                "void sincos(float2 x, out float2 sine, out float2 cosine)",
		"float f() { return ‸abs(missing); }":                   "T abs(T x)",
	} {
		if got, _, _ := strings.Cut(hoverText(t, marked), "\n"); got != want {
			t.Errorf("%s: got %q, want %q", marked, got, want)
		}
	}
	s := open(t, "float3 f(float3 a) { return max(a, ‸0); }")
	if help := s.SignatureHelp(t.Context(), s.cursor); help.Signatures[help.Active].Label != "float3 max(float3 a, float3 b)" {
		t.Errorf("got %+v", help)
	}
}

func TestHintsNameLiteralAndOutputArguments(t *testing.T) {
	const declarations = "void blur(float radius, bool wide, out float sum, int taps = 4) { sum = 0; }\n" +
		"struct S { void add(inout float total, float part) {} };\n#define BLUR(x) blur(1, true, x)\n#define TWO 2\n"
	for body, want := range map[string]string{
		"blur(-1.5, true, a);":    "blur(radius:-1.5, wide:true, out sum:a);",
		"blur(a, a > 1, sum, 8);": "blur(a, a > 1, out:sum, taps:8);",
		"s.add(a, 2);":            "s.add(inout total:a, part:2);",
		"BLUR(a); s.add(a, TWO);": "BLUR(a); s.add(inout total:a, TWO);",
		"s.add(a, max(1, 2));":    "s.add(inout total:a, max(1, 2));",
		"a = max(1, 2);":          "a = max(1, 2);",
	} {
		const head = declarations + "void f(S s, float a, float sum) { "
		s := open(t, head+body+" }")
		got := s.File.Text
		for _, hint := range slices.Backward(s.Hints(t.Context(), source.Span{File: s.File.ID, End: uint32(len(got))})) {
			got = got[:hint.Offset] + hint.Name + ":" + got[hint.Offset:]
		}
		if got != head+want+" }" {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
