// A brick wall in the evening sun.
#include "include/scene.hlsli"

// hlsl-lsp: texture "bricks.dds"
Texture2D<float3> bricks : register(t2);

float4 wallPS(float2 uv : UV, float3 normal : NORMAL) : SV_Target
{
    float3 albedo = bricks.Sample(smoothWrap, uv);
    float facing = saturate(dot(normal, -sunDirection));
#ifdef MOSS
    albedo.g += 0.1 * (1 - facing);
#endif
    return float4(albedo * (0.2 + facing), 1);
}
