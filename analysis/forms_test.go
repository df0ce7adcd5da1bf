package analysis_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"hlsl-lsp/analysis/lint"
)

// A shader is put together from one way to hold a texture, one operation and a chain of ways to call that. All mean the same,
// and all compile.

// holders declare a texture. The second text names it.
var holders = [][2]string{
	{"Texture2D<float4> map;", "map"},
	{"Texture2D<float4> maps[4];", "maps[slot]"},
	{"static const Texture2D<float4> map = ResourceDescriptorHeap[slot];", "map"},
	{"static Texture2D<float4> map = ResourceDescriptorHeap[slot + 1];", "map"},
	{"Texture2D<float4> bound; static const Texture2D<float4> map = bound;", "map"},
	{"Texture2D<float4> lookUp(uint i) { return ResourceDescriptorHeap[i]; } static const Texture2D<float4> map = lookUp(slot);", "map"},
	{"Texture2D<float4> lookUp(uint i) { return ResourceDescriptorHeap[i]; }", "lookUp(slot)"},
	{"struct Material { Texture2D<float4> map; }; Material material;", "material.map"},
	{"Texture2D<float4> bound; struct Material { Texture2D<float4> map; }; static const Material material = { bound };", "material.map"},
	{"struct Handle { uint at; Texture2D<float4> get() { return ResourceDescriptorHeap[at]; } }; ConstantBuffer<Handle> handle;", "handle.get()"},
	{"namespace scene { namespace sky { Texture2D<float4> map; } }", "scene::sky::map"},
	{"namespace scene { static const Texture2D<float4> map = ResourceDescriptorHeap[slot]; } using namespace scene;", "map"},
	{"typedef Texture2D<float4> Map; Map map;", "map"},
	{"#define MAP ((Texture2D<float4>)ResourceDescriptorHeap[slot])", "MAP"},
}

var operations = []string{
	"%s.Sample(smooth, uv)", "%s.SampleLevel(smooth, uv, 1, int2(1, -1))", "%s.Gather(smooth, uv)", "%s.Load(int3(uv, 0))",
	"%s[uint2(uv)]", "(float4)%s.CalculateLevelOfDetail(smooth, uv)", "(uv.x > 0.5 ? %s.SampleBias(smooth, uv * 2, 1) : 0)",
}

// callers wrap an expression of uv, for which $E stands, in something named $N. The second text calls that.
var callers = [][2]string{
	{"float4 $N(float2 uv) { return $E; }", "$N(uv)"},
	{"float4 $N(float2 uv); float4 $N(float2 uv) { return $E; }", "$N(uv)"},
	{"void $N(float2 uv, out float4 c) { c = $E; } float4 $N(float2 uv) { float4 c; $N(uv, c); return c; }", "$N(uv)"},
	{"template <typename T> T $N(float2 uv) { return (T)$E; }", "$N<float4>(uv)"},
	{"template <typename T> float4 $N(T uv) { return $E; }", "$N(uv)"},
	{"template <int Gain = 1> float4 $N(float2 uv) { return Gain * $E; }", "$N(uv)"},
	{"float4 $N(float2 uv, float gain = 1) { return gain * $E; }", "$N(uv)"},
	{"template <typename T> float4 $N(float2 uv, T gain = 1) { return gain * $E; }", "$N<float>(uv)"},
	{"struct $N { static float4 at(float2 uv) { return $E; } };", "$N::at(uv)"},
	{"struct $N_t { float2 uv; float4 get() { return $E; } }; float4 $N(float2 at) { $N_t s = { at }; return s.get(); }", "$N(uv)"},
	{"struct $N_t { float4 operator()(float2 uv) { return $E; } }; static $N_t $N;", "$N(uv)"},
	{"namespace $N { float4 at(float2 uv) { return $E; } }", "$N::at(uv)"},
	{"#define $N(uv) ($E)", "$N(uv)"},
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

func equivalentShader(random *rand.Rand) string {
	holder := pick(random, holders)
	lines := []string{"uint slot; SamplerState smooth;", holder[0]}
	value := fmt.Sprintf(pick(random, operations), holder[1])
	for depth := range random.IntN(4) {
		caller, fill := pick(random, callers), strings.NewReplacer("$N", fmt.Sprint("step", depth), "$E", value)
		lines, value = append(lines, fill.Replace(caller[0])), fill.Replace(caller[1])
	}
	return strings.Join(append(lines, "float4 main(float2 uv : UV) : SV_Target { return "+value+"; }\n"), "\n")
}

func TestEquivalentFormsBringNoErrorAndNoPanic(t *testing.T) {
	t.Parallel()
	random, dir := rand.New(rand.NewPCG(21, 0)), t.TempDir()
	for range 600 {
		text := equivalentShader(random)
		for _, flags := range [][]string{{"-T", "ps_6_6"}, nil} {
			r := check(t, dir, map[string]string{"a.hlsl": text}, append(flags, "a.hlsl")...)
			if errors := r.withSeverity(lint.Error); len(errors) > 0 {
				t.Fatalf("with %v: %s\n%s", flags, r.describe(errors[0]), text)
			}
		}
	}
}
