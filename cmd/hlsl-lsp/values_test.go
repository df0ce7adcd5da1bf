package main

import (
	"strings"
	"testing"
)

const valuesShader = `Texture2D t; SamplerState s; RWStructuredBuffer<float2> sums;
float root(float x) { return sqrt(x); }
void main(float4 p : SV_Position, out float4 first : SV_Target0, out float4 second : SV_Target1) {
  float ring = 0;
  for (int i = 0; i < 2; i++) ring += p.x;
  if (p.x > 1)
    ring = -ring;
  printf("ring %.1f", ring);
  sums[p.x] = float2(ring, 2);
  first = t.SampleLevel(s, 0.5, 1) * root(ring);
  second = 7;
}`

func TestShowGivesAnExpressionWhereItsLineIsReached(t *testing.T) {
	f := newFolder(t, "a.hlsl", valuesShader)
	for _, command := range []string{"run", "render"} {
		wantParts(t, f.run(0, command, "--size", "2,1", "--format", "json", "--show", "7:2 * ring", "a.hlsl").out, `"pixels":[null,[-6]]`)
		wantParts(t, f.run(0, command, "--size", "1,1", "--format", "json", "--render-target", "1", "a.hlsl").out, `"pixels":[[7,7,7,7]]`)
		wantParts(t, f.run(0, command, "--size", "2,1", "--at", "0,0", "--show", "7:ring", "a.hlsl").out, "that line is not reached")
		wantParts(t, f.run(2, command, "--show", "4:rung", "a.hlsl").err, "'rung' is not declared")
	}
}

func TestATraceHasValuesStoresFetchesAndTheCallsToANaN(t *testing.T) {
	f := newFolder(t, "a.hlsl", valuesShader)
	wantParts(t, f.run(0, "run", "--at", "1,0", "a.hlsl").out,
		"at LOD 1", "stored sums[p.x] = (-3, 2)", "printed ring -3.0", "fetches  t: 1", "in root, called at a.hlsl:10")
	wantParts(t, f.run(0, "run", "--at", "1,0", "--format", "json", "a.hlsl").out, `"name":"ring","value":[1.5]`, `"text":"ring -3.0"`)
	f.run(1, "run", "--size", "2,1", "--fail-on", "problem", "a.hlsl")
	f.run(0, "run", "--size", "1,1", "--fail-on", "problem", "a.hlsl")
}

func TestAFailedOutputLeavesTheOldFile(t *testing.T) {
	f := newFolder(t, "a.hlsl", "RWBuffer<int> b; [numthreads(1, 1, 1)] void main() { b[0] = 1; }", "old.png", "old")
	wantParts(t, f.run(2, "run", "--size", "1,1", "-o", "old.png", "a.hlsl").err, "old.png was not written")
	wantText(t, f.read("old.png"), "old")
}

func TestReflectAgreesWithTheRunOnRegistersAndOffsets(t *testing.T) {
	f := newFolder(t, "a.hlsl", `#pragma pack_matrix(row_major)
Texture2D unused, second; Texture2D first : register(t0); SamplerState s;
cbuffer Frame { float2x4 m; float after; };
[RootSignature("CBV(b0), DescriptorTable(SRV(t0, numDescriptors = 2)), StaticSampler(s0, filter = FILTER_MIN_MAG_MIP_POINT)")]
float4 main(float2 a : TEXCOORD0, float2 b : TEXCOORD1, out float depth : SV_Depth) : SV_Target {
  depth = after; return first.Sample(s, a) + second.Sample(s, b) * m[1];
}`)
	compact := strings.Join(strings.Fields(f.run(0, "reflect", "--format", "json", "-Tps_6_0", "a.hlsl").out), "")
	wantParts(t, compact, `"name":"second"`, `"register":1`, `"name":"after","type":"float","offset":32`, `"mask":"zw"`)
	if text := f.run(0, "reflect", "-Tps_6_0", "a.hlsl").out; strings.Contains(text, "unused") {
		t.Errorf("a resource that is not used is listed:\n%s", text)
	}
	wantParts(t, f.run(0, "explain", "-Tps_6_0", "--format", "json", "a.hlsl:6").out, "root signature")
	if text := f.run(0, "run", "-Tps_6_0", "a.hlsl").out; strings.Contains(text, "assumed  s ") {
		t.Errorf("the static sampler is assumed:\n%s", text)
	}
}
