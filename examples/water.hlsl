// A sea whose vertices ride the waves.
#include "include/scene.hlsli"

TextureCube<float3> sky : register(t2);

struct Surface
{
    float4 clip : SV_Position;
    float3 world : WORLD;
};

Surface waterVS(float2 ground : POSITION)
{
    Surface surface;
    surface.world = float3(ground.x, waveHeight(ground), ground.y);
    surface.clip = mul(viewProjection, float4(surface.world, 1));
    return surface;
}

float4 waterPS(Surface surface) : SV_Target
{
    float3 normal = normalize(cross(ddy(surface.world), ddx(surface.world)));
    float3 mirrored = sky.Sample(smoothClamp, reflect(sunDirection, normal));
    float foam = saturate(waveHeight(surface.world.xz) - 0.8);
    return float4(lerp(mirrored, 1, foam), 0.9);
}
