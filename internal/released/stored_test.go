package released

import (
	"strings"
	"testing"
)

func TestConfigurationAndComments(t *testing.T) {
	found := newProject(t).findings(1, ".")
	wantItems(t, found,
		waterError,
		"shaders/blurCS.hlsl:8 error derivatives-unavailable", // The file group's profile and entry point.
		"shaders/varied.hlsl:7 error spirv-unsupported",       // A variant, with a target comment.
		"shaders/levels.hlsl:4 error truncation",
		"shaders/levels.hlsl:5 info bias-range",
		"shaders/levels.hlsl:6 hint offset-wraps")
	wantNoText(t, strings.Join(found, "\n"),
		"third_party", "configuration", "bad-comment", "unused-ignore", "preprocessor", "missing-include", "undeclared-name",
		"blurCS.hlsl:8 error truncation", "blurCS.hlsl:8 warning truncation",
		"levels.hlsl:7 error truncation", "levels.hlsl:9 error truncation", "levels.hlsl:9 info bias-range")
}

func TestInputsOfTheSampler(t *testing.T) {
	var explained struct {
		Calls []struct {
			Sample struct {
				Value  []float64
				Inputs struct {
					Sampler, Texture struct{ Source, Text string }
				}
			}
		}
	}
	decode(t, newProject(t).run(0, "explain --format json shaders/probed.hlsl"), &explained)
	if len(explained.Calls) != 2 {
		t.Fatalf("%d calls, want 2", len(explained.Calls))
	}
	commented, configured := explained.Calls[0].Sample, explained.Calls[1].Sample
	wantText(t, commented.Inputs.Texture.Source, "comment")
	wantText(t, commented.Inputs.Sampler.Text, "address=mirror")
	wantText(t, configured.Inputs.Texture.Source, "configuration")
	wantText(t, configured.Inputs.Sampler.Text, "filter=point")
	// The probe is at the centre of the image's third texel.
	if red := commented.Value[0]; red < 0.501 || red > 0.503 {
		t.Errorf("red is %v, want 128/255", red)
	}
}

func TestBaseline(t *testing.T) {
	p := newProject(t)
	p.run(0, "check --baseline baseline.json shaders/water.hlsl")
	p.run(1, "check --baseline baseline.json shaders/blurCS.hlsl")
	p.run(0, "check --write-baseline written.json shaders")
	wantFields(t, "check --write-baseline", p.read("written.json"))
	p.run(0, "check --baseline written.json shaders")
}
