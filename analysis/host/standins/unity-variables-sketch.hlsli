// In place of Unity's UnityShaderVariables.cginc.
#pragma once
#include "HLSLSupport.cginc"

#define UNITY_SHADER_VARIABLES_INCLUDED

float4 _Time, _SinTime, _CosTime, unity_DeltaTime;
float4 _ProjectionParams, _ScreenParams, _ZBufferParams, unity_OrthoParams, _WorldSpaceLightPos0;
float3 _WorldSpaceCameraPos;
float4x4 unity_ObjectToWorld, unity_WorldToObject, unity_CameraProjection, unity_CameraInvProjection;
float4x4 unity_MatrixV, unity_MatrixVP, glstate_matrix_projection;
UNITY_DECLARE_TEXCUBE(unity_SpecCube0);

#define UNITY_MATRIX_M unity_ObjectToWorld
#define UNITY_MATRIX_V unity_MatrixV
#define UNITY_MATRIX_P glstate_matrix_projection
#define UNITY_MATRIX_VP unity_MatrixVP

// Unity rewrites old shaders to call this, whether or not they include UnityCG.cginc.
float4 UnityObjectToClipPos(float3 position) { return mul(UNITY_MATRIX_VP, mul(UNITY_MATRIX_M, float4(position, 1))); }
float4 UnityObjectToClipPos(float4 position) { return UnityObjectToClipPos(position.xyz); }
