package pattern

import (
	"math"
	"slices"
	"testing"

	"hlsl-lsp/analysis/sampler"
)

func TestAResultTellsWhereItWasRead(t *testing.T) {
	for _, c := range []struct {
		name           string
		kind           sampler.Kind
		method         string
		location, want []float64
		legend         string
	}{
		{"Texture1D", sampler.Float, "SampleLevel", []float64{0.25}, []float64{0.25, 0.5, 0.15, 1}, "red is u, blue is the mip / 10"},
		{"Texture2DArray", sampler.Float, "SampleLevel", []float64{0.25, 0.75, 2}, []float64{0.25, 0.75, 0.15, 0.98},
			"red is u, green is v, blue is the mip / 10, alpha is 1 - the slice / 100"},
		{"Texture3D", sampler.Unorm, "SampleLevel", []float64{0.25, 0.75, 0.5}, []float64{0.25, 0.75, 0.15, 0.5},
			"red is u, green is v, blue is the mip / 10, alpha is w"},
		{"TextureCubeArray", sampler.Float, "SampleLevel", []float64{0, -1, 0, 1}, []float64{0.5, 0.5, 0.15, 0.91},
			"red is u, green is v, blue is the mip / 10, alpha is 1 - (6 × the cube + the face) / 100"},
		{"Texture2DMS", sampler.Uint, "Load", []float64{5, 6}, []float64{5, 6, 3, 0}, "red is x, green is y, blue is the sample"},
	} {
		textureType, _ := sampler.ParseType(c.name)
		texture := New(textureType, c.kind)
		result, err := sampler.Run(texture, sampler.DefaultState(),
			sampler.Request{Method: c.method, Location: c.location, Lod: 1.5, Sample: 3})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(result.Value, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) || Legend(texture) != c.legend {
			t.Errorf("%s: got %v, where %s", c.name, result.Value, Legend(texture))
		}
	}
}
