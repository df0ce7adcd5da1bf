// What the libraries of all Unity's pipelines compute alike. Only a drawing reads the stand-ins whose names end in "-drawing".
#pragma once

float3 UnpackNormalScale(float4 texel, float scale) {
  float2 slope = (float2(texel.r * texel.a, texel.g) * 2 - 1) * scale;
  return float3(slope, sqrt(saturate(1 - dot(slope, slope))));
}
float3 UnpackNormal(float4 texel) { return UnpackNormalScale(texel, 1); }
float Luminance(float3 colour) { return dot(colour, float3(0.2126, 0.7152, 0.0722)); }

// The scene's sky, as it lights a surface.
float3 __ambient(float3 normal) { return float3(0.13, 0.15, 0.19) + float3(0.03, 0.05, 0.09) * normal.y; }
float4 __onScreen(float4 clip) { return float4((clip.xy + clip.w) / 2, clip.zw); }
float3 __decoded(float3 colour) { return pow(max(colour, 0), 2.2); }
float3 __encoded(float3 colour) { return pow(max(colour, 0), 1 / 2.2); }
