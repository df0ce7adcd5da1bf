// The constants and helpers of the core of Unity's scriptable pipelines.
#pragma once
#include "unity-shared-drawing.hlsli"

#define PI 3.14159265
#define TWO_PI (2 * PI)
#define HALF_PI (PI / 2)
#define INV_PI (1 / PI)
#define FLT_EPS 5.96e-8
#define FLT_MIN 1.175494e-38
#define FLT_MAX 3.402823e38
#define HALF_MIN 6.103516e-5
#define HALF_MAX 65504.0
#define PositivePow(base, power) pow(abs(base), power)
#define IS_FRONT_VFACE(face, front, back) ((face) ? (front) : (back))

float3 SafeNormalize(float3 v) { return v * rsqrt(max(dot(v, v), FLT_MIN)); }
float Linear01Depth(float depth, float4 planes) { return rcp(depth * planes.x + planes.y); }
float LinearEyeDepth(float depth, float4 planes) { return rcp(depth * planes.z + planes.w); }
float3 SRGBToLinear(float3 colour) { return __decoded(colour); }
float3 LinearToSRGB(float3 colour) { return __encoded(colour); }
float2 GetFullScreenTriangleTexCoord(uint corner) { return float2(corner == 1 ? 2 : 0, corner == 2 ? -1 : 1); }
float4 GetFullScreenTriangleVertexPosition(uint corner) { return float4(corner == 1 ? 3 : -1, corner == 2 ? 3 : -1, 1, 1); }
