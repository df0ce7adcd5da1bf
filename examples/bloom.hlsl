// Spreads the bright parts of the frame sideways.
// hlsl-lsp: target -T cs_6_6 -E spread
#include "include/scene.hlsli"

Texture2D<float3> frame : register(t2);
RWTexture2D<float3> glow : register(u0);

[numthreads(8, 8, 1)]
void spread(uint3 pixel : SV_DispatchThreadID)
{
    float2 size;
    glow.GetDimensions(size.x, size.y);
    float2 uv = (pixel.xy + 0.5) / size;

    float3 sum = 0.5 * frame.SampleLevel(smoothClamp, uv, 0);
    sum += 0.25 * frame.SampleLevel(smoothClamp, uv, 0, int2(-8, 0));
    sum += 0.25 * frame.SampleLevel(smoothClamp, uv, 0, int2(8, 0));
    glow[pixel.xy] = max(sum - 1, 0);
}
