// In place of StdLib.hlsl, of Unity's post-processing package.
#pragma once
#include "unity-macros-sketch.hlsli"

#define TEXTURE2D_SAMPLER2D(map, state) Texture2D map; SamplerState state
#define TEXTURE3D_SAMPLER3D(map, state) Texture3D map; SamplerState state
#define TEXTURE2D_ARGS(map, state) Texture2D map, SamplerState state
#define TEXTURE2D_PARAM(map, state) map, state
#define TEXTURE3D_ARGS(map, state) Texture3D map, SamplerState state
#define TEXTURE3D_PARAM(map, state) map, state
#define SAMPLE_DEPTH_TEXTURE(map, state, uv) map.Sample(state, uv).r
#define SAMPLE_DEPTH_TEXTURE_LOD(map, state, uv, mip) map.SampleLevel(state, uv, mip).r

#ifdef HLSL_LSP_DRAWING
#include "unity-effects-drawing.hlsli"
#endif
