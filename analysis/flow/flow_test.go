package flow

import (
	"fmt"
	"path/filepath"
	"testing"

	"hlsl-lsp/analysis/preprocess"
	"hlsl-lsp/analysis/source"
	"hlsl-lsp/analysis/syntax"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/types"
)

// pixelShader makes statements the body of an entry point that returns c.
func pixelShader(t *testing.T, statements string) (*types.Program, *Entry) {
	t.Helper()
	text := `
		Texture2D t, many[]; SamplerState s; float4 k;
		float half_(float x) { return x / 2; }
		float4 main(float2 p : P) : SV_Target { float4 c = 0; ` + statements + ` return c; }`
	store, flags := source.NewStore(), target.Default()
	file, err := store.Open(filepath.Join(t.TempDir(), "a.hlsl"), text, 1)
	if err != nil {
		t.Fatal(err)
	}
	runs := preprocess.NewCache().Run(t.Context(), store.View(), file, &flags, preprocess.Options{}).Runs
	program := types.Declare(syntax.Split(runs), types.Options{Target: &flags, Cache: &syntax.Cache{}})
	return program, &Entry{Function: program.Functions("main")[0], Stage: target.Pixel}
}

// copies lists the copies of the one texture call in a pixel shader's statements.
func copies(t *testing.T, statements string) []*Use {
	t.Helper()
	program, entry := pixelShader(t, statements)
	body := entry.Function.Body()
	if len(body.Errors) > 0 {
		t.Fatalf("%s does not parse", statements)
	}
	return Analyze(program, entry, true).Uses(body.Textures[0].Expr)
}

func TestWhatTheOptimiserKeeps(t *testing.T) {
	const sample = " c = t.Sample(s, p);"
	for statements, want := range map[string]Liveness{
		sample:                                Live,
		"if (k.x > 0)" + sample:               Live,
		"if (half_(2) != 1)" + sample:         Dead,
		"t.Sample(s, p);":                     Dead,
		sample + " c = 1;":                    Dead,
		sample + " c *= 0;":                   Dead,
		"if (k.x > 0) if (k.x <= 0)" + sample: MaybeLive,

		// A conversion changes what a value can be.
		"int i = p.x > 0 ? 0.25 : 0.5; if (i != 0)" + sample:              Dead,
		"int i = p.x > 0 ? 0.25 : 0.5; if (i == 0)" + sample:              Live,
		"int2 i = int2(p.x > 0 ? 0.25 : 0.5, 1); if (i.x)" + sample:       Dead,
		"uint u = p.x > 0 ? -1 : 1; if (u > 5)" + sample:                  Live,
		"bool b = p.x > 0 ? 2 : 3; if (b + b != 2)" + sample:              Dead,
		"int i = p.x > 0 ? 1 : 3; i *= 0.25; if (i)" + sample:             Dead,
		"float f = (uint)p.x & 0x80000000u; if ((uint)f & 1)" + sample:    Live,
		"uint64_t big = 1ull << 60; if (big + 1 == big)" + sample:         Dead,
		"if (((uint)p.x & 3) > 3)" + sample:                               Dead,
		"float f = 0.5; if (p.x > 0) f = 0.75; if ((int)f == 1)" + sample: Dead,
	} {
		got := Dead
		for _, use := range copies(t, statements) {
			got = max(got, use.Liveness())
		}
		if got != want {
			t.Errorf("%s: liveness %d, want %d", statements, got, want)
		}
	}
}

func TestEachIterationHasItsOwnOffset(t *testing.T) {
	var offsets [][]float64
	for _, use := range copies(t, "for (float f = -1.5; f < 1; f++) c += t.Sample(s, p, int2(f, 2));") {
		offsets = append(offsets, use.Argument(2).Numbers)
	}
	if got, want := fmt.Sprint(offsets), "[[-1 2] [0 2] [0 2]]"; got != want {
		t.Errorf("the offsets are %s, want %s", got, want)
	}
}

func TestALoopMayCountInItsCondition(t *testing.T) {
	if got := len(copies(t, "int i = 0; do c += t.Sample(s, p, i); while (++i < 3);")); got != 3 {
		t.Errorf("%d copies, want 3", got)
	}
}

func TestWhatSplitsAQuad(t *testing.T) {
	for guard, splits := range map[string]bool{
		"if (p.x > 0)":                    true,
		"if (p.x > 0) return 0;":          true,
		"for (int i = 0; i < p.x; i++)":   true,
		"if (k.x > 0)":                    false,
		"[flatten] if (p.x > 0)":          false,
		"if (WaveActiveAnyTrue(p.x > 0))": false,

		// Only the tests for 0 and 1 can tell the pixels apart.
		"float mode = k.x; if (p.x > 0 && mode == 0) mode = 1; if (mode == 1)":         true,
		"float mode = k.x; if (p.x > 0 && mode == 0) mode = 1; if (mode != 0)":         true,
		"float mode = k.x; if (p.x > 0 && mode == 0) mode = 1; if (mode == 4)":         false,
		"float mode = k.x; if (p.x > 0 || mode == 0) mode = 1; if (mode == 4)":         true,
		"float mode = k.x; if (p.x > 0 && mode == 0) {} else mode = 1; if (mode == 4)": true,
	} {
		use := copies(t, guard+" c += t.Sample(s, p * 2);")[0]
		if (use.Divergence() != nil) != splits {
			t.Errorf("%s: want divergence %v", guard, splits)
		}
	}
}
