package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

const dxcRole, dxcWitness = "HLSL_LSP_TEST_DXC_ROLE", "HLSL_LSP_TEST_DXC_WITNESS"

// The test binary stands in for a DXC whose newest model is 6.8.
func init() {
	role, shader := os.Getenv(dxcRole), os.Args[len(os.Args)-1]
	if role == "" {
		return
	}
	_ = os.WriteFile(os.Getenv(dxcWitness), nil, 0o644)
	text, _ := os.ReadFile(shader)
	switch {
	case role == "hang":
		time.Sleep(time.Hour)
	case role == "crash":
		fmt.Fprintln(os.Stderr, "[access](command:violation) in process", os.Getpid())
	case slices.Contains(os.Args, "-Tps_6_9"):
		fmt.Fprintln(os.Stderr, "error: invalid profile ps_6_9")
	case role == "errors":
		fmt.Fprintf(
			os.Stderr,
			"%[1]s:3:10: error: the same as ours\n%[1]s:4:3: error: only DXC's\n%[1]s:4:3: warning: no error\n"+
				"%s:1:1: error: in the header\n",
			shader,
			filepath.Join(filepath.Dir(shader), "t.hlsli"),
		)
	default:
		fmt.Printf("  %%1 = call float @read.%d.bytes(), !dbg !3\n!1 = !DIFile(filename: \"%s\", directory: \"\")\n"+
			"!2 = !DISubprogram(name: \"main\", scope: !1, file: !1, line: 1)\n!3 = !DILocation(line: 4, column: 1, scope: !2)\n",
			len(text), shader)
		os.Exit(0)
	}
	os.Exit(5)
}

const shaderForDXC = `#include "t.hlsli"
float4 main(float2 uv : UV) : SV_Target {
  uv += t.Smaple(s, uv).xy;
  return t.Sample(s, uv);
}`

// withStandIn returns an editor, and a function that reports whether the compiler has run.
func withStandIn(t *testing.T, role string, options object) (*editor, func() bool) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	witness := filepath.Join(t.TempDir(), "ran")
	t.Setenv(dxcRole, role)
	t.Setenv(dxcWitness, witness)
	if role == "missing" {
		self += "-gone"
	}
	options = withFields(object{"dxc": object{"path": self, "checkOnSave": true}}, options)
	e := openShader(t, setup{files: map[string]string{"t.hlsli": "Texture2D t; SamplerState s;\n"}, options: options}, shaderForDXC)
	return e, func() bool { _, err := os.Stat(witness); return err == nil }
}

func TestDXCListsALineOfTheBuffer(t *testing.T) {
	e, _ := withStandIn(t, "list", nil)
	e.replace("a.hlsl", "Smaple", " Sample")
	var shown listing
	e.call(listingRequest, e.actionTitled("return t.‸Sample", "DXC's own").Command.Arguments[0], &shown)
	expectParts(
		t,
		shown.Text,
		"; DXC's own listing of a.hlsl:4",
		"ps_6_8 main",
		fmt.Sprintf("@read.%d.bytes", len(shaderForDXC)+1),
		"!preview",
	)
	expectParts(t, e.listingAt("float4 main", dxcKind).Text, "no instruction")
}

func TestDXCAddsItsOwnErrorsOnSave(t *testing.T) {
	e, _ := withStandIn(t, "errors", nil)
	e.save("a.hlsl")
	var got []string
	for _, d := range e.diagnosticsWhen("a.hlsl", "DXC's errors", func(list []testDiagnostic) bool { return len(list) > 1 })[1:] {
		got = append(got, d.Source+" at "+e.textOf("a.hlsl", d.Range)+": "+d.Message)
	}
	if want := []string{"dxc at return: DXC: only DXC's", `dxc at "t.hlsli": DXC: in t.hlsli:1: in the header`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	e.replace("a.hlsl", "Smaple", "Sample")
	e.expectCodes("a.hlsl")
}

func TestAFailingDXCGivesOneMessage(t *testing.T) {
	for role, want := range map[string]string{"missing": "DXC was not found", "hang": "DXC did not finish", "crash": "DXC failed"} {
		t.Run(role, func(t *testing.T) {
			if usual := dxcTimeout; role == "hang" {
				dxcTimeout = 200 * time.Millisecond
				t.Cleanup(func() { dxcTimeout = usual })
			}
			e, _ := withStandIn(t, role, nil)
			e.save("a.hlsl")
			e.expect("window/showMessage", want)
			e.save("a.hlsl")
			// Two runs on request take longer than the one that the second save started.
			for range 2 {
				err := e.try(listingRequest, withFields(e.at("a.hlsl", "return"), object{"kind": dxcKind}), nil)
				if err == nil || !strings.Contains(err.Message, want) {
					t.Errorf("got %v", err)
				}
			}
			expectParts(t, e.hover("a.hlsl", "return t.‸Sample"), "dx.op.sample")
			expectParts(t, e.logged(), "!](")
			if count := strings.Count(e.logged(), want); count != 1 {
				t.Errorf("told %d times:\n%s", count, e.logged())
			}
		})
	}
}

func TestDXCNeverRunsWithoutTrust(t *testing.T) {
	e, ran := withStandIn(t, "errors", object{"trusted": false})
	e.save("a.hlsl")
	e.command(showListingCommand, withFields(e.at("a.hlsl", "return"), object{"kind": dxcKind}), nil)
	e.expect("window/showMessage", "not trusted")
	offered := slices.ContainsFunc(e.actions("a.hlsl", "return"), func(a testAction) bool { return strings.Contains(a.Title, "DXC") })
	// A save's check runs in the background, so the hook is also called here, where it can be waited for.
	s := &server{}
	settings := defaultSettings()
	settings.DXC.CheckOnSave = true
	found, err := (&request{ctx: t.Context(), server: s, state: &state{settings: settings}}).checkWithCompilers(nil)
	if offered || ran() || found != nil || err != nil {
		t.Errorf("offered: %v, ran: %v, found: %v, %v", offered, ran(), found, err)
	}
}
