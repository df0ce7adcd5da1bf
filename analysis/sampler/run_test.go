package sampler

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func textureOf(typeName, formatName string, size [3]int, texel func(Position) Color) *Texture {
	t := &Texture{Size: size, Layers: 1, Mips: FullMips(size), Samples: 1, Source: SourceFunc(texel)}
	t.Type, _ = ParseType(typeName)
	t.Format, _ = ParseFormat(formatName)
	if t.Type.Arrayed {
		t.Layers = 3
	}
	if t.Type.Multisampled {
		t.Mips, t.Samples = 1, 4
	}
	return t
}

// numbered holds x in red, y in green and the mip in blue.
func numbered(side int) *Texture {
	return textureOf("Texture2D", "R32G32B32A32_FLOAT", [3]int{side, side, 1}, func(at Position) Color {
		return Color{float64(at.X), float64(at.Y), float64(at.Mip), 1}
	})
}

func sample(t *testing.T, texture *Texture, settings string, request Request) *Result {
	t.Helper()
	state := DefaultState()
	if err := state.Apply(settings); err != nil {
		t.Fatal(err)
	}
	result, err := Run(texture, state, request)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func wantValue(t *testing.T, result *Result, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(result.Value, want, func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-6 }) {
		t.Errorf("got %v, want %v", result.Value, want)
	}
}

func wantNote(t *testing.T, result *Result, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(result.Notes, " "), part) {
		t.Errorf("no note has %q: %q", part, result.Notes)
	}
}

func at(location ...float64) []float64 { return location }

func TestTheFilterChangesAtLevelZero(t *testing.T) {
	colors := []Color{{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}, {1, 1, 1, 1}}
	texture := textureOf("Texture2D", "R32G32B32A32_FLOAT", [3]int{2, 2, 1}, func(at Position) Color { return colors[2*at.Y+at.X] })
	texture.Mips = 1
	// A quarter of the way from the first texel's centre to the last's, the weights are 9, 3, 3 and 1 sixteenths.
	point, linear := []float64{1, 0, 0, 1}, []float64{10.0 / 16, 4.0 / 16, 4.0 / 16, 1}
	for _, c := range []struct {
		settings string
		lod      float64
		want     []float64
	}{
		{"mag=point min=linear", -0.001, point}, {"mag=point min=linear", 0, point}, {"mag=point min=linear", 0.001, linear},
		{"mag=linear min=point", -0.001, linear}, {"mag=linear min=point", 0, linear}, {"mag=linear min=point", 0.001, point},
	} {
		wantValue(t, sample(t, texture, c.settings, Request{Method: "SampleLevel", Location: at(0.375, 0.375), Lod: c.lod}), c.want...)
		wantValue(t, sample(t, texture, c.settings,
			Request{Method: "Sample", Location: at(0.375, 0.375), Ddx: [3]float64{math.Exp2(c.lod) / 2}}), c.want...)
	}
}

func TestEveryMethodAgreesOnTheMip(t *testing.T) {
	for _, name := range []string{"Texture1D", "Texture1DArray", "Texture2D", "Texture2DArray", "TextureCube", "TextureCubeArray"} {
		texture := textureOf(name, "R32_FLOAT", [3]int{16, 16, 1}, func(at Position) Color { return Color{float64(at.Mip), 0, 0, 1} })
		direction, texelsPerUnit := at(0.3, 0.4), 16.0
		switch texture.Type.Shape {
		case Shape1D:
			direction, texture.Size[1] = at(0.3), 1
		case ShapeCube:
			direction, texelsPerUnit = at(0.3, 0.4, 1), 8
		}
		location := direction
		if texture.Type.Arrayed {
			location = append(slices.Clip(direction), 1)
		}
		for lod := -2.0; lod <= 7; lod += 0.25 {
			gradient, clamped := [3]float64{math.Exp2(lod) / texelsPerUnit}, min(max(lod, 0), 4)
			wantValue(t, sample(t, texture, "",
				Request{Method: "CalculateLevelOfDetailUnclamped", Location: direction, Ddx: gradient}), lod)
			query := sample(t, texture, "", Request{Method: "CalculateLevelOfDetail", Location: direction, Ddx: gradient})
			wantValue(t, query, clamped)
			for _, request := range []Request{
				{Method: "", Ddx: gradient}, {Method: "Grad", Ddx: gradient}, {Method: "Level", Lod: lod},
				{Method: "Bias", Ddx: [3]float64{1 / texelsPerUnit}, Bias: lod},
			} {
				suffix := request.Method
				request.Method, request.Location = "Sample"+suffix, location
				mip := sample(t, texture, "mip=point", request).Value[0]
				if mip != math.Floor(clamped+0.5) {
					t.Errorf("%s.%s at level %g read mip %g", name, request.Method, lod, mip)
				}
				for reference := range 5 {
					request.Method, request.CompareValue = "SampleCmp"+suffix, float64(reference)
					if got := sample(t, texture, "mip=point compare=equal", request).Value[0]; (got == 1) != (float64(reference) == mip) ||
						got != 0 && got != 1 {
						t.Errorf("%s.%s at level %g gave %g for mip %d", name, request.Method, lod, got, reference)
					}
				}
			}
		}
	}
}

