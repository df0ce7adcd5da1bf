// The transforms of Unity's Universal pipeline.
#pragma once

float4x4 unity_ObjectToWorld, unity_WorldToObject, unity_MatrixV, unity_MatrixInvV, unity_MatrixVP, unity_MatrixInvVP, glstate_matrix_projection;
float4x4 unity_CameraProjection, unity_CameraInvProjection;
float4 _MainLightPosition, _MainLightColor, _ScaledScreenParams, _TimeParameters, unity_AmbientSky, unity_LightData;

#define UNITY_MATRIX_M unity_ObjectToWorld
#define UNITY_MATRIX_I_M unity_WorldToObject
#define UNITY_MATRIX_V unity_MatrixV
#define UNITY_MATRIX_I_V unity_MatrixInvV
#define UNITY_MATRIX_P glstate_matrix_projection
#define UNITY_MATRIX_VP unity_MatrixVP
#define UNITY_MATRIX_I_VP unity_MatrixInvVP
#define UNITY_MATRIX_MV mul(UNITY_MATRIX_V, UNITY_MATRIX_M)
#define UNITY_MATRIX_MVP mul(UNITY_MATRIX_VP, UNITY_MATRIX_M)
#define UNITY_MATRIX_IT_MV transpose(mul(UNITY_MATRIX_I_M, UNITY_MATRIX_I_V))
#define GetObjectToWorldMatrix() UNITY_MATRIX_M
#define GetWorldToObjectMatrix() UNITY_MATRIX_I_M
#define GetWorldToViewMatrix() UNITY_MATRIX_V
#define GetWorldToHClipMatrix() UNITY_MATRIX_VP
#define GetOddNegativeScale() 1.0
#define UnityStereoTransformScreenSpaceTex(uv) (uv)
#define OUTPUT_LIGHTMAP_UV(uv, tiling, result)
#define OUTPUT_SH(normal, result) result = __ambient(normal)
#define SAMPLE_GI(lightmap, harmonics, normal) __ambient(normal)

float3 TransformObjectToWorld(float3 position) { return mul(UNITY_MATRIX_M, float4(position, 1)).xyz; }
float3 TransformWorldToObject(float3 position) { return mul(UNITY_MATRIX_I_M, float4(position, 1)).xyz; }
float3 TransformWorldToView(float3 position) { return mul(UNITY_MATRIX_V, float4(position, 1)).xyz; }
float4 TransformWorldToHClip(float3 position) { return mul(UNITY_MATRIX_VP, float4(position, 1)); }
float4 TransformWViewToHClip(float3 position) { return mul(UNITY_MATRIX_P, float4(position, 1)); }
float4 TransformObjectToHClip(float3 position) { return TransformWorldToHClip(TransformObjectToWorld(position)); }
float3 __turned(float3 direction, bool isUnit) { return isUnit ? SafeNormalize(direction) : direction; }
float3 TransformObjectToWorldDir(float3 direction, bool isUnit = true) { return __turned(mul((float3x3)UNITY_MATRIX_M, direction), isUnit); }
float3 TransformWorldToObjectDir(float3 direction, bool isUnit = true) { return __turned(mul((float3x3)UNITY_MATRIX_I_M, direction), isUnit); }
float3 TransformWorldToViewDir(float3 direction, bool isUnit = false) { return __turned(mul((float3x3)UNITY_MATRIX_V, direction), isUnit); }
float3 TransformWorldToHClipDir(float3 direction, bool isUnit = false) { return __turned(mul((float3x3)UNITY_MATRIX_VP, direction), isUnit); }
float3 TransformObjectToWorldNormal(float3 normal, bool isUnit = true) { return __turned(mul(normal, (float3x3)UNITY_MATRIX_I_M), isUnit); }
float3 TransformTangentToWorld(float3 direction, float3x3 frame) { return mul(direction, frame); }
float3 TransformWorldToTangent(float3 direction, float3x3 frame) { return mul(frame, direction); }
float3 GetCameraPositionWS() { return _WorldSpaceCameraPos; }
float3 GetWorldSpaceViewDir(float3 position) { return _WorldSpaceCameraPos - position; }
float3 GetWorldSpaceNormalizeViewDir(float3 position) { return normalize(_WorldSpaceCameraPos - position); }
float3 NormalizeNormalPerPixel(float3 normal) { return normalize(normal); }
float3 NormalizeNormalPerVertex(float3 normal) { return normalize(normal); }
float4 ComputeScreenPos(float4 clip) { return __onScreen(clip); }
float2 GetNormalizedScreenSpaceUV(float4 pixel) { return float2(pixel.x, _ScreenParams.y - pixel.y) / _ScreenParams.xy; }
float ComputeFogFactor(float depth) { return 0; }
float3 MixFog(float3 colour, float fog) { return colour; }
float3 MixFogColor(float3 colour, float3 fogColour, float fog) { return colour; }

VertexPositionInputs GetVertexPositionInputs(float3 position) {
  float3 place = TransformObjectToWorld(position);
  VertexPositionInputs all = {place, TransformWorldToView(place), TransformWorldToHClip(place), __onScreen(TransformWorldToHClip(place))};
  return all;
}

VertexNormalInputs GetVertexNormalInputs(float3 normal, float4 tangent = float4(1, 0, 0, 1)) {
  float3 outward = TransformObjectToWorldNormal(normal), along = TransformObjectToWorldDir(tangent.xyz);
  VertexNormalInputs frame = {along, tangent.w * cross(outward, along), outward};
  return frame;
}

struct InputData {
  float3 positionWS, normalWS, viewDirectionWS, vertexLighting, bakedGI;
  float4 positionCS, shadowCoord, shadowMask;
  float2 normalizedScreenSpaceUV;
  float fogCoord;
  float3x3 tangentToWorld;
};
