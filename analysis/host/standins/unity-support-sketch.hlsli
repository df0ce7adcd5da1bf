// In place of Unity's HLSLSupport.cginc.
#pragma once
#include "unity-macros-sketch.hlsli"

#define HLSL_SUPPORT_INCLUDED
#define UNITY_COMPILER_HLSL
#define UNITY_UV_STARTS_AT_TOP 1
#define UNITY_REVERSED_Z 1
#define UNITY_NEAR_CLIP_VALUE 1.0
#define UNITY_INITIALIZE_OUTPUT(type, name) name = (type)0;
#define UNITY_VPOS_TYPE float4
#define UNITY_POSITION(name) float4 name : SV_POSITION
#define UNITY_PROJ_COORD(at) at

#define sampler2D_float sampler2D
#define sampler2D_half sampler2D
#define sampler3D_float sampler3D
#define sampler3D_half sampler3D
#define samplerCUBE_float samplerCUBE
#define samplerCUBE_half samplerCUBE
#define Texture2D_float Texture2D
#define Texture2D_half Texture2D
#define Texture2DArray_float Texture2DArray
#define Texture2DArray_half Texture2DArray
#define Texture3D_float Texture3D
#define Texture3D_half Texture3D
#define TextureCube_float TextureCube
#define TextureCube_half TextureCube
#define TextureCubeArray_float TextureCubeArray
#define TextureCubeArray_half TextureCubeArray

#define SAMPLE_RAW_DEPTH_TEXTURE(map, uv) tex2D(map, uv)
#define SAMPLE_RAW_DEPTH_TEXTURE_PROJ(map, at) tex2Dproj(map, at)
#define SAMPLE_RAW_DEPTH_TEXTURE_LOD(map, at) tex2Dlod(map, at)
#define SAMPLE_DEPTH_TEXTURE(map, uv) tex2D(map, uv).r
#define SAMPLE_DEPTH_TEXTURE_PROJ(map, at) tex2Dproj(map, at).r
#define SAMPLE_DEPTH_TEXTURE_LOD(map, at) tex2Dlod(map, at).r
#define UNITY_SAMPLE_DEPTH(texel) (texel).r
