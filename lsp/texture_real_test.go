//go:build tools

package lsp

import (
	"os"
	"os/exec"
	"path/filepath"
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
	e.replace("a.hlsl", "return", "float3x3 m = uv; return")
	e.save("a.hlsl")
	list := e.diagnosticsWhen("a.hlsl", "DXC's error", func(list []testDiagnostic) bool { return len(list) > 1 })
	if len(list) != 2 || list[1].Source != "dxc" || list[1].Range.Start.Line != 3 {
		t.Errorf("got %+v", list)
	}
	e.replace("a.hlsl", "float3x3 m = uv; ", "")
	e.replace("a.hlsl", "Smaple", "Sample")
	expectParts(t, e.listingAt("return", dxcKind).Text, "DXC's own listing", "@dx.op.sample.f32")
}
