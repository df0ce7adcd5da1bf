//go:build tools

package dxc

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis/target"
	"hlsl-lsp/internal/recorded"
)

const header = `Texture2D albedo;
SamplerState smooth;
float4 shade(float2 uv) {
  return albedo.Sample(smooth, uv, int2(OFFSET, -2));
}
`

// TestRealCompiler needs a C compiler, spirv-dis, and DXC's shared library named by HLSL_LSP_TEST_LIBDXCOMPILER.
// The source distribution of PyPI's compushady 0.17.5 has one: compushady/backends/libdxcompiler_x86_64.so.3.7.
func TestRealCompiler(t *testing.T) {
	if !filepath.IsAbs(os.Getenv("HLSL_LSP_TEST_LIBDXCOMPILER")) {
		t.Fatal("set HLSL_LSP_TEST_LIBDXCOMPILER to the absolute path of libdxcompiler")
	}
	root := t.TempDir()
	compiler := Compiler{Path: filepath.Join(root, "dxc")}
	if output, err := exec.Command("cc", "-o", compiler.Path, "testdata/front.c", "-ldl").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	shader, common := filepath.Join(root, "my shaders", "a.hlsl"), filepath.Join(root, "common", "shade.hlsli")
	for path, text := range map[string]string{shader: "stale", common: header, filepath.Join(root, "include",
		"offset.h"): "#define OFFSET STEP\n"} {
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	input := func(stage target.Stage, spirv bool) Input {
		return Input{Path: shader, Files: map[string]string{shader: `#include "offset.h"
#include "../common/shade.hlsli"
float4 paint(float2 uv : TEXCOORD) : SEMANTIC {
  float2 narrow = float3(uv, 1);
  return shade(narrow) + albedo.Load(int3(4, 5, 0));
}
`}, Target: &target.Target{
			Stage:       stage,
			Model:       target.Model66,
			Entry:       "paint",
			Language:    2021,
			SPIRV:       spirv,
			IncludeDirs: []string{filepath.Join(root, "include")},
			Defines: []target.Define{
				{Name: "STEP", Value: "3"},
				{Name: "SEMANTIC", Value: map[target.Stage]string{target.Pixel: "SV_Target", target.Vertex: "SV_Position"}[stage]},
			},
		}}
	}

	t.Run("diagnostics", func(t *testing.T) {
		check := func(input Input, severity, file string, line, column, count int) {
			t.Helper()
			got, err := compiler.Check(t.Context(), input)
			found := slices.ContainsFunc(got, func(d Diagnostic) bool {
				return d.Severity == severity && d.File == file && d.Line == line && d.Column == column
			})
			if err != nil || !found || count > 0 && len(got) != count {
				t.Errorf("want an %s at %s:%d:%d, got %+v, %v", severity, file, line, column, got, err)
			}
		}
		check(input(target.Pixel, false), "warning", shader, 4, 10, 1)
		check(input(target.Vertex, false), "error", common, 4, 10, 0)
		unsaved := input(target.Pixel, true)
		unsaved.Files[common] = "\n" + strings.Replace(header, "smooth, uv", "rough, uv", 1)
		check(unsaved, "error", common, 5, 24, 0)
	})

	t.Run("listings", func(t *testing.T) {
		const sample, load = "sample.f32(60, handle, handle, ?, ?, undef, undef, 3, -2, undef, undef)",
			"textureLoad.f32(66, handle, 0, 4, 5, undef, undef, undef, undef)"
		for _, c := range []struct {
			spirv bool
			file  string
			line  int
			want  []string
		}{
			{false, common, 4, []string{sample}},
			{false, shader, 5, []string{sample, load}},
			{false, shader, 4, nil},
			{true, common, 4, []string{"OpImageSampleImplicitLod ? ConstOffset (? ?)"}},
			{true, shader, 5, []string{"OpImageFetch (? ?) Lod ?"}},
		} {
			listing, err := compiler.Listing(t.Context(), input(target.Pixel, c.spirv), c.file, c.line)
			got := slices.Concat(recorded.DXILInstructions(listing), recorded.SPIRVInstructions(listing))
			if err != nil || !slices.Equal(got, c.want) {
				t.Errorf("%s:%d: got %q, %v from\n%s", c.file, c.line, got, err, listing)
			}
		}
	})
}
