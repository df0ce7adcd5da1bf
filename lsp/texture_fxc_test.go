package lsp

import (
	"fmt"
	"os"
	"slices"
	"testing"
)

const fxcRole = "HLSL_LSP_TEST_FXC_ROLE"

// The test binary stands in for an FXC that rejects what lacks -Gec.
func init() {
	if os.Getenv(fxcRole) == "" {
		return
	}
	shader := os.Args[len(os.Args)-1]
	if !slices.Contains(os.Args, "-Gec") {
		fmt.Fprintf(os.Stderr, "%s(3,10-12): error X1: only FXC's\n", shader)
		os.Exit(1)
	}
	fmt.Printf("#line 3 \"%s\"\nfrom_the_stand_in r0\n", shader)
	os.Exit(0)
}

func withFXCStandIn(t *testing.T, text string, flags ...string) *editor {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv(fxcRole, "yes")
	return openShader(t, setup{options: object{"fxc": object{"path": self, "checkOnSave": true}, "flags": flags}}, text)
}

const legacyShader = "sampler2D map;\nfloat4 main(float2 uv : TEXCOORD) : SV_Target {\n  return tex2D(map, uv);\n}"

func TestFXCListsALineAtAnAssumedModel(t *testing.T) {
	e := withFXCStandIn(t, legacyShader)
	var shown listing
	e.call(listingRequest, e.actionTitled("tex2D", "FXC's own").Command.Arguments[0], &shown)
	expectParts(t, shown.Text, "// FXC's own listing of a.hlsl:3", "// ps_5_0 main", "from_the_stand_in r0")
}

func TestFXCAddsItsOwnErrorsOnSave(t *testing.T) {
	e := withFXCStandIn(t, legacyShader, "-T", "ps_3_0")
	e.save("a.hlsl")
	d := e.diagnosticsWhen("a.hlsl", "FXC's error", func(list []testDiagnostic) bool { return len(list) > 0 })[0]
	if d.Source != "fxc" || d.Message != "FXC: X1: only FXC's" || e.textOf("a.hlsl", d.Range) != "tex2D" {
		t.Errorf("got %+v", d)
	}
}
