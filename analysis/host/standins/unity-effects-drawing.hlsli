// The full-screen pass of Unity's post-processing package.
#pragma once
#include "unity-shared-drawing.hlsli"

#define PI 3.14159265
#define TWO_PI (2 * PI)
#define EPSILON 1e-4

float4 _Time, _ScreenParams, _ZBufferParams, _ProjectionParams;

struct AttributesDefault { float3 vertex : POSITION; };
struct VaryingsDefault { float4 vertex : SV_POSITION; float2 texcoord : TEXCOORD0; float2 texcoordStereo : TEXCOORD1; };

float2 TransformTriangleVertexToUV(float2 corner) { return corner / 2 + 0.5; }
float Linear01Depth(float depth) { return rcp(depth * _ZBufferParams.x + _ZBufferParams.y); }
float LinearEyeDepth(float depth) { return rcp(depth * _ZBufferParams.z + _ZBufferParams.w); }
#define UnityStereoTransformScreenSpaceTex(uv) (uv)

VaryingsDefault VertDefault(AttributesDefault corner) {
  float2 uv = TransformTriangleVertexToUV(corner.vertex.xy * float2(1, -1));
  VaryingsDefault placed = {corner.vertex.xy, 0, 1, uv, uv};
  return placed;
}
