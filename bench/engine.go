package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// shape is the size of a made-up engine. Every shader includes the whole library, and reaches a small part of it.
type shape struct {
	seed uint64
	// functions is the number in each header.
	headers, functions, shaders int
}

const baseHeader = `#ifndef BASE_HLSLI
#define BASE_HLSLI
#define GLUE_NOW(a, b) a##b
#define GLUE(a, b) GLUE_NOW(a, b)
#define DECLARE_IMAGE(name, n) Texture2D<float4> name : register(GLUE(t, n))
#define READ_MIP(image, uv, level) image.SampleLevel(smoothing, (uv), (level))
#define BEGIN_UNIFORMS(block) cbuffer block {
#define END_UNIFORMS };
#define POWER2(v) ((v) * (v))
#ifndef DETAIL
#define DETAIL 1
#endif
SamplerState smoothing : register(s0);
SamplerComparisonState depthTest : register(s1);
Texture2DArray<float> cascades : register(t0);
#endif
`

// forms are expressions of type float3, in which each $ stands for another.
var forms = []string{
	"saturate($)", "abs($)", "floor($)", "normalize($ + 1.5)", "exp2(abs($))", "POWER2($)", "($).yzx",
	"$ * $", "($ + $)", "($ - $)", "min($, $)", "cross($, $)", "lerp($, $, 0.75)", "reflect($, $)",
}

type generator struct {
	shape
	random *rand.Rand
}

func (g *generator) between(low, high int) int { return low + g.random.IntN(high-low+1) }

func (g *generator) pick(from []string) string { return from[g.random.IntN(len(from))] }

func (g *generator) expression(variables []string, depth int) string {
	if depth == 0 {
		return g.pick(variables)
	}
	text := g.pick(forms)
	for range strings.Count(text, "$") {
		text = strings.Replace(text, "$", g.expression(variables, depth-1), 1)
	}
	return text
}

func (g *generator) function(out *strings.Builder, header, number int) {
	fmt.Fprintf(out, "\n// Layer %d of module %d: mixes its arguments into a colour.\nfloat3 light%[1]d(float3 location, float2 uv) {\n",
		number, header)
	variables, last := []string{"location", fmt.Sprintf("gain%d.rgb", header), "uv.yxy"}, ""
	for i := range g.between(3, 8) {
		last = fmt.Sprint("part", i)
		fmt.Fprintf(out, "  float3 %s = %s;\n", last, g.expression(variables, 2))
		variables = append(variables, last)
	}
	if number > 0 && g.random.IntN(5) > 0 {
		fmt.Fprintf(out, "  %s += light%d(%s, uv / 2);\n", last, g.random.IntN(number), g.pick(variables))
	}
	switch g.random.IntN(7) {
	case 0:
		fmt.Fprintf(out, "  %s *= READ_MIP(image%d, uv - %s.yz, 1).rgb;\n", last, header, g.pick(variables))
	case 1:
		fmt.Fprintf(out, "#if DETAIL >= 2\n  %s *= cascades.SampleCmpLevelZero(depthTest, float3(uv, 1), location.y);\n#endif\n", last)
	case 2:
		fmt.Fprintf(out, "  for (uint k = 1; k <= steps%d; k++)\n    %s += %s / (k + 2);\n", header, last, g.expression(variables, 1))
	case 3:
		fmt.Fprintf(out, "  Material%d surface = (Material%[1]d)0;\n  if (dot(%s, location) < 1)\n    surface.colour = %s;\n"+
			"  %[2]s -= surface.colour;\n",
			header, last, g.expression(variables, 1))
	}
	fmt.Fprintf(out, "  return %s;\n}\n", last)
}

func (g *generator) header(n int) string {
	var out strings.Builder
	fmt.Fprintf(&out, `#ifndef MODULE%d_HLSLI
#define MODULE%[1]d_HLSLI
#include "base.hlsli"
DECLARE_IMAGE(image%[1]d, %[2]d);
BEGIN_UNIFORMS(Module%[1]d)
  float4 gain%[1]d;
  uint steps%[1]d;
END_UNIFORMS
struct Material%[1]d { float3 colour; float3 facing; float gloss; };
`, n, n+1)
	for i := range g.functions {
		g.function(&out, n, n*g.functions+i)
	}
	return out.String() + "#endif\n"
}

func (g *generator) shader(stage string) string {
	const inputs = "float4 main(float3 world : POSITION0, float2 uv : TEXCOORD0)"
	head, end := "", "return float4(total, 1);"
	switch stage {
	case "ps":
		head = inputs + " : SV_Target {\n  float3 total = image0.Sample(smoothing, uv).rgb;\n"
	case "vs":
		head = inputs + " : SV_Position {\n  float3 total = world;\n"
	case "cs":
		head = "RWTexture2D<float4> canvas : register(u0);\n[numthreads(16, 4, 1)]\nvoid main(uint3 thread : SV_DispatchThreadID) {\n" +
			"  float3 total = 0, world = float3(thread);\n  float2 uv = world.xy / 1024;\n"
		end = "canvas[thread.xy] = float4(total, 1);"
	}
	text := fmt.Sprintf("#define DETAIL %d\n#include \"library/everything.hlsli\"\n\n%s", g.between(1, 2), head)
	for range g.between(2, 8) {
		text += fmt.Sprintf("  total += light%d(world - total, uv);\n", g.random.IntN(g.headers*g.functions))
	}
	return text + "  " + end + "\n}\n"
}

// files makes the engine's text. The library and the shaders draw from separate streams, so that scaling
// one leaves the other alike.
func (s shape) files() map[string]string {
	files := map[string]string{"library/base.hlsli": baseHeader}
	library, shaders := &generator{s, rand.New(rand.NewPCG(s.seed, 1))}, &generator{s, rand.New(rand.NewPCG(s.seed, 2))}
	for n := range s.headers {
		files[fmt.Sprintf("library/module%d.hlsli", n)] = library.header(n)
		files["library/everything.hlsli"] += fmt.Sprintf("#include \"module%d.hlsli\"\n", n)
	}
	for n := range s.shaders {
		stage := [...]string{"ps", "vs", "ps", "cs"}[n%4]
		u := unit{File: fmt.Sprintf("effect%d%s.hlsl", n, strings.ToUpper(stage)), Args: []string{"-T", stage + "_6_6", "-E", "main"}}
		line, _ := json.Marshal(u) // Strings always have a JSON form.
		files[u.File] = shaders.shader(stage)
		files[unitsFile] += string(line) + "\n"
	}
	return files
}

func (s shape) write(dir string) error {
	if err := os.MkdirAll(filepath.Join(dir, "library"), 0o755); err != nil {
		return err
	}
	for name, text := range s.files() {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}
