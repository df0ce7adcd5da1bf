// Shared with the engine.
struct SunLight
{
    float2 size;
    float3 direction;
    float weights[2];
};
