package pipeline_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestComputeShaders(t *testing.T) {
	for _, c := range []struct{ name, declarations, body, resources, want string }{
		{name: "lanes leave a loop apart", want: "0 0 2 2",
			body: "int sum = 0; for (uint k = 0; ; k++) { if (k > i) break; if (k & 1) continue; sum += k; } Out[i] = sum;"},
		{name: "early returns and outputs", want: "10 21 22 23", body: "int more = 1; Out[i] = f(i, more) + more - 1;",
			declarations: "int f(uint x, inout int more, int base = 10) { if (x == 0) return base; more += x; return 2 * base; }"},
		{name: "a switch falls through", want: "3 2 9 4",
			body: "switch (i) { case 0: Out[i] += 1; case 1: Out[i] += 2; break; default: Out[i] = 9; break; case 3: Out[i] = 4; }"},
		{name: "logic skips its right side", want: "0 0 1 1", body: "int calls = 0; bool b = i > 1 && ++calls > 5; Out[i] = calls;"},
		{name: "each lane has its own index", want: "7 2 3 4", body: "int a[4] = {1, 2, 3, 4}; a[i * 2 % 4] = 7 - i; Out[i] = a[i];"},
		{name: "templates and methods", want: "5 7 9 11", body: "Box<int> b = {5}; b.add(2 * i); Out[i] = b.held;",
			declarations: "template<class T> struct Box { T held; void add(T x) { held += x; } };"},
		{name: "matrices", want: "17 39 -2 3", body: "float2x2 m = {1, 2, 3, 4};" +
			"float4 all = float4(mul(m, float2(5, 6)), determinant(m), transpose(m)._12); Out[i] = all[i];"},
		{name: "bit-fields", want: "-2 -1 0 1", declarations: "struct S { int low : 2; uint high : 30; };",
			body: "S s = (S)0; s.low = i + 2; Out[i] = s.low + s.high;"},
		{name: "statics belong to a lane", want: "2 3 4 5", declarations: "static int count = 2;", body: "count += i; Out[i] = count;"},
		{name: "a wave sees only active lanes", want: "0 400 0 401",
			body: "if (i & 1) Out[i] = 100 * WaveActiveSum(i) + WavePrefixSum(i);"},
		{name: "quads", want: "3 2 1 0", body: "Out[i] = QuadReadAcrossDiagonal(i);"},
		{name: "a barrier", want: "30 20 10 0", declarations: "groupshared int tile[4];",
			body: "tile[i] = 10 * i; GroupMemoryBarrierWithGroupSync(); Out[i] = tile[3 - i];"},
		{name: "atomics", want: "6 0 1 3", body: "int before; InterlockedAdd(Out[0], i, before); if (i > 0) Out[i] = before;"},
		{name: "a constant buffer's packing", want: "1 2 5 6", declarations: "cbuffer C { int a; int1 b; int c[1]; int d; };",
			body:      "Out[i] = int4(a, b, c[0], d)[i];",
			resources: `"b0": {"bytes": "01000000 02000000 03000000 04000000 05000000 06000000"}`},
		{name: "bytes and formats", want: "258 257 255 255", declarations: "ByteAddressBuffer raw; Buffer<float> typed;",
			body:      "Out[i] = raw.Load(4 * i) + 255 * typed[0];",
			resources: `"t0 space0": {"bytes": "03000000 02000000"}, "t1 space0": {"format": "R8_UNORM", "bytes": "ff"}`},
		{name: "an unused resource takes no register", want: "8 9 8 9", declarations: "Buffer<int> unused; StructuredBuffer<int> pair[2];",
			body: "Out[i] = pair[NonUniformResourceIndex(i & 1)][0];", resources: `"t0": [{"bytes": "08000000"}, {"bytes": "09000000"}]`},
		{name: "a store is rounded to its format", want: "0 128 255 255", declarations: "RWTexture2D<float> image;",
			body:      "image[uint2(i, 0)] = i / 2.0; Out[i] = round(255 * image[uint2(i, 0)]);",
			resources: `"image": {"format": "R8_UNORM", "size": [4, 1]}`},
		{name: "the length of an array", want: "3 3 3 3", body: "int2 a[3]; Out[i] = sizeof(a) / sizeof(a[0]);"},
		{name: "denormals are flushed", want: "0 0 0 0", body: "Out[i] = asint(asfloat(i) * 2);"},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := ran(t, computeShader(4, c.declarations, c.body), oneGroup(4, c.resources), "-T", "cs_6_6")
			if got := intsOf(result.Resources[0].Items[0].Bytes); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestPixelShaders(t *testing.T) {
	for body, want := range map[string]string{
		"return float4(p.x, uv.x, 0, 0);":                                        "0.5,0.125 1.5,0.375 2.5,0.625 3.5,0.875",
		"return float4(ddx(p.x * p.x), ddy(uv.y), 0, 0);":                        "2,1 2,1 6,1 6,1",
		"if (p.x < 1) discard; return float4(ddx(p.x), WaveActiveSum(1), 0, 0);": "- 1,3 1,3 1,3",
		"clip(p.x - 3); return 1;":                                               "- - - 1,1",
	} {
		pixels := ran(t, pixelShader("", body), `{"size": [4, 1]}`, "-T", "ps_6_6").Pixels
		var got []string
		for x := range 4 {
			if color, shaded := pixels.At(x, 0); shaded {
				got = append(got, fmt.Sprintf("%g,%g", color[0], color[1]))
			} else {
				got = append(got, "-")
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", body, got, want)
		}
	}
}

func TestOnlyAssumptionsThatMatterAreListed(t *testing.T) {
	const declarations = `struct Params { int radius; float unused; float gain; }; ConstantBuffer<Params> params;
		float2 invScreenSize; float4x4 view; float stated; RaytracingAccelerationStructure scene;`
	const body = `RayQuery<0> query; query.TraceRayInline(scene, 0, 255, (RayDesc)0);
		return mul(view, float4(invScreenSize, params.radius * params.gain * stated, query.CommittedRayT()));`
	result := ran(t, pixelShader(declarations, body), `{"size": [4, 8], "values": {"stated": 3, "params": {"gain": 5}}}`, "-T", "ps_6_6")
	var names []string
	for _, a := range result.Assumed {
		names = append(names, strings.Split(a.Name, "(")[0])
	}
	if got := strings.Join(names, " "); got != "invScreenSize params.radius query.CommittedRayT query.TraceRayInline view" {
		t.Errorf("got %s", got)
	}
	if color, _ := result.Pixels.At(0, 0); color != [4]float64{0.25, 0.125, 30, 1} {
		t.Errorf("got %v", color)
	}
}
