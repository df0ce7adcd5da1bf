package assist_test

import (
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/assist"
	"hlsl-lsp/analysis/source"
)

func TestSignatureHelpSaysWhatIsPacked(t *testing.T) {
	s := open(t, "sampler2D map; float4 f() { return tex2Dlod(map, ‸")
	help := s.SignatureHelp(t.Context(), s.cursor)
	if help == nil || help.Signatures[0].Label != "float4 tex2Dlod(sampler2D s, float4 location)" ||
		!strings.Contains(help.Signatures[0].Parameters[help.Argument].Doc, "In w: the level of detail") {
		t.Errorf("got %+v", help)
	}
}

func TestCompletionOfDirect3D9sNames(t *testing.T) {
	s := open(t, "samplerCUBE sky; SamplerState state; sampler2D map; float4 f() { float near; return tex2D(‸")
	if first := s.Complete(t.Context(), s.cursor, false).Items[0]; first.Label != "map" {
		t.Errorf("%s comes first", first.Label)
	}
	s = open(t, "sampler‸")
	items := s.Complete(t.Context(), s.cursor, false).Items
	if !slices.ContainsFunc(items, func(c assist.Completion) bool { return c.Label == "sampler2D" }) {
		t.Error("sampler2D is not offered")
	}
}

func TestHintsNameOnlyTheLastComponentOfAPackedArgument(t *testing.T) {
	s := open(t, `sampler2D map; float4 f(float4 p) {
  return tex2Dlod(map, p) + tex2Dlod(map, float4(p.xy, 0, «»2)) + tex2Dbias(map, float4(p.xy, p.zw)) + tex2Dproj(map, float4(p.xyz, 2));
}`)
	hints := s.Hints(t.Context(), source.Span{File: s.File.ID, End: uint32(len(s.File.Text))})
	if len(hints) != 1 || hints[0].Offset != s.marked[0].Start || hints[0].Name != "lod" {
		t.Errorf("got %+v", hints)
	}
}
