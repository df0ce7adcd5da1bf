// The transforms and helpers of UnityCG.cginc, in a scene with one sun and no shadows.
#pragma once
#include "unity-shared-drawing.hlsli"

#define UNITY_TWO_PI (2 * UNITY_PI)
#define UNITY_FOUR_PI (4 * UNITY_PI)
#define UNITY_HALF_PI (UNITY_PI / 2)
#define UNITY_INV_PI (1 / UNITY_PI)
#define UNITY_INV_TWO_PI (0.5 / UNITY_PI)

float4x4 unity_MatrixInvV, unity_WorldToCamera, unity_CameraToWorld;
float4 unity_AmbientSky, unity_AmbientEquator, unity_AmbientGround, unity_WorldTransformParams, unity_SpecCube0_HDR, unity_FogColor;
float4 unity_SHAr, unity_SHAg, unity_SHAb, unity_SHBr, unity_SHBg, unity_SHBb, unity_SHC;
static const int unity_StereoEyeIndex = 0;

#define UNITY_MATRIX_I_V unity_MatrixInvV
#define UNITY_MATRIX_MV mul(UNITY_MATRIX_V, UNITY_MATRIX_M)
#define UNITY_MATRIX_MVP mul(UNITY_MATRIX_VP, UNITY_MATRIX_M)
#define UNITY_MATRIX_T_MV transpose(UNITY_MATRIX_MV)
#define UNITY_MATRIX_IT_MV transpose(mul(unity_WorldToObject, UNITY_MATRIX_I_V))
#define UNITY_LIGHTMODEL_AMBIENT unity_AmbientEquator
#ifdef UNITY_COLORSPACE_GAMMA
#define unity_ColorSpaceDouble float4(2, 2, 2, 2)
#else
#define unity_ColorSpaceDouble float4(4.595, 4.595, 4.595, 2)
#endif

float3 UnityObjectToWorldDir(float3 direction) { return normalize(mul((float3x3)unity_ObjectToWorld, direction)); }
float3 UnityWorldToObjectDir(float3 direction) { return normalize(mul((float3x3)unity_WorldToObject, direction)); }
float3 UnityObjectToWorldNormal(float3 normal) { return normalize(mul(normal, (float3x3)unity_WorldToObject)); }
float3 UnityWorldToViewPos(float3 position) { return mul(UNITY_MATRIX_V, float4(position, 1)).xyz; }
float3 UnityObjectToViewPos(float3 position) { return mul(UNITY_MATRIX_MV, float4(position, 1)).xyz; }
float4 UnityWorldToClipPos(float3 position) { return mul(UNITY_MATRIX_VP, float4(position, 1)); }
float4 UnityViewToClipPos(float3 position) { return mul(UNITY_MATRIX_P, float4(position, 1)); }
float2 TransformViewToProjection(float2 offset) { return mul((float2x2)UNITY_MATRIX_P, offset); }
float3 TransformViewToProjection(float3 offset) { return mul((float3x3)UNITY_MATRIX_P, offset); }
float3 UnityWorldSpaceViewDir(float3 position) { return _WorldSpaceCameraPos - position; }
float3 UnityWorldSpaceLightDir(float3 position) { return _WorldSpaceLightPos0.xyz; }
float3 WorldSpaceViewDir(float4 corner) { return _WorldSpaceCameraPos - mul(unity_ObjectToWorld, corner).xyz; }
float3 WorldSpaceLightDir(float4 corner) { return _WorldSpaceLightPos0.xyz; }
float3 ObjSpaceViewDir(float4 corner) { return mul((float3x3)unity_WorldToObject, WorldSpaceViewDir(corner)); }
float3 ObjSpaceLightDir(float4 corner) { return mul((float3x3)unity_WorldToObject, _WorldSpaceLightPos0.xyz); }
float4 ComputeScreenPos(float4 clip) { return __onScreen(clip); }
float4 ComputeNonStereoScreenPos(float4 clip) { return __onScreen(clip); }
float4 ComputeGrabScreenPos(float4 clip) { return __onScreen(clip); }
float4 UnityPixelSnap(float4 clip) { return clip; }
#define UnityStereoTransformScreenSpaceTex(uv) (uv)
#define UnityStereoScreenSpaceUVAdjust(uv, tiling) ((uv).xy * (tiling).xy + (tiling).zw)
#define TANGENT_SPACE_ROTATION \
  float3 binormal = v.tangent.w * cross(normalize(v.normal), normalize(v.tangent.xyz)); \
  float3x3 rotation = {v.tangent.xyz, binormal, v.normal}
#define COMPUTE_EYEDEPTH(depth) depth = -UnityObjectToViewPos(v.vertex.xyz).z

float Linear01Depth(float depth) { return rcp(depth * _ZBufferParams.x + _ZBufferParams.y); }
float LinearEyeDepth(float depth) { return rcp(depth * _ZBufferParams.z + _ZBufferParams.w); }
float3 UnpackNormalWithScale(float4 texel, float scale) { return UnpackNormalScale(texel, scale); }
float3 ShadeSH9(float4 normal) { return __ambient(normal.xyz); }
float3 SHEvalLinearL0L1(float4 normal) { return __ambient(normal.xyz); }
float3 SHEvalLinearL2(float4 normal) { return 0; }
float3 DecodeHDR(float4 texel, float4 range) { return texel.rgb * range.x; }
float3 GammaToLinearSpace(float3 colour) { return __decoded(colour); }
float3 LinearToGammaSpace(float3 colour) { return __encoded(colour); }
float2 ParallaxOffset(float height, float depth, float3 toEye) {
  float3 ray = normalize(toEye);
  return (height - 0.5) * depth * ray.xy / (ray.z + 0.42);
}

#undef UNITY_LIGHT_ATTENUATION
#define UNITY_LIGHT_ATTENUATION(name, input, position) float name = 1;
#define SHADOW_ATTENUATION(input) 1.0
#define UNITY_SHADOW_ATTENUATION(input, position) 1.0
#define LIGHT_ATTENUATION(input) 1.0
#define UnpackScaleNormal UnpackNormalScale
