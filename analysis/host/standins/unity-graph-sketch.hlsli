// In place of Texture.hlsl, which has the types that Shader Graph passes to a custom function.
#pragma once
#include "unity-macros-sketch.hlsli"

#define UNITY_TEXTURE_INCLUDED

struct UnitySamplerState { SamplerState samplerstate; };

#define UNITY_LIST(...) __VA_ARGS__
#define UNITY_WITH_EITHER_SAMPLER(result, method, parameters, arguments) \
  result method(SamplerState state, UNITY_LIST parameters) { return tex.method(state, UNITY_LIST arguments); } \
  result method(UnitySamplerState state, UNITY_LIST parameters) { return tex.method(state.samplerstate, UNITY_LIST arguments); }

struct UnityTexture2D {
  Texture2D tex;
  SamplerState samplerstate;
  float4 texelSize, scaleTranslate;
  float4 hdrDecode;

  float2 GetTransformedUV(float2 uv) { return uv * scaleTranslate.xy + scaleTranslate.zw; }
  UNITY_WITH_EITHER_SAMPLER(float4, Sample, (float2 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleLevel, (float2 at, float mip), (at, mip))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleBias, (float2 at, float bias), (at, bias))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleGrad, (float2 at, float2 dx, float2 dy), (at, dx, dy))
  UNITY_WITH_EITHER_SAMPLER(float4, Gather, (float2 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float4, GatherRed, (float2 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float4, GatherGreen, (float2 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float4, GatherBlue, (float2 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float4, GatherAlpha, (float2 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float, CalculateLevelOfDetail, (float2 at), (at))
  float4 SampleCmpLevelZero(SamplerComparisonState state, float2 at, float depth) { return tex.SampleCmpLevelZero(state, at, depth); }
  float4 Load(int3 texel) { return tex.Load(texel); }
};

struct UnityTexture2DArray {
  Texture2DArray tex;
  SamplerState samplerstate;
  float4 hdrDecode;

  UNITY_WITH_EITHER_SAMPLER(float4, Sample, (float3 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleLevel, (float3 at, float mip), (at, mip))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleBias, (float3 at, float bias), (at, bias))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleGrad, (float3 at, float2 dx, float2 dy), (at, dx, dy))
  UNITY_WITH_EITHER_SAMPLER(float4, Gather, (float3 at), (at))
  float4 SampleCmpLevelZero(SamplerComparisonState state, float3 at, float depth) { return tex.SampleCmpLevelZero(state, at, depth); }
  float4 Load(int4 texel) { return tex.Load(texel); }
};

struct UnityTexture3D {
  Texture3D tex;
  SamplerState samplerstate;
  float4 hdrDecode;

  UNITY_WITH_EITHER_SAMPLER(float4, Sample, (float3 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleLevel, (float3 at, float mip), (at, mip))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleBias, (float3 at, float bias), (at, bias))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleGrad, (float3 at, float3 dx, float3 dy), (at, dx, dy))
  float4 Load(int4 texel) { return tex.Load(texel); }
};

struct UnityTextureCube {
  TextureCube tex;
  SamplerState samplerstate;
  float4 hdrDecode;

  UNITY_WITH_EITHER_SAMPLER(float4, Sample, (float3 at), (at))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleLevel, (float3 at, float mip), (at, mip))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleBias, (float3 at, float bias), (at, bias))
  UNITY_WITH_EITHER_SAMPLER(float4, SampleGrad, (float3 at, float3 dx, float3 dy), (at, dx, dy))
  UNITY_WITH_EITHER_SAMPLER(float4, Gather, (float3 at), (at))
};

float4 tex2D(UnityTexture2D map, float2 uv) { return map.tex.Sample(map.samplerstate, uv); }
float4 tex2Dlod(UnityTexture2D map, float4 at) { return map.tex.SampleLevel(map.samplerstate, at.xy, at.w); }
float4 tex2Dbias(UnityTexture2D map, float4 at) { return map.tex.SampleBias(map.samplerstate, at.xy, at.w); }
float4 tex3D(UnityTexture3D map, float3 uvw) { return map.tex.Sample(map.samplerstate, uvw); }
float4 texCUBE(UnityTextureCube map, float3 ray) { return map.tex.Sample(map.samplerstate, ray); }
float4 texCUBEbias(UnityTextureCube map, float4 at) { return map.tex.SampleBias(map.samplerstate, at.xyz, at.w); }
