// The lights of Unity's Universal pipeline: one sun, which casts no shadow, and a simple model of ours for its own.
#pragma once

struct Light { float3 direction, color; float distanceAttenuation, shadowAttenuation; uint layerMask; };
struct SurfaceData { float3 albedo, specular, normalTS, emission; float metallic, smoothness, occlusion, alpha, clearCoatMask, clearCoatSmoothness; };

Light GetMainLight(float4 inShadow = 0, float3 position = 0, float4 mask = 1) {
  Light sun = {_MainLightPosition.xyz, _MainLightColor.rgb, 1, 1, ~0u};
  return sun;
}
int GetAdditionalLightsCount() { return 0; }
int GetPerObjectLightIndex(uint index) { return index; }
Light GetAdditionalLight(uint index, float3 position, float4 mask = 1) { return (Light)0; }
Light GetAdditionalPerObjectLight(int index, float3 position) { return (Light)0; }
float4 TransformWorldToShadowCoord(float3 position) { return 0; }
float4 GetShadowCoord(VertexPositionInputs corner) { return 0; }
float MainLightRealtimeShadow(float4 inShadow) { return 1; }
float AdditionalLightRealtimeShadow(int index, float3 position, float3 direction = 0) { return 1; }
float3 SampleSH(float3 normal) { return __ambient(normal); }
float3 VertexLighting(float3 position, float3 normal) { return 0; }
float3 LightingLambert(float3 colour, float3 toLight, float3 normal) { return colour * saturate(dot(normal, toLight)); }

float3 LightingSpecular(float3 colour, float3 toLight, float3 normal, float3 toEye, float4 mirror, float sharpness) {
  return colour * mirror.rgb * pow(max(dot(normal, SafeNormalize(toLight + toEye)), 1e-6), sharpness);
}

float4 UniversalFragmentPBR(InputData at, float3 albedo, float metallic, float3 mirror, float smoothness, float occlusion, float3 glow, float alpha) {
  float sharpness = exp2(1 + 9 * smoothness);
  float3 sun = LightingLambert(_MainLightColor.rgb, _MainLightPosition.xyz, at.normalWS);
  float3 glint = lerp(0.04, albedo, metallic) * (sharpness + 8) / 8;
  glint = LightingSpecular(sun, _MainLightPosition.xyz, at.normalWS, at.viewDirectionWS, float4(glint, 1), sharpness);
  return float4(albedo * (sun * (1 - 0.7 * metallic) + at.bakedGI * occlusion) + glint + glow, alpha);
}

float4 UniversalFragmentPBR(InputData at, SurfaceData s) {
  return UniversalFragmentPBR(at, s.albedo, s.metallic, s.specular, s.smoothness, s.occlusion, s.emission, s.alpha);
}
float4 UniversalFragmentBlinnPhong(InputData at, SurfaceData s) { return UniversalFragmentPBR(at, s); }
