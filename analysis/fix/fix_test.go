package fix_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/lint"
	"hlsl-lsp/analysis/source"
)

func vertexShader(body string) string {
	return "Texture2D t; SamplerState s;\nfloat4 main(float2 uv : UV, float3 p : P) : SV_Position {\n  float4 c = 0;\n" + body +
		"\n  return c;\n}\n"
}

// settle fixes a shader. tamper, if set, may change the first check's findings.
func settle(t *testing.T, text string, tamper func([]*lint.Diagnostic)) *analysis.Fixed {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a.hlsl")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	options := analysis.Fixing{Paths: []string{path}, Flags: &analysis.Flags{Args: []string{"-T", "vs_6_0"}}, Unsafe: true}
	w := analysis.NewWorkspace()
	start := w.Snapshot()
	report := start.Check(t.Context(), options.Paths, options.Flags, nil)
	if tamper != nil {
		tamper(report.Diagnostics)
	}
	return w.Fix(t.Context(), start, report, options)
}

func wantOutcome(t *testing.T, got *analysis.Fixed, text string, applied, refused int) {
	t.Helper()
	if len(got.Changes) != 1 {
		t.Fatalf("%d files changed", len(got.Changes))
	}
	if after := got.Changes[0].After.Text; after != text || got.Applied != applied || got.Refused != refused {
		t.Errorf("applied %d and refused %d, want %d and %d; got:\n%s\nwant:\n%s", got.Applied, got.Refused, applied, refused, after, text)
	}
}

func TestFixesThatTouchTakeTurns(t *testing.T) {
	got := settle(t, vertexShader("c = t.Sample(s, p) + t.Sample(s, t.Sample(s, uv).xy);"), nil)
	wantOutcome(t, got, vertexShader("c = t.SampleLevel(s, p.xy, 0) + t.SampleLevel(s, t.SampleLevel(s, uv, 0).xy, 0);"), 4, 0)
	if len(got.Report.Diagnostics) > 0 {
		t.Errorf("left: %s", got.Report.Diagnostics[0].Message)
	}
}

func TestABadFixIsLeftOutAndTheRestAreKept(t *testing.T) {
	const good, fixed = "c += t.SampleLevel(s, p, 0);\n", "c += t.SampleLevel(s, p.xy, 0);\n"
	for name, text := range map[string]string{"new error": ".xy +", "no help": " "} {
		t.Run(name, func(t *testing.T) {
			got := settle(t, vertexShader(strings.Repeat(good, 5)), func(found []*lint.Diagnostic) {
				d := found[2]
				end := source.Span{File: d.Span.File, Start: d.Span.End, End: d.Span.End}
				d.Fixes = []lint.Fix{{Title: "Spoil it", Edits: []lint.Edit{{Span: end, Text: text}}}}
			})
			// The next round's findings are the checker's own, so the third line gets its proper fix then.
			wantOutcome(t, got, vertexShader(strings.Repeat(fixed, 5)), 5, 1)
		})
	}
}

func TestAnOldErrorThatMovesDoesNotStopAFix(t *testing.T) {
	got := settle(t, vertexShader("c = t.SampleLevel(s, p, 0); c += t.Load();"), nil)
	wantOutcome(t, got, vertexShader("c = t.SampleLevel(s, p.xy, 0); c += t.Load();"), 1, 0)
	if len(got.Report.Diagnostics) != 1 {
		t.Errorf("%d findings are left, want the one without a fix", len(got.Report.Diagnostics))
	}
}

func TestAFileThatChangedMeanwhileIsNotOverwritten(t *testing.T) {
	change := settle(t, vertexShader("c = t.Sample(s, uv);"), nil).Changes[0]
	const edited = "// Saved by the editor in between.\n"
	if err := os.WriteFile(change.Before.Path, []byte(edited), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := change.Write(); err == nil || !strings.Contains(err.Error(), "a.hlsl changed while") {
		t.Errorf("got error %v", err)
	}
	if now, err := os.ReadFile(change.Before.Path); string(now) != edited {
		t.Errorf("the file holds %q (%v)", now, err)
	}
}
