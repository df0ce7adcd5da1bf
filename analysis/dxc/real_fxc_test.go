//go:build tools

package dxc

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/recorded"
)

// TestRealFXC needs a program with the command line of fxc.exe, named by HLSL_LSP_TEST_FXC. scripts/parts/fxc.sh makes one.
func TestRealFXC(t *testing.T) {
	compiler := Compiler{Path: os.Getenv("HLSL_LSP_TEST_FXC"), FXC: true}
	if !filepath.IsAbs(compiler.Path) {
		t.Fatal("set HLSL_LSP_TEST_FXC to the absolute path of fxc")
	}
	root := t.TempDir()
	shader, common := filepath.Join(root, "My Shaders", "a.hlsl"), filepath.Join(root, "shade.hlsli")
	if err := os.WriteFile(common, []byte(header), 0o644); err != nil {
		t.Fatal(err)
	}
	const text = "#include \"shade.hlsli\"\nfloat4 paint(float2 uv : TEXCOORD) : SV_Target {\n  float2 narrow = float3(uv, 1);\n" +
		"  return shade(narrow) + albedo.Load(int3(4, 5, 0));\n}\n"
	input := Input{Path: shader, Files: map[string]string{shader: text}, Target: &target.Target{
		Stage: target.Pixel, Model: target.Model41, Entry: "paint", IncludeDirs: []string{root},
		Defines: []target.Define{{Name: "OFFSET", Value: "3"}},
	}}
	wantListing := func(file string, line int, want ...string) {
		t.Helper()
		if listing, err := compiler.Listing(t.Context(), input, file, line); !slices.Equal(recorded.DXBCInstructions(listing), want) {
			t.Errorf("%s:%d: got %q, %v, want %q", file, line, listing, err, want)
		}
	}
	wantFirst := func(severity, file string, line int) {
		t.Helper()
		got, err := compiler.Check(t.Context(), input)
		if err != nil || len(got) == 0 || got[0].Severity != severity || got[0].File != file || got[0].Line != line {
			t.Errorf("want an %s at %s:%d, got %+v, %v", severity, file, line, got, err)
		}
	}
	wantListing(shader, 4, "ld/3")
	wantListing(common, 4, "sample_aoffimmi(3,-2,0)/4")
	wantFirst("warning", shader, 3)
	input.Files[common] = "\n" + strings.Replace(header, "smooth, uv", "rough, uv", 1)
	wantFirst("error", common, 5)
}