func TestLimitsOnTheLevel(t *testing.T) {
	level := func(settings string, request Request) *Result {
		request.Location = at(0, 0)
		return sample(t, numbered(16), settings, request)
	}
	wantValue(t, level("minLod=3 maxLod=1", Request{Method: "SampleLevel"}), 0, 0, 3, 1)
	wantValue(t, level("minLod=2 maxLod=2", Request{Method: "CalculateLevelOfDetail", Ddx: [3]float64{1}}), 2)
	wantValue(t, level("maxLod=1", Request{Method: "Sample", Clamp: 2.5}), 0, 0, 2.5, 1)
	wantValue(t, level("", Request{Method: "Sample", Clamp: 4.5}), 0, 0, 0, 0)
	wantValue(t, level("maxLod=3", Request{Method: "SampleLevel", Lod: math.NaN()}), 0, 0, 3, 1)
	wantValue(t, level("", Request{Method: "Sample", Ddy: [3]float64{math.Inf(1)}}), 0, 0, 4, 1)
	wantValue(t, level("", Request{Method: "SampleBias", Ddx: [3]float64{0x1p14}, Bias: -100}), 0, 0, 2, 1)
	wantValue(t, level("reduction=maximum", Request{Method: "SampleLevel", Lod: 1.125}), 0, 0, 2, 1)
	wantValue(t, level("reduction=minimum", Request{Method: "SampleLevel", Lod: 1.875}), 0, 0, 1, 1)
}

func TestSkewedGradientsAreMeasuredByTheirEllipse(t *testing.T) {
	// The singular values of [[1, 1], [0, 1]] are the golden ratio and its inverse.
	result := sample(t, numbered(16), "",
		Request{Method: "CalculateLevelOfDetail", Location: at(0, 0), Ddx: [3]float64{1.0 / 16}, Ddy: [3]float64{1.0 / 16, 1.0 / 16}})
	wantValue(t, result, math.Log2(math.Phi))
	wantNote(t, result, "skewed")
}

func TestAnisotropy(t *testing.T) {
	// The footprint is 8 by 2 texels of mip 0, centred on texel (4, 4) of mip 1.
	request := Request{Method: "SampleGrad", Location: at(4.5/16, 4.5/16), Ddx: [3]float64{8.0 / 32}, Ddy: [3]float64{0, 2.0 / 32}}
	result := sample(t, numbered(32), "filter=anisotropic", request)
	wantValue(t, result, 4, 4, 1, 1)
	var weights []float64
	for _, tap := range result.Taps {
		weights = append(weights, tap.Weight*8)
	}
	if !slices.Equal(weights, []float64{1, 2, 2, 2, 1}) || result.Taps[0].X != 2 || result.LOD.Anisotropy != 4 {
		t.Errorf("got %+v with %+v", result.Taps, result.LOD)
	}
	for settings, want := range map[string]float64{"filter=anisotropic anisotropy=2": 2, "filter=linear": 3} {
		if got := sample(t, numbered(32), settings, request).LOD.Base; got != want {
			t.Errorf("%s: level %g, want %g", settings, got, want)
		}
	}
	request.Method, request.Lod = "SampleLevel", 1
	if taps := sample(t, numbered(32), "filter=anisotropic", request).Taps; len(taps) != 1 {
		t.Errorf("an explicit level has %d taps", len(taps))
	}
}

