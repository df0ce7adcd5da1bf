package pipeline_test

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"hlsl-lsp/analysis"
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/inputs"
	"hlsl-lsp/analysis/pipeline"
	"hlsl-lsp/analysis/unit"
)

// generator writes random pixel shaders that mix arithmetic, sampling and control flow.
type generator struct{ *rand.Rand }

func (g generator) oneOf(words string) string {
	list := strings.Split(words, "|")
	return list[g.IntN(len(list))]
}

func (g generator) expression(depth int) string {
	if depth == 0 {
		return g.oneOf("a|b|a.wzyx|b.xxyy|uv.xyxy|p.xyxy|gain.xxxx|(float4)0|float4(-1.5, 0.25, 3, 1e-3)")
	}
	form := g.oneOf("($ + $)|($ - $)|($ * $)|($ / $)|fmod($, $)|min($, $)|max($, $)|pow($, $)|atan2($, $)|lerp($, $, $)|smoothstep($, $, $)|" +
		"sin($)|cos($)|tan($)|exp($)|log2($)|sqrt($)|rsqrt($)|frac($)|floor($)|round($)|saturate($)|asin($)|tanh($)|normalize($)|ddx($)|ddy_fine($)|" +
		"select($ < $, $, $)|float4(int4($) % 7 << 2)|f16tof32(f32tof16($))|WaveActiveMax($)|flat.Sample(wraps, $.xy)|flat.SampleLevel(clamps, $.xy, $.x)|" +
		"flat.Sample(slanted, $.xy)|flat.GatherGreen(wraps, $.xy)|flat.Load(int3($.xy, 0))|cube.Sample(clamps, $.xyz)|volume.Sample(wraps, $.xyz)|" +
		"flat.SampleCmpLevelZero(compares, $.xy, $.x).xxxx")
	for strings.Contains(form, "$") {
		form = strings.Replace(form, "$", g.expression(depth-1), 1)
	}
	return form
}

func (g generator) shader() string {
	const declarations = `Texture2D flat; TextureCube cube; Texture3D volume; float gain; SamplerComparisonState compares;
		SamplerState wraps; // hlsl-lsp: sampler filter=linear address=wrap
		SamplerState clamps; // hlsl-lsp: sampler filter=point address=border
		SamplerState slanted; // hlsl-lsp: sampler filter=anisotropic address=mirror`
	body := "float4 a = uv.xyyx * 3 - 1, b = p.yxyx / 5;\n"
	for range 3 {
		statement := g.oneOf("a = $;|b.yz += $.xy;|if ($.x > uv.y) a = $; else b = $;|for (int i = 0; i < p.x % 3; i++) { b += $; if (b.x > 2) break; }")
		for strings.Contains(statement, "$") {
			statement = strings.Replace(statement, "$", g.expression(2), 1)
		}
		body += statement + "\n"
	}
	return pixelShader(declarations, body+"return a + b;")
}

func preparedPass(t *testing.T, text string, options pipeline.Options) *pipeline.Pass {
	t.Helper()
	w, path := analysis.NewWorkspace(), filepath.Join(t.TempDir(), "a.hlsl")
	if _, err := w.OpenBytes(path, []byte(text)); err != nil {
		t.Fatal(err)
	}
	units, err := w.Snapshot().Units(t.Context(), path, analysis.Choice{})
	if err != nil {
		t.Fatal(err)
	}
	entry := unit.Ask(units[0], func(u *unit.Unit) *flow.Entry { return u.Entries[0] })
	shader, err := pipeline.Prepare(t.Context(), units[0], entry, pipeline.Setup{Options: inputs.Options{Size: [2]int{16, 8}, Cache: &inputs.Cache{}}})
	if err != nil {
		t.Fatal(err)
	}
	pass, err := pipeline.NewPass(t.Context(), shader, options)
	if err != nil {
		t.Fatal(err)
	}
	return pass
}

// sameBits takes any NaN for any other, since processors differ in the one that they make.
func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

// The checksum holds other processors to the same bits too. Change it only with a kernel's arithmetic.
func TestThePlainObservedVectorAndPortablePathsGiveTheSameBits(t *testing.T) {
	g, sum := generator{rand.New(rand.NewPCG(1, 2))}, crc32.NewIEEE()
	for range 120 {
		text := g.shader()
		pass := preparedPass(t, text, pipeline.Options{})
		vector, err := pass.Run(t.Context())
		portable, otherErr := preparedPass(t, text, pipeline.Options{Portable: true}).Run(t.Context())
		if err != nil || otherErr != nil {
			t.Fatal(err, otherErr, text)
		}
		for i := range 16 * 8 {
			want, _ := vector.Pixels.At(i%16, i/16)
			got, _ := portable.Pixels.At(i%16, i/16)
			observed := want[:]
			if i%41 == 0 {
				observed = pass.Trace(t.Context(), [3]int{i % 16, i / 16}, pipeline.Tracing{Whole: true}).Output
			}
			if !slices.EqualFunc(got[:], want[:], sameBits) || !slices.EqualFunc(observed, want[:], sameBits) {
				t.Fatalf("pixel %d is %v, portable %v and observed %v, in\n%s", i, want, got, observed, text)
			}
			fmt.Fprint(sum, want)
		}
	}
	if want := uint32(0x203dd543); sum.Sum32() != want {
		t.Errorf("the checksum is %#x, want %#x", sum.Sum32(), want)
	}
}

func TestTheKernelsAgreeWithTheReferenceSampler(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(3, 4))}
	for range 200 {
		call := g.oneOf("flat.Sample(s, q.xy)|flat.SampleLevel(s, q.xy, q.z + 1, int2(2, -3))|flat.SampleBias(s, q.xy, 1.5)|flat.GatherRed(s, q.xy)|" +
			"flat.SampleGrad(s, q.xy, q.yz / 4, q.zx / 9)|cube.SampleLevel(s, q, 1)|volume.SampleLevel(s, q, 0.5)|layers.SampleLevel(s, q, 0)")
		state := "filter=" + g.oneOf("point|linear|anisotropic") + " address=" + g.oneOf("wrap|clamp|mirror|border")
		text := pixelShader("Texture2D flat; TextureCube cube; Texture3D volume; Texture2DArray layers; SamplerState s; // hlsl-lsp: sampler "+state,
			fmt.Sprintf("float3 q = float3(uv * %.3f, uv.x * uv.y) - %.3f; return %s;", 4*g.Float64(), g.Float64(), call))
		step := preparedPass(t, text, pipeline.Options{}).Trace(t.Context(), [3]int{g.IntN(16), g.IntN(8)}, pipeline.Tracing{}).Steps[0]
		if !slices.EqualFunc(step.Value, step.Sample.Value, func(a, b float64) bool { return math.Abs(a-b) < 2e-3 }) {
			t.Errorf("got %v, and the reference %v, in\n%s", step.Value, step.Sample.Value, text)
		}
	}
}
