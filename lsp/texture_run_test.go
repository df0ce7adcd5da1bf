package lsp

import (
	"strings"
	"testing"
)

const runDeclarations = "Texture2D source; SamplerState s; RWTexture2D<float4> output; " +
	"float2 texelSize; float gain; bool enabled; int mode;\n"

func pixelPass(body string) string {
	return runDeclarations + "float4 main(float4 p : SV_Position, float2 uv : TEXCOORD) : SV_Target {\n" + body + "\n}"
}

const leakyBlur = "float4 sum = 0; for (int i = 0; i < 2; i++) sum += 0.47 * source.Sample(s, uv + float2(i, 0) * texelSize); return sum;"

func TestTheHoverShowsWhatThePixelReads(t *testing.T) {
	for _, c := range []struct {
		name, text, place string
		parts             []string
	}{
		{"a blur that loses light and drifts", pixelPass(leakyBlur), "Sample(",
			[]string{"**Kernel:** 2 texels from 2 reads · sum 0.94, not 1 · off centre by 0.5 right",
				"[47]", "texelSize=", "first of 2", "!gain"}},
		{"only the inputs that the coordinate rests on", pixelPass("return gain * source.Sample(s, uv + texelSize / 2);"), "Sample(",
			[]string{"off centre by 0.5 right and 0.5 down", "**Assumed:** texelSize=(0.03125, 0.03125)", "!gain", "!Kernel"}},
		{"a condition that was not met", pixelPass("if (enabled) uv.y = 1 - uv.y; return source.Sample(s, uv);"), "Sample(",
			[]string{"**Assumed:** enabled=0"}},
		{"a branch", pixelPass("if (enabled)\n return source.Sample(s, 2 * uv);\nreturn 0;"), "Sample(",
			[]string{"**Reads:** (0.7188, 0.8438)", "LOD 1", "does not reach the call", "line 3"}},
		{"an early exit", pixelPass("if (!enabled) return 0;\nclip(-1);\nreturn source.Sample(s, uv);"), "Sample(",
			[]string{"**Reads:** (0.3594, 0.4219)", "line 3, line 4"}},
		{"a case, and a loop of no rounds",
			pixelPass("switch (mode) { case 7: for (int i = 0; i < mode; i++) return source.Sample(s, uv); } return 0;"),
			"Sample(", []string{"**Reads:** (0.3594, 0.4219)", "does not reach the call"}},
		{"a NaN", pixelPass("return source.Sample(s, normalize(uv - uv));"), "Sample(",
			[]string{"**Problem:** a.hlsl:3: a NaN begins in normalize"}},
		{"a NaN that an assumption causes", pixelPass("return source.Sample(s, uv * sqrt(-gain));"), "Sample(",
			[]string{"**Example:**", "with the assumed inputs, a NaN begins in sqrt(-gain)", "!Problem"}},
		{"an infinity that an assumption causes", pixelPass("return source.Sample(s, saturate(uv / mode));"), "Sample(",
			[]string{"**Reads:** (1, 1)", "**Doubt:** with the assumed inputs, an infinity begins", "mode=0", "!Problem"}},
		{"an endless loop", pixelPass("while (gain > 0) uv += 1; return source.Sample(s, uv);"), "Sample(",
			[]string{"**Example:**", "**Not run:**", "!Reads"}},
		{"a half-typed statement", pixelPass("uv *= ;\nreturn source.Sample(s, uv);"), "Sample(", []string{"**Example:**", "!Reads"}},
		{"a missing header", "#include \"gone.h\"\n" + pixelPass("return source.Sample(s, Warp(uv));"), "Sample(",
			[]string{"**Example:**", "not understood", "!Reads"}},
		{"comments", "// hlsl-lsp: set gain=2 gian=1\n// hlsl-lsp: run size=(8, 8) at=(1, 0)\n" +
			pixelPass("return source.Sample(s, uv * gain);"),
			"Sample(", []string{"(0.375, 0.125) for pixel (1, 0) of 8×8", `value "gian"`, `did you mean "gain"`, "!gain=2"}},
		{"a store",
			runDeclarations + "[numthreads(8, 8, 1)] void main(uint2 id : SV_DispatchThreadID) { output[id + 1] = 2; }", "output‸[id",
			[]string{"**Writes:** (2, 2, 2, 2) to (12, 14), for thread (11, 13)"}},
		{"a downsample by index", runDeclarations + `[numthreads(8, 8, 1)] void main(uint2 id : SV_DispatchThreadID) { float4 sum = 0;
			for (uint i = 0; i < 4; i++) sum += source.Load(int3(2 * id + uint2(i & 1, i >> 1), 0)) / 4; output[id] = sum; }`, "Load(",
			[]string{"4 texels from 4 reads · sum 1 · centred on the pixel · 2 texels a pixel"}},
		{"a blur through group-shared memory", runDeclarations + `groupshared float4 row[64];
			[numthreads(64, 1, 1)] void main(uint2 id : SV_DispatchThreadID) { row[id.x] = source.Load(int3(id, 0));
			GroupMemoryBarrierWithGroupSync(); output[id] = (row[id.x - 1] + 2 * row[id.x] + row[id.x + 1]) / 4; }`, "Load(",
			[]string{"3 texels · sum 1 · centred on the pixel", "25  [50]    25"}},
		{"Direct3D 9's functions", `sampler2D old = sampler_state { MagFilter = Point; }; float2 texelSize;
			float4 main(float2 uv : TEXCOORD0) : COLOR { return (tex2D(old, uv) + tex2Dlod(old, float4(uv + 0.75 * texelSize, 0, 0))) / 2; }`,
			"tex2Dlod", []string{"2 texels from 2 reads · sum 1 · off centre by 0.5 right and 0.5 down", "filter=point"}},
		{"comparisons made by hand",
			pixelPass("float lit = 0; for (int i = -1; i <= 1; i += 2) lit += source.Load(int3(p.x + i, p.y, 0)).r > gain;" +
				"return lit / 2;"), "Load(", []string{"2 texels from 2 reads · equal shares"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			expectParts(t, openShader(t, setup{}, c.text).hover("a.hlsl", c.place), c.parts...)
		})
	}
}

