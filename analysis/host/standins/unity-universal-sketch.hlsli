// In place of Core.hlsl of Unity's Universal pipeline, and of the headers that start from it.
#pragma once
#include "Packages/com.unity.render-pipelines.core/ShaderLibrary/Common.hlsl"
#include "unity-macros-sketch.hlsli"

#define UNIVERSAL_PIPELINE_CORE_INCLUDED

// A texture of the screen, which is an array only in stereo.
#define TEXTURE2D_X(map) TEXTURE2D(map)
#define TEXTURE2D_X_FLOAT(map) TEXTURE2D(map)
#define TEXTURE2D_X_HALF(map) TEXTURE2D(map)
#define TEXTURE2D_X_PARAM(map, state) TEXTURE2D(map), SAMPLER(state)
#define TEXTURE2D_X_ARGS(map, state) map, state
#define SAMPLE_TEXTURE2D_X(map, state, uv) SAMPLE_TEXTURE2D(map, state, uv)
#define SAMPLE_TEXTURE2D_X_LOD(map, state, uv, mip) SAMPLE_TEXTURE2D_LOD(map, state, uv, mip)
#define LOAD_TEXTURE2D_X(map, texel) LOAD_TEXTURE2D(map, texel)
#define LOAD_TEXTURE2D_X_LOD(map, texel, mip) LOAD_TEXTURE2D_LOD(map, texel, mip)
#define GATHER_TEXTURE2D_X(map, state, uv) GATHER_TEXTURE2D(map, state, uv)
#define DECLARE_LIGHTMAP_OR_SH(lightmap, harmonics, slot) half3 harmonics : TEXCOORD##slot

float4 _Time, _SinTime, _CosTime, unity_DeltaTime;
float4 _ProjectionParams, _ScreenParams, _ZBufferParams, unity_OrthoParams;
float3 _WorldSpaceCameraPos;

struct VertexPositionInputs { float3 positionWS, positionVS; float4 positionCS, positionNDC; };
struct VertexNormalInputs { float3 tangentWS, bitangentWS, normalWS; };

#ifdef HLSL_LSP_DRAWING
#include "unity-universal-drawing.hlsli"
#endif
