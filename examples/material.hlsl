// A lit, textured material. Hover over Sample to see its mips, or over NdotL to see its value. Or draw it:
//
//     hlsl-lsp render -o material.png examples/material.hlsl
#include "include/lighting.hlsli"

cbuffer Frame : register(b0)
{
    float4x4 viewProjection;
    float3 cameraPosition;
    float3 sunDirection;
    float3 tint;
    float shininess;
};

Texture2D<float4> albedo : register(t0);  // hlsl-lsp: texture "tiles.png"
SamplerState smoothWrap : register(s0);

struct Surface
{
    float4 position : SV_Position;
    float3 world : WORLD;
    float3 normal : NORMAL;
    float2 uv : TEXCOORD;
};

Surface materialVS(float3 position : POSITION, float3 normal : NORMAL, float2 uv : TEXCOORD)
{
    Surface surface = { mul(viewProjection, float4(position, 1)), position, normal, uv * float2(8, 4) };
    return surface;
}

float4 materialPS(Surface surface) : SV_Target
{
    float3 colour = albedo.Sample(smoothWrap, surface.uv).rgb * tint;
    float3 N = normalize(surface.normal);
    float3 V = normalize(cameraPosition - surface.world);
    float3 H = normalize(V + sunDirection);
    float NdotL = saturate(dot(N, sunDirection));
    float glint = highlight(dot(N, H), dot(V, H), shininess);
    return float4(colour * (0.2 + 0.8 * NdotL) + glint * NdotL, 1);
}