func TestTheKernelAndTheLinksComeFirst(t *testing.T) {
	text := openShader(t, setup{options: richClient}, pixelPass(leakyBlur)).hover("a.hlsl", "Sample(")
	if !strings.HasPrefix(text, "**Kernel:**") {
		t.Errorf("got\n%s", text)
	}
	expectParts(t, text, "](data:image/png", "**Assumed:**", "Sampler panel", "Texture2D.Sample(", "**Needs:**", "DXIL preview")
}

func TestTheSampleRequestRunsAChosenPixelAndKeepsValues(t *testing.T) {
	e := openShader(t, setup{}, pixelPass(leakyBlur))
	var answer struct {
		Output *outputAnswer
		Keep   testEdit
		Sample struct {
			Run struct {
				Kernel struct{ Place, Centre []float64 }
			}
		}
	}
	ask := func(step float64) {
		fields := object{"at": []int{3, 20}, "values": object{"texelSize": []float64{step / 32, 0}}, "output": 16}
		e.call(sampleRequest, withFields(e.at("a.hlsl", "Sample("), fields), &answer)
	}
	ask(4)
	if kernel := answer.Sample.Run.Kernel; kernel.Place[0] != 3.5 || kernel.Place[1] != 20.5 || kernel.Centre[0] != 2 {
		t.Errorf("got %+v", kernel)
	}
	if output := answer.Output; output.Origin != [2]int{0, 16} || decodePicture(t, output.Image).Bounds().Dx() != 16 {
		t.Errorf("got %+v", output)
	}
	e.apply(answer.Keep)
	ask(2)
	e.apply(answer.Keep)
	expectParts(t, e.file("a.hlsl").Text, "// hlsl-lsp: set texelSize=(0.0625, 0)\nfloat4 main", "!0.125")
	expectParts(t, e.hover("a.hlsl", "Sample("), "off centre by 1 right", "!texelSize=")

	err := e.try(sampleRequest, withFields(e.at("a.hlsl", "Sample("), object{"values": object{"gain": []int{1, 2}}}), nil)
	if err == nil || !strings.Contains(err.Message, `value "gain": a float takes 1 number, not 2`) {
		t.Errorf("got %v", err)
	}
}
