// In place of Unity's UnityCG.cginc.
#pragma once
#include "UnityShaderVariables.cginc"
#include "unity-macros-sketch.hlsli"

#define UNITY_CG_INCLUDED
#define UNITY_PI 3.14159265

struct appdata_base { float4 vertex : POSITION; float3 normal : NORMAL; float4 texcoord : TEXCOORD0; };
struct appdata_tan { float4 vertex : POSITION; float4 tangent : TANGENT; float3 normal : NORMAL; float4 texcoord : TEXCOORD0; };
struct appdata_full {
  float4 vertex : POSITION;
  float4 tangent : TANGENT;
  float3 normal : NORMAL;
  float4 texcoord : TEXCOORD0;
  float4 texcoord1 : TEXCOORD1;
  float4 texcoord2 : TEXCOORD2;
  float4 texcoord3 : TEXCOORD3;
  half4 color : COLOR;
};
struct appdata_img { float4 vertex : POSITION; half2 texcoord : TEXCOORD0; };
struct v2f_img { float4 pos : SV_POSITION; half2 uv : TEXCOORD0; };

v2f_img vert_img(appdata_img corner) {
  v2f_img placed = {mul(UNITY_MATRIX_VP, corner.vertex), corner.texcoord};
  return placed;
}

#define V2F_SHADOW_CASTER_NOPOS float3 vec : TEXCOORD0;
#define V2F_SHADOW_CASTER float4 pos : SV_POSITION
#define TRANSFER_SHADOW_CASTER_NOPOS(output, position) position = mul(UNITY_MATRIX_VP, v.vertex);
#define TRANSFER_SHADOW_CASTER(output) TRANSFER_SHADOW_CASTER_NOPOS(output, output.pos)
#define TRANSFER_SHADOW_CASTER_NORMALOFFSET(output) TRANSFER_SHADOW_CASTER(output)
#define SHADOW_CASTER_FRAGMENT(input) return 0;
#define UNITY_TRANSFER_FOG(output, position)
#define UNITY_APPLY_FOG(fog, colour)
#define UNITY_APPLY_FOG_COLOR(fog, colour, fogColour)
#define UNITY_OPAQUE_ALPHA(alpha) alpha = 1

#ifdef HLSL_LSP_DRAWING
#include "unity-cg-drawing.hlsli"
#endif
