// In place of Common.hlsl, of the core of Unity's scriptable pipelines.
#pragma once
#include "unity-macros-sketch.hlsli"

#define UNITY_COMMON_INCLUDED
#define UNITY_UV_STARTS_AT_TOP 1
#define UNITY_REVERSED_Z 1
#define ZERO_INITIALIZE(type, name) name = (type)0;
#define FRONT_FACE_TYPE bool
#define FRONT_FACE_SEMANTIC SV_IsFrontFace
#define VERTEXID_SEMANTIC SV_VertexID
#define INSTANCEID_SEMANTIC SV_InstanceID
#define SAMPLE_DEPTH_TEXTURE(map, state, uv) map.Sample(state, uv).r
#define SAMPLE_DEPTH_TEXTURE_LOD(map, state, uv, mip) map.SampleLevel(state, uv, mip).r

#define real float
#define real2 float2
#define real3 float3
#define real4 float4
#define real2x2 float2x2
#define real2x3 float2x3
#define real2x4 float2x4
#define real3x2 float3x2
#define real3x3 float3x3
#define real3x4 float3x4
#define real4x3 float4x3
#define real4x4 float4x4

// The macro that declares a pair of parameters and the one that passes them changed names with each other in 2019.
#if UNITY_VERSION >= 201910
#define TEXTURE2D_PARAM(map, state) TEXTURE2D(map), SAMPLER(state)
#define TEXTURE2D_ARGS(map, state) map, state
#define TEXTURE2D_ARRAY_PARAM(map, state) TEXTURE2D_ARRAY(map), SAMPLER(state)
#define TEXTURE2D_ARRAY_ARGS(map, state) map, state
#define TEXTURE3D_PARAM(map, state) TEXTURE3D(map), SAMPLER(state)
#define TEXTURE3D_ARGS(map, state) map, state
#define TEXTURECUBE_PARAM(map, state) TEXTURECUBE(map), SAMPLER(state)
#define TEXTURECUBE_ARGS(map, state) map, state
#define TEXTURECUBE_ARRAY_PARAM(map, state) TEXTURECUBE_ARRAY(map), SAMPLER(state)
#define TEXTURECUBE_ARRAY_ARGS(map, state) map, state
#define TEXTURE2D_SHADOW_PARAM(map, state) TEXTURE2D_SHADOW(map), SAMPLER_CMP(state)
#define TEXTURE2D_SHADOW_ARGS(map, state) map, state
#else
#define TEXTURE2D_ARGS(map, state) TEXTURE2D(map), SAMPLER(state)
#define TEXTURE2D_PARAM(map, state) map, state
#define TEXTURE2D_ARRAY_ARGS(map, state) TEXTURE2D_ARRAY(map), SAMPLER(state)
#define TEXTURE2D_ARRAY_PARAM(map, state) map, state
#define TEXTURE3D_ARGS(map, state) TEXTURE3D(map), SAMPLER(state)
#define TEXTURE3D_PARAM(map, state) map, state
#define TEXTURECUBE_ARGS(map, state) TEXTURECUBE(map), SAMPLER(state)
#define TEXTURECUBE_PARAM(map, state) map, state
#define TEXTURECUBE_ARRAY_ARGS(map, state) TEXTURECUBE_ARRAY(map), SAMPLER(state)
#define TEXTURECUBE_ARRAY_PARAM(map, state) map, state
#define TEXTURE2D_SHADOW_ARGS(map, state) TEXTURE2D_SHADOW(map), SAMPLER_CMP(state)
#define TEXTURE2D_SHADOW_PARAM(map, state) map, state
#endif

#ifdef HLSL_LSP_DRAWING
#include "unity-core-drawing.hlsli"
#endif
