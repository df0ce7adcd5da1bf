package rootsig

import (
	"fmt"
	"strings"
	"testing"

	"hlsl-lsp/analysis/target"
)

const sound = `RootFlags(allow_stream_output | DENY_HULL_SHADER_ROOT_ACCESS), RootConstants(b0, num32BitConstants = 4),
	DescriptorTable(SRV(t2, numDescriptors = 3), UAV(u0, space = 1, numDescriptors = unbounded), visibility = SHADER_VISIBILITY_PIXEL),
	SRV(t2, visibility = SHADER_VISIBILITY_VERTEX), StaticSampler(s0, filter = FILTER_ANISOTROPIC, mipLODBias = -0.5f),`

func TestBindings(t *testing.T) {
	s, err := Parse(sound)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(s.Ranges), "[b0 t2 to t4 u0 and all after it of space 1 t2 s0]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	t3 := Range{Class: 't', First: 3, Last: 3}
	if s.Binding(t3, target.Pixel) == nil || s.Binding(t3, target.Vertex) != nil {
		t.Error("t3 is bound for pixel shaders only")
	}
	if s.Denial(target.Hull) == "" || s.Denial(target.Pixel) != "" {
		t.Error("only hull shaders are denied")
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"CBV(b0) SRV(t0)":                       "'SRV' stands where ',' should",
		"CBV(t0)":                               "takes a 'b' register",
		"CBV(space = 1)":                        "needs a 'b' register",
		"CBV(b0, space = 1, space = 2)":         "space twice",
		"RootConstants(b0)":                     "needs num32BitConstants",
		"DescriptorTabel(SRV(t0))":              "did you mean DescriptorTable?",
		"DescriptorTable(SRV(t0), Sampler(s0))": "both samplers and other resources",
		"DescriptorTable(SRV(t0)":               "it ends where ')' should follow",
		"DescriptorTable(SRV(t0, numDescriptors = 2)), SRV(t1, visibility = SHADER_VISIBILITY_PIXEL)": "t1 overlaps t0 to t1",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestEveryCutIsReadOrRefused(t *testing.T) {
	for end := range len(sound) {
		if s, err := Parse(sound[:end]); (s == nil) == (err == nil) {
			t.Errorf("%q gives %v and %v", sound[:end], s, err)
		}
	}
}
