#include "interop.h"
ConstantBuffer<SunLight> sun;
Texture2D albedo;
SamplerState smooth;

void shade(float3 normal, float wrap, out float amount)
{
    amount = dot(normal, sun.direction) + wrap;
}

float4 main(float3 normal : NORMAL) : SV_Target
{
    float lit;
    shade(normal, 0.5, lit);
    return lit * (albedo).Load(0);
}
