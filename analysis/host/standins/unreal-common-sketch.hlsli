// In place of Unreal's Common.ush.
#pragma once
#include "/Engine/Public/Platform.ush"

#define MaterialFloat float
#define MaterialFloat2 float2
#define MaterialFloat3 float3
#define MaterialFloat4 float4
#define MaterialFloat3x3 float3x3
#define MaterialFloat4x3 float4x3
#define MaterialFloat4x4 float4x4

// Where a stage has no derivatives, Unreal's plain forms read mip 0. They are written so here for every stage.
float4 Texture2DSample(Texture2D map, SamplerState state, float2 at) { return map.SampleLevel(state, at, 0); }
float4 Texture2DSampleLevel(Texture2D map, SamplerState state, float2 at, float mip) { return map.SampleLevel(state, at, mip); }
float4 Texture3DSample(Texture3D map, SamplerState state, float3 at) { return map.SampleLevel(state, at, 0); }
float4 Texture3DSampleLevel(Texture3D map, SamplerState state, float3 at, float mip) { return map.SampleLevel(state, at, mip); }
float4 TextureCubeSample(TextureCube map, SamplerState state, float3 at) { return map.SampleLevel(state, at, 0); }
float4 TextureCubeSampleLevel(TextureCube map, SamplerState state, float3 at, float mip) { return map.SampleLevel(state, at, mip); }
float4 Texture2DSampleGrad(Texture2D map, SamplerState state, float2 at, float2 dx, float2 dy) { return map.SampleGrad(state, at, dx, dy); }
