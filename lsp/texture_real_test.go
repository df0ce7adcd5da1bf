//go:build tools

package lsp

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// TestRealDXCInTheEditor needs what TestRealCompiler of package dxc does.
func TestRealDXCInTheEditor(t *testing.T) {
	if !filepath.IsAbs(os.Getenv("HLSL_LSP_TEST_LIBDXCOMPILER")) {
		t.Fatal("set HLSL_LSP_TEST_LIBDXCOMPILER to the absolute path of libdxcompiler")
	}
	compiler := filepath.Join(t.TempDir(), "dxc")
	if output, err := exec.Command("cc", "-o", compiler, "../analysis/dxc/testdata/front.c", "-ldl").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	e := openShader(t, setup{
		files: map[string]string{
			"t.hlsli": "Texture2D t; SamplerState s;\n",
		},
		options: object{"dxc": object{"path": compiler, "checkOnSave": true}},
	}, shaderForDXC)
	e.replace("a.hlsl", "return", "uv += sizeof(0); return") // An error that only DXC gives.
	e.save("a.hlsl")
	list := e.diagnosticsWhen("a.hlsl", "DXC's error", func(list []testDiagnostic) bool { return len(list) > 1 })
	if len(list) != 2 || list[1].Source != "dxc" || list[1].Range.Start.Line != 3 {
		t.Errorf("got %+v", list)
	}
	e.replace("a.hlsl", "uv += sizeof(0); ", "")
	e.replace("a.hlsl", "Smaple", "Sample")
	expectParts(t, e.listingAt("return", dxcKind).Text, "DXC's own listing", "@dx.op.sample.f32")
}

// TestRealFXCInTheEditor needs what TestRealFXC of package dxc does.
func TestRealFXCInTheEditor(t *testing.T) {
	compiler := os.Getenv("HLSL_LSP_TEST_FXC")
	if !filepath.IsAbs(compiler) {
		t.Fatal("set HLSL_LSP_TEST_FXC to the absolute path of fxc")
	}
	options := object{"fxc": object{"path": compiler, "checkOnSave": true}, "flags": []string{"-T", "ps_2_0"}}
	e := openShader(t, setup{options: options}, legacyShader)
	expectParts(t, e.listingAt("return", fxcKind).Text, "FXC's own listing", "ps_2_0 main", "texld r0, t0, s0")
	// Only the compiler counts instruction slots.
	e.replace("a.hlsl", "return", "[unroll] for (int i = 0; i < 60; i++) uv = sin(uv); return")
	e.save("a.hlsl")
	isFXCs := func(d testDiagnostic) bool { return d.Source == "fxc" }
	e.diagnosticsWhen("a.hlsl", "FXC's error", func(list []testDiagnostic) bool { return slices.ContainsFunc(list, isFXCs) })
}