func TestUnusualCoordinates(t *testing.T) {
	read := func(settings string, u, v float64, offset ...int) *Result {
		return sample(t, numbered(4), settings, Request{Method: "SampleLevel", Location: at(u, v), Offset: [3]int(append(offset, 0, 0, 0))})
	}
	wantValue(t, read("address=clamp", math.Inf(1), math.Inf(-1)), 3, 0, 0, 1)
	wantValue(t, read("address=wrap", math.NaN(), 0.625), 0, 2, 0, 1)
	wantValue(t, read("address=border border=(9,8,7,6)", 1e30, 0.5), 9, 8, 7, 6)
	wantValue(t, read("filter=point", 0.25, 0.4999), 1, 2, 0, 1)
	wrapped := read("filter=point", 0.875, 0.125, 15, 17)
	wantValue(t, wrapped, 2, 1, 0, 1)
	wantNote(t, wrapped, "15 acts as -1")
}

func TestComparisonsWithNaNAndUnorm(t *testing.T) {
	texture := textureOf("Texture2D", "D16_UNORM", [3]int{1, 1, 1}, func(Position) Color { return Color{32768.0 / 65535} })
	compare := func(function string, value float64) *Result {
		return sample(t, texture, "compare="+function, Request{Method: "SampleCmpLevelZero", Location: at(0.5, 0.5), CompareValue: value})
	}
	wantValue(t, compare("equal", 0.500001), 1)
	wantValue(t, compare("equal", 0.50003), 0)
	wantValue(t, compare("less_equal", math.NaN()), 0)
	wantValue(t, compare("not_equal", math.NaN()), 1)
	texture.Source = SourceFunc(func(Position) Color { return Color{1} })
	wantValue(t, compare("greater", 2), 0)
	wantValue(t, sample(t, numbered(4), "compare=less", Request{Method: "GatherCmpGreen", Location: at(0.5, 0.5), CompareValue: 1.5}), 1,
		1, 0, 0)
}

func TestIntegersAndRawGathers(t *testing.T) {
	integers := textureOf("Texture2D", "R32G32_UINT", [3]int{2, 1, 1},
		func(at Position) Color { return Color{float64(at.X + 1), math.MaxUint32, 0, 1} })
	result := sample(t, integers, "filter=linear", Request{Method: "SampleLevel", Location: at(0.4, 0.5)})
	wantValue(t, result, 1, math.MaxUint32, 0, 1)
	wantNote(t, result, "only point filters")
	const high = math.MaxUint32 << 32
	if raw := sample(t, integers, "", Request{Method: "GatherRaw", Location: at(0.5, 0.4)}).Raw; !slices.Equal(raw,
		[]uint64{high | 1, high | 2, high | 2, high | 1}) {
		t.Errorf("got %#x", raw)
	}
	for _, name := range []string{"B8G8R8A8_UNORM_SRGB", "R16G16_FLOAT", "R11G11B10_FLOAT", "R10G10B10A2_UNORM", "R8G8B8A8_SNORM",
		"R16G16_SINT", "R32_FLOAT"} {
		format, _ := ParseFormat(name)
		if got := format.encode(format.Decode([]byte{0x01, 0xb2, 0x43, 0xc4})); got != 0xc443b201 {
			t.Errorf("%s gives back %#x", name, got)
		}
	}
}

func TestMultisampledLoad(t *testing.T) {
	texture := textureOf("Texture2DMSArray", "R32G32_FLOAT", [3]int{2, 2, 1},
		func(at Position) Color { return Color{float64(at.Sample), float64(10*at.Layer + at.X), 0, 1} })
	wantValue(t, sample(t, texture, "", Request{Method: "Load", Location: at(0, 1, 2), Sample: 3, Offset: [3]int{1}}), 3, 21, 0, 1)
	missing := sample(t, texture, "", Request{Method: "Load", Location: at(0, 1, 2), Sample: 4})
	wantValue(t, missing, 0, 0, 0, 1)
	wantNote(t, missing, "undefined")
}

