package pipeline_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestPowIsWhatTheCompilerMakesOfIt(t *testing.T) {
	text := pixelShader("float base, power;", "return float4(pow(base, power), pow(base, 2), pow(base, 3), pow(0 * base, 0));")
	for flags, want := range map[string]string{"-Tps_6_0": "[NaN 4 NaN 1]", "-Tps_5_0": "[NaN 4 -8 1]", "-Tps_6_0 -HV 2016": "[NaN 4 -8 1]"} {
		got, _ := ran(t, text, `{"size": [1, 1], "values": {"base": -2, "power": 2}}`, strings.Fields(flags)...).Pixels.At(0, 0)
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", flags, got, want)
		}
	}
}

func TestHalvesRoundTowardZeroAndAUnormStoreClamps(t *testing.T) {
	text := computeShader(1, "float x; RWTexture2D<float> halves; RWTexture2D<unorm float> share;", `halves[uint2(0, 0)] = x; share[uint2(0, 0)] = 7;
		Out[0] = f32tof16(x); Out[1] = f32tof16(1.0009); Out[2] = f32tof16(x * 1e6); Out[3] = halves[uint2(0, 0)] == 1; Out[4] = share[uint2(0, 0)];`)
	given := strings.Replace(oneGroup(5, `"halves": {"format": "R16_FLOAT", "size": [1, 1]}`), "{", `{"values": {"x": 1.0009}, `, 1)
	if got := intsOf(ran(t, text, given).Resources[0].Items[0].Bytes); got != "15360 15360 31743 1 1" {
		t.Errorf("got %s", got)
	}
}

func TestAnInputWithNoInterpolationDoesNotVary(t *testing.T) {
	pixels := ran(t, "float4 main(nointerpolation float2 uv : TEXCOORD) : SV_Target { return uv.x; }", `{"size": [4, 4]}`).Pixels
	first, _ := pixels.At(0, 0)
	if last, _ := pixels.At(3, 3); first != last {
		t.Errorf("got %v and %v", first, last)
	}
}

func TestRacesOnResourcesAndABarrierThatSomeMiss(t *testing.T) {
	for body, want := range map[string]string{
		"Out[0] = i;":                "race",
		"image[uint2(0, 0)] = i;":    "race",
		"InterlockedAdd(Out[0], i);": "",
		"if (i < 32) GroupMemoryBarrierWithGroupSync(); Out[i] = 1;": "divergent-barrier",
	} {
		got := ""
		for _, problem := range ran(t, computeShader(64, "RWTexture2D<float> image;", body), oneGroup(64, "")).Problems {
			got += string(problem.Kind)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}

func TestARunThatWritesNothingSaysWhy(t *testing.T) {
	got := ran(t, computeShader(4, "float bGo;", "if (bGo > 0) return;\nOut[i] = 1;"), oneGroup(4, "")).Silence
	if want := "every thread returned at line 3, because `bGo` was assumed to be 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestInputsNameAHeapsResourceAndADeclaredGlobalsBuffer(t *testing.T) {
	text := computeShader(1, "cbuffer $Globals { int first; float share; };",
		"ByteAddressBuffer b = ResourceDescriptorHeap[4]; Out[0] = b.Load(0) + first; Out[1] = 640 * share;")
	given := oneGroup(2, `"ResourceDescriptorHeap[4]": {"bytes": "05000000"}, "$Globals": {"bytes": "0200000000000000"}`)
	given = strings.Replace(given, "{", `{"values": {"share": "1/64"}, `, 1)
	if got := intsOf(ran(t, text, given).Resources[0].Items[0].Bytes); got != "7 10" {
		t.Errorf("got %s", got)
	}
	if _, err := attempt(t, t.Context(), text, oneGroup(2, `"t9": {"bytes": "00"}`)); err == nil || !strings.Contains(err.Error(), "t9") {
		t.Errorf("a key that names nothing gave %v", err)
	}
}
