// Grass that gives way to rock on slopes, in the sun's shadow.
#include "include/scene.hlsli"

Texture2D<float3> grass : register(t2);
Texture2D<float3> rock : register(t3);

float4 terrainPS(float3 world : WORLD, float3 normal : NORMAL) : SV_Target
{
    float3 albedo = grass.Sample(smoothWrap, world.xz * 0.25);
    if (normal.y < 0.7)
    {
        float2 cliff = float2(world.x + world.z, world.y) * 0.1;
        albedo = rock.Sample(smoothWrap, cliff);
    }

    float3 sun = inSunView(world);
    float lit = sunDepths.SampleCmpLevelZero(smoothClamp, sun.xy, sun.z);
    return float4(albedo * (0.2 + lit * saturate(dot(normal, -sunDirection))), 1);
}
