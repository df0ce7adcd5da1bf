// What every pass of a small outdoor scene shares.
#ifndef SCENE_HLSLI
#define SCENE_HLSLI

cbuffer Frame : register(b0)
{
    float4x4 viewProjection;
    float4x4 sunProjection;
    float3 sunDirection;
    float seconds;
};

SamplerState smoothWrap : register(s0);
SamplerState smoothClamp : register(s1);
SamplerComparisonState depthTest : register(s2);

Texture2D<float> waveHeights : register(t0);
Texture2D<float> sunDepths : register(t1);

// Two layers of ripples that drift past each other.
float waveHeight(float2 ground)
{
    float swell = waveHeights.SampleLevel(smoothWrap, ground * 0.02 + seconds * 0.01, 0);
    float ripple = waveHeights.Sample(smoothWrap, ground * 0.3 - seconds * 0.05);
    return swell + 0.1 * ripple;
}

// Where a point lies in the sun's depth map: a coordinate, and a depth to compare.
float3 inSunView(float3 world)
{
    float4 clip = mul(sunProjection, float4(world, 1));
    return float3(clip.xy * float2(0.5, -0.5) + 0.5, clip.z);
}

#endif