func TestResidency(t *testing.T) {
	texture := numbered(4)
	texture.Unmapped = []Region{{From: [3]int{2, 0, 0}, To: [3]int{4, 4, 1}}}
	for u, want := range map[float64]struct {
		mapped bool
		red    float64
	}{0.375: {true, 1}, 0.5: {false, 0.5}, 0.75: {false, 0}} {
		if got := sample(t, texture, "", Request{Method: "SampleLevel", Location: at(u, 0.125)}); got.Mapped != want.mapped ||
			got.Value[0] != want.red {
			t.Errorf("u = %g: got %v, mapped %v", u, got.Value, got.Mapped)
		}
	}
	if !sample(t, texture, "", Request{Method: "Sample", Location: at(0.75, 0.5), Clamp: 1}).Mapped {
		t.Error("a clamp did not avoid the unmapped mip")
	}
}

func TestThreeFacesShareACubesCorner(t *testing.T) {
	texture := textureOf("TextureCube", "R32G32B32A32_FLOAT", [3]int{2, 2, 1}, func(at Position) (color Color) {
		color[at.Face/2] = 1
		return color
	})
	for _, direction := range [][]float64{{1, 1, 1}, {-1, 1, -1}, {1, -1, -1}} {
		wantValue(t, sample(t, texture, "", Request{Method: "SampleLevel", Location: direction}), 1.0/3, 1.0/3, 1.0/3, 0)
	}
}

func TestWeightsSumToOneAndTapsStayInside(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() float64 {
		if random.IntN(8) == 0 {
			return []float64{0, 1, -1, math.NaN(), math.Inf(1), math.Inf(-1), 1e30, -1e-30}[random.IntN(8)]
		}
		return random.NormFloat64()
	}
	for range 5000 {
		texture := &Texture{Type: types[random.IntN(len(types))], Size: [3]int{1, 1, 1}, Layers: 1, Samples: 1}
		texture.Type.Multisampled = false
		side := 1 + random.IntN(9)
		for axis := range texture.Type.Axes() {
			texture.Size[axis] = side
		}
		texture.Mips = FullMips(texture.Size)
		texture.Source = SourceFunc(func(at Position) Color {
			if size := texture.MipSize(at.Mip); min(at.Mip, at.X, at.Y, at.Z) < 0 || at.Mip >= texture.Mips || at.Layer != 0 ||
				at.X >= size[0] || at.Y >= size[1] || at.Z >= size[2] {
				t.Fatalf("read %+v of %s", at, texture)
			}
			return Color{}
		})
		state := State{Min: Filter(random.IntN(3)), Mag: Filter(random.IntN(3)), Mip: Filter(random.IntN(2)), MaxAnisotropy: 16,
			MaxLOD: 1000}
		request := Request{Method: "SampleBias", Bias: number(),
			Location: at(number(), number(), number(), number())[:texture.Type.directions()]}
		if texture.Type.Arrayed {
			request.Location = append(request.Location, number())
		}
		for axis := range 3 {
			state.Address[axis], request.Ddx[axis], request.Ddy[axis] = AddressMode(random.IntN(5)), number(), number()/8
		}
		result, err := Run(texture, state, request)
		if err != nil {
			t.Fatal(err)
		}
		sum := 0.0
		for _, tap := range result.Taps {
			sum += tap.Weight
		}
		if !(math.Abs(sum-1) < 1e-9) {
			t.Fatalf("weights sum to %g: %s, %+v", sum, state, request)
		}
	}
}

func BenchmarkTrilinear(b *testing.B) {
	texture, request := numbered(256), Request{Method: "Sample", Location: at(0.3, 0.7), Ddx: [3]float64{0.01}, Ddy: [3]float64{0, 0.01}}
	for b.Loop() {
		if _, err := Run(texture, DefaultState(), request); err != nil {
			b.Fatal(err)
		}
	}
}

func TestASharedExponentSurvivesEncoding(t *testing.T) {
	format, _ := ParseFormat("R9G9B9E5_SHAREDEXP")
	if got, want := format.encode(Color{1, 0.5, 0}), uint64(256|128<<9|16<<27); got != want {
		t.Errorf("got %#x, want %#x", got, want)
	}
}
